import { groupBy, unique } from "../collections.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { isReal } from "../repository/placeholder.js";
import { agencyKey } from "../repository/speakers.js";
import { coincide } from "../standards/time-span.js";
import { keyOf, serviceOf, textOf } from "../standards/values.js";
import { list, quote } from "../words.js";
import { about, type Rule } from "./engine/rule.js";

export const agencyConflict: Rule = {
  name: "agency-conflict",
  severity: "warning",
  description:
    "One Agency_ID with two ServiceURIs for the same service, two names in one layer or two FCC IDs, or one FCC ID with two agencies, at the same time. Names that differ only in a number are districts of one agency.",
  check({ dataset, at }) {
    const current = dataset.records.filter(({ span }) => span.until > at);
    const service = ({ properties }: BoundaryRecord): string | undefined => {
      const [agency, urn] = [keyOf(properties.Agency_ID), textOf(properties.ServiceURN)];
      return agency && urn && `${agency} ${serviceOf(urn)}`;
    };
    // An agency with one record cannot disagree with itself.
    const shared = [...groupBy(current, agencyKey).values()].filter((records) => records.length > 1).flat();
    // A placeholder is named for its county, even where several counties share a PSAP.
    const named = shared.filter(isReal);
    return [
      ...conflicts(shared, service, "ServiceURI", at).map(({ key, records, values }) => ({
        fingerprint: [key],
        ...about(records),
        marks: values,
        field: "ServiceURI",
        message: `${quote(records[0].properties.Agency_ID)} has ${values.length} ServiceURIs for one service: ${list(values, 4)}`,
        help: "Its calls would go to different places. Give all its records one ServiceURI or, if they are different agencies, an Agency_ID each.",
      })),
      ...conflicts(current, ({ properties }) => keyOf(properties.FCCID_PSAP), "Agency_ID", at).map(
        ({ key, records, values }) => ({
          fingerprint: [key],
          ...about(records),
          marks: values,
          field: "FCCID_PSAP",
          message: `FCC ID ${key} is given to ${values.length} agencies: ${list(values, 4)}`,
          help: "An FCC ID names one PSAP. Correct the ID or, if one PSAP serves all this area, use its Agency_ID throughout.",
        }),
      ),
      ...conflicts(shared, agencyKey, "FCCID_PSAP", at).map(({ key, records, values }) => ({
        fingerprint: [key, "FCCID_PSAP"],
        ...about(records),
        marks: values,
        field: "FCCID_PSAP",
        message: `${quote(records[0].properties.Agency_ID)} has ${values.length} FCC IDs: ${list(values, 4)}`,
        help: "A PSAP has one FCC ID. Correct the ID or, if they are different PSAPs, give them an Agency_ID each.",
      })),
      ...conflicts(named, agencyInLayer, "DsplayName", at, nameKey).map(({ key, records, values }) => ({
        fingerprint: [key, "DsplayName"],
        ...about(records),
        marks: values,
        field: "DsplayName",
        message: `${quote(records[0].properties.Agency_ID)} has ${values.length} names: ${list(values, 4)}`,
        help: "Call takers would see one agency as several. Give all its records one DsplayName or, if they are different agencies, an Agency_ID each.",
      })),
    ];
  },
};

function agencyInLayer(record: BoundaryRecord): string | undefined {
  const agency = agencyKey(record);
  return agency && `${agency} ${record.layer.id}`;
}

/** The same for "Craig Fire, Station 1" and "CRAIG FIRE STATION 2". */
function nameKey(name: unknown): string | undefined {
  return keyOf(name)?.replace(/\P{L}+/gu, "");
}

/** The groups of records with one key that differ in `field` while in force together. */
function conflicts(
  all: readonly BoundaryRecord[],
  keyFor: (record: BoundaryRecord) => string | undefined,
  field: string,
  at: number,
  comparable = keyOf,
): { key: string; records: BoundaryRecord[]; values: string[] }[] {
  const value = ({ properties }: BoundaryRecord): string | undefined => comparable(properties[field]);
  return [...groupBy(all, keyFor)].flatMap(([key, members]) => {
    if (key === undefined || members.length < 2) return [];
    const group = members.filter(value);
    if (unique(group.map(value)).length < 2) return [];
    const records = group.filter((a) => group.some((b) => coincide(a.span, b.span, at) && value(a) !== value(b)));
    const values = [...groupBy(records, value).values()].map(([{ properties }]) => quote(properties[field]));
    return records.length > 0 ? [{ key, records, values }] : [];
  });
}
