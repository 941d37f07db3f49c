import { recordName } from "../../../repository/dataset.js";
import { quote } from "../../../words.js";
import { type CivicRule, observation } from "../rule.js";
import { recordsNamed } from "./agencies.js";
import { straysIn } from "./labels.js";
import { groupDisagreements } from "./located.js";

export const psapMismatch: CivicRule = {
  name: "psap-mismatch",
  severity: "warning",
  description: "An address point or a road whose PSAP field disagrees with the PSAP boundary that it lies in.",
  check({ addresses, roads, psapFields, boundaries, dataset, toleranceMeters }) {
    const layer = boundaries.filter((record) => record.layer.id === "psap");
    return [[addresses, psapFields.addresses] as const, [roads, psapFields.roads] as const].flatMap(([file, field]) => {
      if (!file || !field) return [];
      const strays = straysIn(layer, file.records, {
        tolerance: dataset.config.tolerance,
        toleranceMeters,
        labelOf: (record) => field.read(record).toUpperCase(),
        named: recordsNamed(dataset.records, "psap"),
      });
      const disagreements = strays.map(({ record, label, found, usual }) => ({
        record,
        says: `has the PSAP ${quote(label)}${usual ? `, which is mostly in ${recordName(usual)}` : ""}`,
        lies: `in the PSAP boundary of ${recordName(found)}`,
      }));
      return groupDisagreements(disagreements).map(({ key, details }) =>
        observation([file], key, {
          ...details,
          field: field.columns[0],
          help: "The boundary decides where the call goes. Correct the field, or the boundary if the field is right.",
        }),
      );
    });
  },
};
