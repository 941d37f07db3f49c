import { list, quote } from "../../words.js";
import { copyMarks, repeated } from "../match/copies.js";
import type { ParsedFile } from "../read/address-record.js";
import type { Feature } from "../read/layer.js";
import { type CivicObservation, type CivicRule, observation } from "./rule.js";

export const duplicateNguid: CivicRule = {
  name: "duplicate-nguid",
  severity: "error",
  description: "Address points or roads that share an ID.",
  check: ({ addresses, roads }) => [
    ...(addresses ? withinLayer(addresses, addresses.points) : []),
    ...(roads ? withinLayer(roads, roads.roads) : []),
    ...(addresses && roads ? acrossLayers([addresses, roads], addresses.points, roads.roads) : []),
  ],
};

function withinLayer(file: ParsedFile, features: readonly Feature[]): CivicObservation[] {
  return repeated(features, ({ id }) => id.toLowerCase()).map(([key, copies]) =>
    observation([file], key, {
      line: copies[1].row,
      point: copies[1].point,
      field: "NGUID",
      rows: copies.map(({ row }) => row),
      identical: copies.every(({ point }) => String(point) === String(copies[0].point)),
      marks: copyMarks(copies),
      message: `features ${list(
        copies.map(({ row }) => String(row)),
        8,
      )} share the ID ${quote(copies[0].id)}`,
      help: "Give each an ID of its own. A feature that was copied or split keeps the old one.",
    }),
  );
}

/** A number or a code need be unique only in its own layer, but an NGUID must be so everywhere. */
function acrossLayers(files: ParsedFile[], points: readonly Feature[], roads: readonly Feature[]): CivicObservation[] {
  const nguids = new Map(roads.filter(({ id }) => /@|^urn:/i.test(id)).map((road) => [road.id.toLowerCase(), road]));
  return points.flatMap(({ id, row, point }) => {
    const road = nguids.get(id.toLowerCase());
    if (!road) return [];
    return observation(files, `${id.toLowerCase()} road`, {
      line: row,
      point,
      field: "NGUID",
      message: `address point ${row} and road ${road.row} share the ID ${quote(id)}`,
      help: "Give each an ID of its own, with the prefix for its layer.",
    });
  });
}
