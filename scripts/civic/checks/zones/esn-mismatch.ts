// With the zones, a record's ESN must be that of the zone it lies in. Without them the service layers can still
// tell: an ESN stands for one set of agencies, so all of its records must lie in the same ones.

import { groupBy, unique } from "../../../collections.js";
import { Locator } from "../../../geometry/points/locator.js";
import { recordName } from "../../../repository/dataset.js";
import type { Context } from "../../../rules/engine/rule.js";
import { layerWord } from "../../../standards/profile.js";
import { grouped, list } from "../../../words.js";
import type { ParsedFile } from "../../read/address-record.js";
import type { Zones } from "../../references/zones.js";
import { type CivicContext, type CivicObservation, type CivicRule, observation, withReference } from "../rule.js";
import { runsThroughFile } from "../spatial/whole-file.js";
import { agencyKey, serviceLayers } from "./agencies.js";
import { straysIn } from "./labels.js";
import { type Disagreement, groupDisagreements, type Located, nameOf, placeOf, placesAround } from "./located.js";

const HELP =
  "The ESN and the boundaries would send different agencies. Correct the ESN, or the boundary if the ESN is right.";

export const esnMismatch: CivicRule = {
  name: "esn-mismatch",
  severity: "warning",
  description:
    "An address point or a road whose ESN disagrees with the zone or the service boundaries that it lies in.",
  check(context) {
    const { addresses, roads, zones, toleranceMeters } = context;
    return [addresses, roads].flatMap((file) => {
      if (!file?.has.esn) return [];
      if (!zones) return againstLayers(file, context);
      return againstZones(file, zones, toleranceMeters).map((each) => withReference(each, "zones", zones));
    });
  },
};

/** An ESN of 0 is how many files write none. */
const esnOf = ({ esn }: Located): string => (esn === "0" ? "" : esn);

function againstZones(file: ParsedFile<Located>, { zones }: Zones, toleranceMeters: number): CivicObservation[] {
  const locator = new Locator(zones, 0);
  const found: Disagreement[] = [];
  let checked = 0;
  for (const record of file.records) {
    const place = esnOf(record) ? placeOf(record) : undefined;
    const here = place ? locator.locate(place[0], place[1]) : [];
    if (here.length === 0) continue;
    checked++;
    const agrees = (some: typeof here): boolean => some.length === 0 || some.some(({ esn }) => esn === record.esn);
    if (agrees(here) || placesAround(record, toleranceMeters).some(([x, y]) => agrees(locator.locate(x, y)))) continue;
    found.push({ record, says: `has ESN ${record.esn}`, lies: `in the zone of ESN ${here[0].esn}` });
  }
  if (!runsThroughFile(found.length, checked)) return observations(file, found);
  const [{ record, says, lies }] = found;
  return [
    observation([file], "whole file", {
      point: record.point,
      records: found.length,
      message: `${grouped(found.length)} of ${grouped(checked)} ESNs are not those of their zones. For example, ${nameOf(record)} ${says}, but lies ${lies}`,
      help: "So many have one cause. Check that both files number the zones alike, and the columns that were read for the ESN.",
    }),
  ];
}

/** If more of an ESN's records than this stray, it is the ESN that is at fault and not they. */
const SPLIT_SHARE = 0.2;

function againstLayers(file: ParsedFile<Located>, context: Context & CivicContext): CivicObservation[] {
  const { boundaries, dataset, toleranceMeters } = context;
  const strays = serviceLayers(boundaries)
    .filter(([, layer]) => unique(layer.map(agencyKey)).length > 1)
    .flatMap(([, layer]) =>
      straysIn(layer, file.records, { tolerance: dataset.config.tolerance, toleranceMeters, labelOf: esnOf }),
    );
  if (strays.length === 0) return [];
  const byEsn = groupBy(file.records, esnOf);
  return [...groupBy(strays, ({ label }) => label)].flatMap(([esn, some]) => {
    const areas = (those: typeof some, which: "found" | "usual"): string =>
      list(
        unique(those.map((each) => `${recordName(each[which] ?? each.found)} (${layerWord(each.found.layer.id)})`)),
        6,
      );
    const disagreements = [...groupBy(some, ({ record }) => record)].map(([record, layers]) => ({
      record,
      says: `has ESN ${esn}, which is mostly in ${areas(layers, "usual")}`,
      lies: `in ${areas(layers, "found")}`,
    }));
    const total = byEsn.get(esn)?.length ?? 0;
    if (disagreements.length < 3 || disagreements.length <= SPLIT_SHARE * total)
      return observations(file, disagreements);
    return observation([file], `ESN ${esn}`, {
      line: some[0].record.row,
      point: some[0].record.point,
      records: disagreements.length,
      marks: unique(some.map(({ found }) => agencyKey(found))),
      message: `ESN ${esn} is not one set of agencies: ${grouped(disagreements.length)} of its ${grouped(total)} records lie in ${areas(some, "found")}, and the others in ${areas(some, "usual")}`,
      help: HELP,
    });
  });
}

function observations(file: ParsedFile, found: Disagreement[]): CivicObservation[] {
  return groupDisagreements(found).map(({ key, details }) =>
    observation([file], key, { ...details, field: "ESN", help: HELP }),
  );
}
