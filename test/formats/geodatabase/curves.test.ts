import { expect, it } from "vitest";
import { uint32 } from "../../../scripts/formats/geodatabase/bytes.js";
import { curvedPolygon, doubles, editTable, FIRST_LAYER, firstLayer, geodatabase } from "../../fixtures/geodatabase.js";
import { STATIONS } from "../../fixtures/stations.js";

const [ARC, BEZIER, ELLIPSE] = [1, 4, 5];
const [COUNTERCLOCKWISE, MINOR, COMPLETE] = [0x800, 0x1000, 0x2000];
const pairs = (...xy: number[]) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
/** Clockwise, as Esri's shells are. */
const SQUARE = pairs(0, 0, 0, 1000, 1000, 1000, 1000, 0, 0, 0);
const AREA = Math.PI * 300 * 150;

/** With semi-axes of 300 and 150. */
const ellipse = (x: number, y: number, rotation: number, flags: number) =>
  Buffer.concat([doubles(x, y, rotation, 300, 0.5), uint32(flags)]);

async function read(rings: number[][][], ...curves: [number, number, Buffer][]): Promise<number[][][][]> {
  const folder = await geodatabase({ fire: STATIONS }, "-t_srs", "EPSG:26917");
  editTable(folder, FIRST_LAYER, (rows, fields) => {
    const { name, grid } = fields.find((field) => field.grid);
    rows[1][name] = curvedPolygon(grid, rings, curves);
  });
  const { geometry } = (await firstLayer(folder)).features[1] as { geometry: { coordinates: number[][][][] } };
  return geometry.coordinates;
}

const areaOf = (ring: number[][]) =>
  Math.abs(ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - x * ring[i][1], 0)) / 2;

/** For each polygon, its rings' areas to within 5 square meters. */
const areas = (...polygons: number[][]) => polygons.map((rings) => rings.map((area) => expect.closeTo(area, -1)));
const measured = (polygons: number[][][][]) => polygons.map((rings) => rings.map(areaOf));

it.each([0, 0.5, -2])("keeps a hole that is a whole ellipse, turned by %d", async (turn) => {
  const start = [500 + 300 * Math.cos(turn), 500 + 300 * Math.sin(turn)];
  const shape = await read(
    [SQUARE, [start, start]],
    [5, ELLIPSE, ellipse(500, 500, turn, COUNTERCLOCKWISE | COMPLETE)],
  );
  expect(measured(shape)).toEqual(areas([1e6, AREA]));
});

it.each([
  ["an ellipse", ELLIPSE, ellipse(500, 500, 0, COMPLETE), AREA],
  ["a circle", ARC, Buffer.concat([doubles(700, 500), uint32(0x80)]), Math.PI * 50 ** 2],
])("keeps a hole that is %s and runs the wrong way", async (_, type, bytes, area) => {
  expect(measured(await read([SQUARE, pairs(800, 500, 800, 500)], [5, type, bytes]))).toEqual(areas([1e6, area]));
});

it("does not bend an arc that is flagged as a line", async () => {
  const shape = await read([SQUARE], [1, ARC, Buffer.concat([doubles(0.5, 3), uint32(0x80 | 0x20)])]);
  expect(measured(shape)).toEqual(areas([1e6]));
});

it("keeps an elliptical island an island", async () => {
  const shape = await read([SQUARE, pairs(2300, 500, 2300, 500)], [5, ELLIPSE, ellipse(2000, 500, 0, COMPLETE)]);
  expect(measured(shape)).toEqual(areas([1e6], [AREA]));
});

it.each([
  ["outward", 0, 1e6 + AREA / 2],
  ["inward", COUNTERCLOCKWISE | MINOR, 1e6 - AREA / 2],
  ["not at all, if it is flagged as a line", 0x40, 1e6],
])("bends half an ellipse %s, beside a circular hole", async (_, flags, area) => {
  const shell = pairs(0, 0, 0, 1000, 200, 1000, 800, 1000, 1000, 1000, 1000, 0, 0, 0);
  const arc = (y: number) => Buffer.concat([doubles(500, y), uint32(0x80)]);
  const shape = await read(
    [shell, pairs(600, 300, 400, 300, 600, 300)],
    [2, ELLIPSE, ellipse(500, 1000, 0, flags)],
    [7, ARC, arc(400)],
    [8, ARC, arc(200)],
  );
  expect(measured(shape)).toEqual(areas([area, Math.PI * 100 ** 2]));
});

it("follows an S-shaped Bézier curve to its farthest point", async () => {
  const [[shell]] = await read([SQUARE], [1, BEZIER, doubles(300, 1600, 700, 400)]);
  expect(Math.max(...shell.map(([, y]) => y))).toBeCloseTo(1000 + 300 / Math.sqrt(3), 2);
});

it.each([
  ["an ellipse that misses its ends", ELLIPSE, ellipse(100, 900, 0, 0)],
  ["an ellipse with no center", ELLIPSE, ellipse(500, 1000, 0, 0x200)],
  ["a spiral", 3, doubles(1, 2, 3)],
])("refuses %s, and says to densify it", async (_, type, bytes) => {
  await expect(read([SQUARE], [1, type, bytes])).rejects.toMatchObject({
    message: expect.stringContaining("in the layer fire, feature 2 has a curve that cannot be read"),
    help: expect.stringContaining("Densify"),
  });
});
