import { expect, it } from "vitest";
import { geometryFromWkt } from "../../../scripts/formats/tables/wkt.js";
import { zipOf } from "../../../scripts/formats/zip.js";
import { at } from "../../fixtures/shapes/drawing.js";
import { ali, county, road, rules, sync, synced } from "../files.js";

const POINTS = `HouseNumber,StreetName,City,Longitude,Latitude\n10,Oak Dr,Ada,${at(100, 100)}`;
const line = (y: number) => `LINESTRING (${at(10, y).join(" ")}, ${at(200, y).join(" ")})`;
const ROADS = `Export\nSTREET,L_FROM,L_TO,R_FROM,R_TO,OUTLINE\nOak Dr,2,98,1,99,"${line(90)}"`;

async function zipped(files: Record<string, string>, roles: string[], ...flags: string[]) {
  const folder = await county();
  const path = folder.write("county.zip", zipOf(Object.entries(files)));
  return sync(folder, {}, ...roles.flatMap((role) => [`--${role}`, path]), ...flags);
}

it("reads each table of a zip by its name, and passes over a read-me", async () => {
  const files = { "x/points.txt": POINTS, "x/roads.csv": ROADS, "ALI.csv": ali("10,OAK DR,ADA,7"), "README.txt": "" };
  const run = await zipped(files, ["addresses", "roads", "ali"]);
  expect([run.findings, run.inputs.map(({ records }) => records), run.rates[0].rate]).toEqual([[], [1, 1, 1], 100]);
});

it("asks which table of a zip is meant, and says when there is none", async () => {
  const files = { "a.csv": POINTS, "b.csv": "x" };
  expect((await zipped(files, ["addresses"])).err).toMatch(/several tables.*--source-layer addresses=NAME/s);
  expect((await zipped(files, ["addresses"], "--source-layer", "addresses=a")).code).toBe(0);
  expect((await zipped(files, ["addresses"], "--source-layer", "addresses=c")).err).toContain('no table "c"');
  expect((await zipped({ "a.pdf": "" }, ["msag"])).err).toContain("holds no table");
});

it("reports a road whose well-known text is cut short by its row, and refuses a table with none", async () => {
  const run = await synced({ roads: `${ROADS}\nElm St,2,98,1,99,"${line(50).slice(0, -9)}"` });
  expect(run.findings).toMatchObject([{ rule: "invalid-geometry", line: 4 }]);
  const none = await synced({ roads: "STREET,L_FROM,L_TO,R_FROM,R_TO\nOak Dr,2,98,1,99" });
  expect([none.code, none.err]).toEqual([2, expect.stringContaining("well-known text")]);
});

it.each([
  ["POINT(1 2)", "Point", "[1,2]"],
  ["SRID=4326;point z (+1 .5 9)", "Point", "[1,0.5]"],
  ["MULTIPOINT ((1 2))", "MultiPoint", "[[1,2]]"],
  ["LineStringZM (1 2 3 nan, -3e1 4 5 nan)", "LineString", "[[1,2],[-30,4]]"],
  ["MULTILINESTRING ((1 2,3 4), (5 6,7 8))", "MultiLineString", "[[[1,2],[3,4]],[[5,6],[7,8]]]"],
  ["LINESTRING EMPTY", "LineString", "[]"],
  ["LINESTRING (1 2, 3 x)", "LineString", "[null]"],
])("reads %s", (text, type, coordinates) => {
  expect(geometryFromWkt(text)).toEqual({ type, coordinates: JSON.parse(coordinates) });
});

it.each([
  ["100-198", []],
  ["100 – 198 (even)", []],
  ["100 THRU 198 E", []],
  ["100 to 198 both", ["msag-not-in-roads"]],
  ["198-100", ["range-backwards"]],
])("reads the MSAG range %s from one column", async (range, expected) => {
  const msag = `ADDRESS RANGE,STREET,COMMUNITY,ESN\n${range},MAIN ST,ADA,7`;
  expect(rules(await synced({ msag, roads: [road("Main St", [100, 198])] }))).toEqual(expected);
});
