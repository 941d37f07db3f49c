import { agencyConflict } from "../agency-conflict.js";
import { brokenReference } from "../broken-reference.js";
import { codeowners } from "../codeowners.js";
import { duplicateGeometry } from "../duplicate-geometry.js";
import { duplicateNguid } from "../duplicate-nguid.js";
import { emptyProvider } from "../empty-provider.js";
import { enclosedPlaceholder } from "../enclosed-placeholder.js";
import { format } from "../format.js";
import { gap } from "../gap.js";
import { invalidAttestation } from "../invalid-attestation.js";
import { invalidAttribute } from "../invalid-attribute.js";
import { invalidGeometry } from "../invalid-geometry.js";
import { missingMetadata } from "../missing-metadata.js";
import { nguidChanged } from "../nguid-changed.js";
import { nonstandardUrn } from "../nonstandard-urn.js";
import { nonstandardValue } from "../nonstandard-value.js";
import { oldCodeowners } from "../old-codeowners.js";
import { outsideExtent } from "../outside-extent.js";
import { outsideProvisioning } from "../outside-provisioning.js";
import { overlap } from "../overlap.js";
import { placeholderExtent } from "../placeholder-extent.js";
import { psapPoliceMismatch } from "../psap-police-mismatch.js";
import { splitProvisioning } from "../split-provisioning.js";
import { staleDate } from "../stale-date.js";
import { staleException } from "../stale-exception.js";
import { teamOnly } from "../team-only.js";
import { testCall } from "../test-call.js";
import { unclaimedAgency } from "../unclaimed-agency.js";
import { unknownFccId } from "../unknown-fcc-id.js";
import { unqualifiedNguid } from "../unqualified-nguid.js";
import { unreadableFile } from "../unreadable-file.js";
import { withdrawnArea } from "../withdrawn-area.js";
import { wrongState } from "../wrong-state.js";
import type { Rule } from "./rule.js";

/** In the order of a report: causes before their effects. */
export const RULES: readonly Rule[] = [
  unreadableFile,
  invalidGeometry,
  invalidAttribute,
  duplicateNguid,
  duplicateGeometry,
  overlap,
  gap,
  outsideProvisioning,
  outsideExtent,
  enclosedPlaceholder,
  withdrawnArea,
  placeholderExtent,
  staleDate,
  invalidAttestation,
  testCall,
  codeowners,
  oldCodeowners,
  teamOnly,
  nguidChanged,
  unqualifiedNguid,
  agencyConflict,
  unclaimedAgency,
  unknownFccId,
  wrongState,
  nonstandardUrn,
  nonstandardValue,
  brokenReference,
  psapPoliceMismatch,
  splitProvisioning,
  emptyProvider,
  missingMetadata,
  format,
  // Last, when it is known which exceptions were used.
  staleException,
];
