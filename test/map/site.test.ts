import { expect, it } from "vitest";
import { contentOf } from "../fixtures/map.js";
import { repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

it("writes each layer in force and the borders beside the page, which links to them", async () => {
  const later = { geometry: box(0, 0, 500, 500), Effective: "2090-01-01T00:00:00Z" };
  const folder = await repository({ a: { ...whole(WEST), fire: later }, b: whole(EAST) });
  expect((await folder.run("map", "--site", folder.path("site"))).code).toBe(0);
  const paths = contentOf(folder.text("site/index.html")).downloads.map(({ path }) => path);
  expect(paths).toEqual([
    ...["provisioning", "psap", "police", "fire", "ems"].map((layer) => `layers/${layer}.geojson`),
    "borders.geojson",
  ]);
  expect(paths.map((path) => folder.json(`site/${path}`).features.length)).toEqual([2, 2, 0, 0, 0, 1]);
  const [{ geometry, properties }] = folder.json("site/layers/psap.geojson").features;
  expect(properties).toMatchObject({ provider: "a", placeholder: false, DsplayName: "a psap 1" });
  expect(geometry.coordinates).toEqual([folder.records("psap")[0].geometry.coordinates]);
  expect(folder.json("site/borders.geojson").features[0].properties).toMatchObject({ state: "matched" });
});

it("says in a layer's file that some of it could not be read", async () => {
  const folder = await repository({ a: whole(WEST) });
  folder.write("boundaries/a/psap/broken.geojson", "{");
  await folder.run("map", "--site", folder.path("site"));
  expect(folder.json("site/layers/psap.geojson").description).toContain("1 file could not be read");
  expect(folder.json("site/layers/provisioning.geojson").description).not.toContain("could not be read");
});

it("links to nothing from a page on its own", async () => {
  const folder = await repository({ a: whole(WEST) });
  await folder.run("map");
  expect(contentOf(folder.text("map.html")).downloads).toBeUndefined();
});

it("refuses a site among the data, or beside --out", async () => {
  const folder = await repository({ a: whole(WEST) });
  const before = folder.snapshot();
  expect((await folder.run("map", "--site", folder.path("boundaries"))).err).toMatch(/--site .* among the/);
  expect((await folder.run("map", "--site", folder.path("site"), "--out", folder.path("a.html"))).code).toBe(2);
  expect(folder.snapshot()).toEqual(before);
});
