import { type Line, toPositions } from "../../geometry/shape.js";
import { list } from "../../words.js";
import { copyMarks, repeated } from "../match/copies.js";
import { featureKey } from "../read/layer.js";
import { type Road, roadName } from "../read/roads.js";
import { type CivicRule, observation } from "./rule.js";

export const duplicateGeometry: CivicRule = {
  name: "duplicate-geometry",
  severity: "error",
  description: "Roads that are the same line, in either direction.",
  check({ roads }) {
    if (!roads) return [];
    // Only roads that share their midpoint can be the same line, which spares writing out every vertex.
    const alike = repeated(roads.roads, ({ point }) => point?.map((degrees) => degrees.toFixed(5)).join() ?? "");
    return repeated(
      alike.flatMap(([, some]) => some),
      geometryKey,
    ).map(([, copies]) =>
      observation([roads], copies.map(featureKey).sort()[0], {
        line: copies[1].row,
        point: copies[1].point,
        rows: copies.map(({ row }) => row),
        marks: copyMarks(copies),
        message: `${list(copies.map(roadName), 4)} are the same line`,
        help: "Keep one. A road's other names belong in an alias table.",
      }),
    );
  },
};

function geometryKey({ parts }: Road): string {
  const either = (line: Line): string => [toPositions(line).join(), toPositions(line).reverse().join()].sort()[0];
  return parts.map(either).sort().join(" ");
}
