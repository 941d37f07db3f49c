import { expect, it } from "vitest";
import { newAgencyId } from "../../../scripts/standards/conventions/agency-id.js";
import { loadProfile } from "../../../scripts/standards/profile.js";
import { collection, feature, repository } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";
import { init } from "./start.js";

it("says that its outlines stop at the shore, and routes the water once a provider imports it", async () => {
  const { folder, out } = await init("DE");
  for (const text of [out, folder.text("boundaries/README.md")])
    expect(text).toMatch(/stop at the shore.*routes nowhere/);
  expect(out).toMatch(/summary, credits and useLimits.*ng911\.config\.json/);

  const fromTheBay = async () => (await folder.run("route", "--lat", "39.1", "--lon", "-75.3", "--layer", "psap")).out;
  expect(await fromTheBay()).not.toContain("Kent County PSAP");
  const ring = [
    [-75.6, 39],
    [-75.25, 39],
    [-75.25, 39.2],
    [-75.6, 39.2],
    [-75.6, 39],
  ];
  const file = folder.write("kent.geojson", collection(feature({ type: "Polygon", coordinates: [ring] })));
  expect((await folder.run("import", file, "--layer", "provisioning", "--provider", "kent")).code).toBe(0);
  expect(await fromTheBay()).toContain("Kent County PSAP");
});

it("starts New Mexico with its own form of Agency_ID, no finding, and no word of a shore", async () => {
  const { folder, out } = await init("NM", "new-mexico");
  const idOf = (layer: string) => folder.json(`boundaries/dona-ana/${layer}/dona-ana.geojson`).properties.Agency_ID;
  expect(["psap", "fire"].map(idOf)).toEqual(["psap.dona-ana.example", "fire.co-donaana.dona-ana.example"]);
  expect(out).not.toMatch(/shore|metadata/);
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["police", "Village of Los Lunas", "police.vi-loslunas.a.example"],
  ["ems", "The Town of Silver City", "ems.to-silvercity.a.example"],
  ["fire", "Ohkay Owingeh Pueblo", "fire.pu-ohkayowingeh.a.example"],
  ["poison_control", "Valencia", "poison.co-valencia.a.example"],
])("composes New Mexico's %s Agency_ID for %s", (layer, name, id) => {
  const profile = loadProfile("new-mexico", () => ({}), { poison_control: {} });
  expect(newAgencyId(profile, profile.layers.get(layer), name, "a.example")).toBe(id);
});

it("builds a New Mexico responder's Agency_ID on that of its PSAP", async () => {
  const psap = { geometry: WEST, Agency_ID: "psap.911-center.a.example" };
  const folder = await repository({ a: { provisioning: WEST, psap } }, { profile: "new-mexico" });
  const file = folder.write("districts.geojson", collection(feature(WEST)));
  expect((await folder.run("import", file, "--layer", "fire", "--layer", "ems", "--provider", "a")).code).toBe(0);
  expect(folder.records("fire")).toMatchObject([{ properties: { Agency_ID: "fire.co-a.911-center.a.example" } }]);
});
