import { existsSync, readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { tileSource } from "../../scripts/map/tiles.js";
import { agency, bring, done, placeholders, strip } from "../fixtures/edits.js";
import { branch, branched, redrawn, revise } from "../fixtures/git.js";
import { contentOf } from "../fixtures/map.js";
import { PROJECT } from "../fixtures/process.js";
import { repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const AT = ["--at", "2027-03-01"];

it("writes map.html in the root and exits 0, in spite of findings", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(box(990, 0, 2000, 1000)) });
  expect(await folder.run("map")).toMatchObject({
    code: 0,
    out: expect.stringMatching(/^2 errors.*\nOpen .*map\.html/),
  });
  expect(contentOf(folder.text("map.html")).findings.map(({ rule }) => rule)).toEqual(["overlap"]);
});

it.each(["us", "metric", undefined])("gives the scale bar the config's units: %s", async (units) => {
  const folder = await repository({ a: whole(WEST) }, { units });
  await folder.run("map");
  expect(contentOf(folder.text("map.html")).units).toBe(units);
});

it("gives the same bytes for the same data in another folder, with no path of this machine", async () => {
  const pages = [];
  for (const _ of [1, 2]) {
    const folder = await repository({ a: whole(WEST), b: whole(EAST) });
    folder.write("boundaries/a/psap/broken.geojson", "{");
    await folder.run("map", ...AT, "--out", folder.path("site/index.html"));
    pages.push(folder.text("site/index.html"));
  }
  expect(pages[0] === pages[1]).toBe(true);
  expect(pages[0].includes(PROJECT)).toBe(false);
});

it("carries the licenses of the libraries in it", async () => {
  const folder = await repository({});
  await folder.run("map");
  const [notice] = /\/\*!.*?\*\//s.exec(folder.text("map.html"));
  expect(notice).toMatch(/flatbush.*leaflet\s+BSD 2-Clause.*Redistribution.*polylabel/s);
});

it.each([
  ["--out", "boundaries/a/psap/1.geojson", /among the repository's data/],
  ["--out", "folder", /folder/],
  ["--at", "soon", /--at/],
  ["--base", "nowhere", /nowhere/],
])("refuses %s %s in a sentence, and writes nothing", async (flag, value, message) => {
  const folder = await branched({ a: whole(WEST) });
  folder.write("folder/kept.txt", "kept");
  const before = folder.snapshot();
  const { code, err } = await folder.run("map", flag, flag === "--out" ? folder.path(value) : value);
  expect([code, err]).toEqual([2, expect.stringMatching(message)]);
  expect(err).not.toMatch(/\n\s+at /);
  expect(folder.snapshot()).toEqual(before);
});

it("holds an unchanged record once, and colors an area as its receiver is colored", async () => {
  const folder = await branched({ a: whole(WEST), b: whole(EAST), c: whole(box(2000, 0, 3000, 1000)) });
  await revise(folder, { ...redrawn("a", box(0, 0, 1100, 1000)), ...redrawn("b", box(1100, 0, 2000, 1000)) });
  await folder.run("map", "--base", "main");
  const { records, change } = contentOf(folder.text("map.html"));
  const psaps = records.filter(({ layer }) => layer === "psap");
  expect(psaps.map(({ provider, only = "both" }) => `${provider} ${only}`).sort()).toEqual([
    "a after",
    "a before",
    "b after",
    "b before",
    "c both",
  ]);
  const colorOf = (id: string) => psaps.find(({ provider }) => provider === id).color;
  expect(change.transfers.find(({ layer }) => layer === "psap").color).toBe(colorOf("a"));
  expect(colorOf("a")).not.toBe(colorOf("b"));
});

it("is a file of every release, with a caution only in a pre-release", async () => {
  const provisioning = { geometry: WEST, DiscrpAgID: "placeholder.va.us", PB_NGUID: "1@placeholder.va.us" };
  const folder = await repository({ a: { provisioning } }, { preliminary: false, requiredLayers: [] });
  const header = () => /<header>.*<\/header>/.exec(folder.text("release/VA_MAP_202703.html"))[0];
  await folder.run("release", ...AT);
  expect(header()).toBe("<header><h1>Virginia NG9-1-1 Service Boundary Dataset 202703</h1></header>");
  expect(folder.text("release/SHA256SUMS")).toContain("VA_MAP_202703.html");
  await folder.run("release", ...AT, "--allow-errors");
  expect(header()).toContain('202703</h1><p class="caution">pre-release, not for call routing');
});

it("gives a new repository the page's script and the optional workflow", async () => {
  const folder = await repository({});
  await folder.run("workflows");
  expect(Object.keys(unzipSync(readFileSync(folder.path(".github/ng911.zip"))))).toEqual(
    expect.arrayContaining(["dist/map/browser/page.js", "dist/map/browser/page.css"]),
  );
  expect(existsSync(folder.path(".github/workflows/pages.yml"))).toBe(true);
});

it.each([
  ["https://tiles.example/{z}/{y}/{x}?key=1", "https://tiles.example"],
  ["https://{s}.tiles.example:8443/{z}/{x}/{-y}{r}.png", "https://*.tiles.example:8443"],
  ["https://tiles.example/{z}/{x}/{y}?key={apikey}", undefined],
  ['https://tiles.example;script-src"/{z}/{x}/{y}', undefined],
])("lets the tiles of %s come from %s", (tileUrl, source) => {
  expect(tileSource(tileUrl)).toBe(source);
});

it("says so when the config's base map cannot be used, and allows no host", async () => {
  const folder = await repository({}, { baseMap: { tileUrl: "https://tiles.example/{z}/{x}/{y}?key={apikey}" } });
  await folder.run("map");
  expect(folder.text("map.html").includes("there is no base map")).toBe(true);
  expect(folder.text("map.html").includes("tiles.example")).toBe(false);
});

it("shows as changed only the placeholders that a change replaces or moves", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", strip(0, 10_400));
  await bring(branch(folder), "a", "psap", agency("one", strip(0, 10_400)));
  await done(folder, "map", "--base", "main", "--out", folder.path("change.html"));
  const changed = contentOf(folder.text("change.html")).records.filter(({ only }) => only);
  expect(changed.map(({ provider, layer, only }) => `${provider} ${layer} ${only}`).sort()).toEqual([
    "a psap after",
    "a psap before",
  ]);
});
