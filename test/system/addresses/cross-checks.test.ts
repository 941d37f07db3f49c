// Real centerlines, with address points placed along them and a border cut through them, and then seeded faults.

import { describe, expect, it } from "vitest";
import { readRoads } from "../../../scripts/civic/read/roads.js";
import { lengthOf } from "../../../scripts/geometry/measure.js";
import { along } from "../../../scripts/geometry/points/along.js";
import { toPositions } from "../../../scripts/geometry/shape.js";
import { sync } from "../../civic/files.js";
import { seeded } from "../../fixtures/random.js";
import { feature, repository, whole } from "../../fixtures/repository.js";
import { polygon } from "../../fixtures/shapes/drawing.js";
import { data } from "../data.js";

const read = (file: string) => readRoads({ path: data(file) }, { at: 0, timeZone: "UTC" });
const rectangle = (west: number, east: number) =>
  polygon([
    [west, 35],
    [east, 35],
    [east, 43],
    [west, 43],
    [west, 35],
  ]);
const counties = (line: number) =>
  repository({ west: whole(rectangle(line - 1, line)), east: whole(rectangle(line, line + 1)) });

function roadFeature(road, coordinates = toPositions(road.parts[0]), fields = {}) {
  const ends = road.ranges.flatMap(({ suffix, from, to }) => [
    [`FromAddr${suffix}`, from],
    [`ToAddr${suffix}`, to],
  ]);
  const none = { FromAddr_L: 0, ToAddr_L: 0, FromAddr_R: 0, ToAddr_R: 0 };
  return feature(
    { type: "LineString", coordinates },
    { St_Name: road.street.text, ...none, ...Object.fromEntries(ends), ...fields },
  );
}

describe.each([
  ["cambridge/TRANS_Centerlines.geojson", -71.11],
  ["tennessee/streets.shp", -88.32],
])("%s", (file, line) => {
  it("finds points that were moved across the road or far away, and no others", async () => {
    const random = seeded(1);
    const { records } = await read(file);
    const moved = { "address-wrong-side": [], "address-far-from-range": [] };
    const sides = records.filter(({ parity, road }) => parity !== "B" && lengthOf(road.parts) > 60).slice(0, 1000);
    const addresses = sides.map(({ road, side, low, street, community }, i) => {
      const fault = i % 50 === 0 ? "address-wrong-side" : i % 50 === 25 ? "address-far-from-range" : undefined;
      moved[fault]?.push(i + 1);
      const left = random.between(8, 25) * (side === "left" ? 1 : -1) * (fault === "address-wrong-side" ? -1 : 1);
      const [x, y] = along(road.parts, random.between(0.3, 0.7), left);
      const coordinates = [x, fault === "address-far-from-range" ? y + (y > 42.378 ? -0.015 : 0.015) : y];
      return feature(
        { type: "Point", coordinates },
        { Add_Number: low, St_Name: street.text, MSAGComm: community.text },
      );
    });
    const run = await sync(await counties(line + 0.5), { addresses }, "--roads", data(file));
    for (const [rule, rows] of Object.entries(moved)) {
      const found = run.of(rule).map((finding) => finding.line);
      expect(found.filter((row) => !rows.includes(row))).toEqual([]);
      expect(found.length).toBeGreaterThan(0.8 * rows.length);
    }
  });

  it("finds nothing at a clean cut, and each road that is cut short or copied there", async () => {
    const { roads } = await read(file);
    const [west, east, cut] = [[], [], []];
    for (const road of roads.filter(({ parts, point }) => parts.length === 1 && Math.abs(point[0] - line) < 0.03)) {
      const places = toPositions(road.parts[0]);
      let piece = [places[0]];
      const keep = () => {
        const isWest = piece.some(([x]) => x < line);
        const made = roadFeature(road, piece);
        (isWest ? west : east).push(made);
        if (!isWest && piece[0][0] === line && lengthOf([Float64Array.from(piece.flat())]) > 40) cut.push(made);
      };
      for (const [i, [x, y]] of places.slice(1).entries()) {
        const [fromX, fromY] = places[i];
        if (fromX < line !== x < line) {
          const crossing = [line, fromY + ((y - fromY) * (line - fromX)) / (x - fromX)];
          piece.push(crossing);
          keep();
          piece = [[...crossing]];
        }
        piece.push([x, y]);
      }
      keep();
    }
    const folder = await counties(line);
    const atBorder = async () => {
      const run = await sync(folder, { roads: west, "neighbor-roads": east });
      return [run.of("road-gap-at-border"), run.of("road-in-both")].map((some) => some.map(({ message }) => message));
    };
    expect(await atBorder()).toEqual([[], []]);
    const shifted = cut.filter((_, i) => i % 2 === 0).slice(0, 5);
    for (const { geometry } of shifted) {
      const [start] = geometry.coordinates;
      const rest = geometry.coordinates.filter((place) => lengthOf([Float64Array.of(...start, ...place)]) > 20);
      geometry.coordinates = [along([Float64Array.of(...start, ...rest[0])], 0.6), ...rest];
    }
    const long = west.filter(({ geometry }) => lengthOf([Float64Array.from(geometry.coordinates.flat())]) > 80);
    east.push(...long.filter(({ geometry }) => geometry.coordinates.every(([x]) => x < line - 0.003)).slice(0, 5));
    expect(shifted.length).toBeGreaterThan(2);
    expect((await atBorder()).map((some) => some.length)).toEqual([shifted.length, 5]);
  });
});

it("finds the ESNs that were changed in Tennessee's roads, against its real zones", async () => {
  const { records } = await read("tennessee/streets.shp");
  const sides = records.filter((side, i) => i % 10 === 0 && side.esn && side.road.parts.length === 1);
  const folder = await counties(-87.8);
  const count = async (esnOf) => {
    const roads = sides.map((side, i) =>
      roadFeature(side.road, undefined, {
        ESN_L: "",
        ESN_R: "",
        [side.side === "left" ? "ESN_L" : "ESN_R"]: esnOf(side, i),
      }),
    );
    const run = await sync(folder, { roads }, "--zones", data("tennessee/esn.shp"));
    return run
      .of("esn-mismatch")
      .filter(({ message }) => message.includes("ESN 999"))
      .reduce((sum, { records }) => sum + records, 0);
  };
  const seeds = Math.ceil(sides.length / 20);
  const found = await count(({ esn }, i) => (i % 20 === 0 ? 999 : esn));
  expect(found).toBeGreaterThan(0.85 * seeds);
  expect(found).toBeLessThanOrEqual(seeds);
});
