import { indexBBoxes } from "../geometry/bbox.js";
import { mostlyOverlap } from "../geometry/compare.js";
import { recordName } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { coincide } from "../standards/time-span.js";
import { quote } from "../words.js";
import { about, type Rule, recordFingerprint } from "./engine/rule.js";

/** Two records are in the same place when this much of each lies in the other. */
const MOST = 0.9;

export const nguidChanged: Rule = {
  name: "nguid-changed",
  severity: "warning",
  unsuppressible: true,
  description: "With `--base`: a record that keeps its place and loses its NGUID.",
  check({ changes, at }) {
    const removed = changes.flatMap(({ before, after }) =>
      before?.nguid && !after && !isPlaceholder(before) ? before : [],
    );
    const near = indexBBoxes(removed.map(({ box }) => box));
    return changes.flatMap(({ before, after }) => {
      if (before || !after) return [];
      const old = near(after.box)
        .map((i) => removed[i])
        .find(
          (other) =>
            other.layer.id === after.layer.id &&
            coincide(other.span, after.span, at) &&
            mostlyOverlap(other.shape, after.shape, MOST),
        );
      if (!old) return [];
      return {
        fingerprint: [recordFingerprint(old), recordFingerprint(after)],
        ...about([after]),
        field: after.layer.idField,
        message: `${recordName(after)} is where it was, but its NGUID went from ${quote(old.nguid)} to ${quote(after.nguid ?? null)}`,
        help: "Routing systems will see one record deleted and another added. Unless it really is a new record, put the old NGUID back.",
      };
    });
  },
};
