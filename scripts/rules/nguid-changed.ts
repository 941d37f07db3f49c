import { indexBoxes } from "../geometry/box.js";
import { mostlyTheSame } from "../geometry/likeness.js";
import { coincide } from "../geometry/span.js";
import { recordName } from "../repository/dataset.js";
import { quote } from "../words.js";
import { about, identityOf, type Rule } from "./rule.js";

/** Two records are in the same place when this much of each lies in the other. */
const MOST = 0.9;

export const nguidChanged: Rule = {
  name: "nguid-changed",
  severity: "warning",
  binding: true,
  finds: "With `--base`: a record that keeps its place and loses its NGUID.",
  check({ changes, at }) {
    const removed = changes.flatMap(({ before, after }) => (before?.nguid && !after ? before : []));
    const near = indexBoxes(removed.map(({ box }) => box));
    return changes.flatMap(({ before, after }) => {
      if (before || !after) return [];
      const old = near(after.box)
        .map((i) => removed[i])
        .find(
          (other) =>
            other.layer.id === after.layer.id &&
            coincide(other.span, after.span, at) &&
            mostlyTheSame(other.shape, after.shape, MOST),
        );
      if (!old) return [];
      return {
        identity: [identityOf(old), identityOf(after)],
        ...about([after]),
        field: after.layer.idField,
        message: `${recordName(after)} is where it was, but its NGUID went from ${quote(old.nguid)} to ${quote(after.nguid ?? null)}`,
        help: "Routing systems will see one record deleted and another added. Unless it really is a new record, put the old NGUID back.",
      };
    });
  },
};
