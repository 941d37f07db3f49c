import { addressInBoth } from "./checks/border/address-in-both.js";
import { roadGapAtBorder } from "./checks/border/road-gap-at-border.js";
import { roadInBoth } from "./checks/border/road-in-both.js";
import { duplicateAddress } from "./checks/duplicate-address.js";
import { duplicateGeometry } from "./checks/duplicate-geometry.js";
import { duplicateNguid } from "./checks/duplicate-nguid.js";
import { invalidAttribute } from "./checks/invalid-attribute.js";
import { invalidGeometry } from "./checks/invalid-geometry.js";
import { outsideProvisioning } from "./checks/outside-provisioning.js";
import { addressFarFromRange } from "./checks/placement/address-far-from-range.js";
import { addressWrongSide } from "./checks/placement/address-wrong-side.js";
import { rangeBackwards } from "./checks/range-backwards.js";
import { rangeOverlap } from "./checks/range-overlap.js";
import { rangeParity } from "./checks/range-parity.js";
import type { CivicRule } from "./checks/rule.js";
import { addressNotInAli } from "./checks/unmatched/address-not-in-ali.js";
import { addressOutsideRange } from "./checks/unmatched/address-outside-range.js";
import { aliNotInAddresses } from "./checks/unmatched/ali-not-in-addresses.js";
import { aliNotInRoads } from "./checks/unmatched/ali-not-in-roads.js";
import type { MissRule } from "./checks/unmatched/miss-rule.js";
import { msagNotInRoads } from "./checks/unmatched/msag-not-in-roads.js";
import { roadNotInMsag } from "./checks/unmatched/road-not-in-msag.js";
import { unreadableRow } from "./checks/unreadable-row.js";
import { unsplitRoad } from "./checks/unsplit-road.js";
import { esnMismatch } from "./checks/zones/esn-mismatch.js";
import { psapMismatch } from "./checks/zones/psap-mismatch.js";
import { zoneMismatch } from "./checks/zones/zone-mismatch.js";

/** The rules that each have a match rate. */
export const RATED_RULES: readonly MissRule[] = [
  aliNotInAddresses,
  msagNotInRoads,
  addressNotInAli,
  roadNotInMsag,
  aliNotInRoads,
];

/** In the order of the report. */
export const CIVIC_RULES: readonly CivicRule[] = [
  unreadableRow,
  invalidGeometry,
  invalidAttribute,
  duplicateNguid,
  duplicateAddress,
  duplicateGeometry,
  outsideProvisioning,
  unsplitRoad,
  rangeOverlap,
  rangeBackwards,
  rangeParity,
  addressOutsideRange,
  addressFarFromRange,
  addressWrongSide,
  psapMismatch,
  esnMismatch,
  zoneMismatch,
  roadGapAtBorder,
  roadInBoth,
  addressInBoth,
  ...RATED_RULES,
];
