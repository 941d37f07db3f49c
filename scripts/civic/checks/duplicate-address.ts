import { list } from "../../words.js";
import { copyMarks } from "../match/copies.js";
import { addressText, fullAddressKey } from "../read/addresses.js";
import { featureKey } from "../read/layer.js";
import { type CivicRule, observation } from "./rule.js";

export const duplicateAddress: CivicRule = {
  name: "duplicate-address",
  severity: "error",
  description: "Address points that a dispatcher could not tell apart.",
  check({ addresses }) {
    if (!addresses) return [];
    const seen = new Set<string>();
    return addresses.duplicates.map((copies) => {
      const address = fullAddressKey(copies[0]);
      // A column that was not read may divide the points of one address into several sets.
      const key = seen.has(address) ? `${address} ${featureKey(copies[0])}` : address;
      seen.add(address);
      const labels = copies.map(({ id, row }) => (id ? `ID ${id}` : `feature ${row}`));
      return observation([addresses], key, {
        line: copies[1].row,
        point: copies[1].point,
        rows: copies.map(({ row }) => row),
        marks: copyMarks(copies),
        message: `${addressText(copies[0])} is on ${copies.length} points: ${list(labels, 6)}`,
        help: "A call from there has more than one location. Delete the copies, or tell them apart by unit or building.",
      });
    });
  },
};
