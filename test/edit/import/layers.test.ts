import { expect, it } from "vitest";
import { openDataset, planImport } from "../../../scripts/index.js";
import { saveAs } from "../../fixtures/gis.js";
import { attributes, collection, Folder, feature, repository, whole } from "../../fixtures/repository.js";
import { box, EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { FLAGS, LEFT, RIGHT, STATIONS, source } from "../../fixtures/stations.js";

const LAYERS = ["provisioning", "psap", "police", "fire", "ems"];
const layerFlags = (...layers: string[]) => [...layers.flatMap((layer) => ["--layer", layer]), "--provider", "a"];
const everything = (shape) => Object.fromEntries(LAYERS.map((layer) => [layer, shape]));
const valuesOf = (folder: Folder, layer: string) => folder.records(layer).map(({ properties }) => properties);
const districts = (profile: string, layer: string) =>
  collection(...[LEFT, RIGHT].map((shape, i) => feature(shape, attributes(profile, layer, "a.example", i + 1))));

it.each([
  ["virginia", "police", "psap"],
  ["virginia", "psap", "provisioning"],
  ["virginia", "provisioning", "fire"],
  ["nena-3", "fire", "ems"],
  ["nena-3", "ems", "provisioning"],
  ["new-mexico", "psap", "police"],
])("in %s, makes two layers from the %s layer, and gives %s none of its values", async (profile, from, to) => {
  const folder = await repository({ a: {} }, { profile, requiredLayers: [] });
  const args = ["import", source(districts(profile, from)), ...layerFlags(from, to)];
  expect((await folder.run(...args)).out).toContain("4 added");
  const [own, made] = [valuesOf(folder, from), valuesOf(folder, to)];
  for (const { properties } of districts(profile, from).features)
    expect(own).toContainEqual(expect.objectContaining(properties));
  for (const field of ["NGUID", "ES_NGUID", "Agency_ID", "ServiceURI", "AVcard_URI", "ServiceURN", "DsplayName"])
    expect(made.filter((values) => values[field] && JSON.stringify(own).includes(values[field]))).toEqual([]);
  const rules = (await folder.findings()).map(({ rule }) => rule);
  expect(rules.filter((rule) => /attribute|nguid|agency/.test(rule))).toEqual([]);
  expect((await folder.run(...args)).out).toContain("Records: 4 unchanged");
});

it("follows its own hint to make a PSAP layer from police, and keeps the calls going to the PSAP", async () => {
  const folder = await repository({ a: { ...whole(WEST), police: [LEFT, RIGHT] } });
  const args = ["import", source(districts("virginia", "police")), ...layerFlags("psap"), "--replace"];
  const { code, err } = await folder.run(...args);
  expect(code).toBe(2);
  expect((await folder.run(...args, .../add (--set \S+)/.exec(err)[1].split(" "))).code).toBe(0);
  const psap = { ServiceURN: "urn:nena:service:sos.psap", ServiceURI: "sip:sos@psap.a.example", FCCID_PSAP: 7097 };
  expect(valuesOf(folder, "psap")).toMatchObject([psap, psap]);
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["its NGUID", "zones", { NGUID: "LAW7@a.example" }],
  ["its NGUID being a police record's", "zones", { NGUID: "{A1}@a.example" }],
  ["its name", "LawDistricts", { NGUID: "{B2}@a.example" }],
])("knows a police layer with no URN by %s", async (_, name, values) => {
  const folder = await repository({
    a: { provisioning: WEST, police: { geometry: WEST, ES_NGUID: "{A1}@a.example" } },
  });
  const row = feature(WEST, { ...values, Agency_ID: "sheriff.a.example", ServiceURI: "sip:sheriff@a.example" });
  const { out } = await folder.run("import", new Folder().write(`${name}.geojson`, row), ...layerFlags("psap"));
  expect(out).toContain("which are the police layer's");
  expect(valuesOf(folder, "psap")).toMatchObject([
    { ES_NGUID: "PSAP1@a.example", Agency_ID: "psap.a.example", ServiceURI: null, DsplayName: "A County PSAP" },
  ]);
});

it("makes a whole county from one outline, with flags for all layers or for one", async () => {
  const folder = await repository({}, { requiredLayers: LAYERS.slice(1) });
  const outline = source(feature(WEST, { NGUID: "{C3}@a.example", Agency_ID: "who.example", CHIEF: "Engine 1" }));
  const flags = ["--set", "ServiceNum=911", "--set", "ems.ServiceNum=311", "--map", "fire.DsplayName=chief"];
  await folder.run("import", outline, ...layerFlags(...LAYERS), ...flags);
  expect(LAYERS.flatMap((layer) => valuesOf(folder, layer))).toMatchObject([
    { PB_NGUID: "PROV1@a.example" },
    { ES_NGUID: "PSAP1@a.example", Agency_ID: "psap.a.example", ServiceNum: "911" },
    { ES_NGUID: "LAW1@a.example", Agency_ID: "police.a.example" },
    { ES_NGUID: "FIRE1@a.example", DsplayName: "Engine 1" },
    { ES_NGUID: "EMS1@a.example", ServiceNum: "311" },
  ]);
  expect(await folder.findings()).toEqual([]);
  expect((await folder.run("import", outline, ...layerFlags(...LAYERS))).out).toContain("Records: 5 unchanged");
});

it("takes each layer's own features from a combined layer, and guesses at no other", async () => {
  const folder = await repository({ a: whole(WEST) });
  const both = source(collection(...["fire", "police"].flatMap((layer) => districts("virginia", layer).features)));
  expect((await folder.run("import", both, ...layerFlags("fire", "ems"))).err).toContain("fire and police features");
  expect((await folder.run("import", both, ...layerFlags("fire", "police"))).out).toContain("Records: 4 added.");
});

it("takes the standard layers of a NENA template, with its combined layer for the rest", async () => {
  const folder = await repository({ b: whole(EAST) }, { profile: "nena-3" });
  const layer = (...ids: string[]) =>
    collection(...ids.map((id) => feature(WEST, attributes("nena-3", id, "a.example", 1))));
  const saved = await saveAs("GPKG", {
    ProvisioningPolygon: layer("provisioning"),
    PsapPolygon: layer("psap"),
    ServiceBoundaryPolygon: layer("psap", "fire", "ems"),
    A2Polygon: collection(feature(WEST)),
  });
  const { out } = await folder.run("import", saved.path("data.gpkg"), ...layerFlags("all"));
  expect(out).toMatch(/4 added.*New provider: a.*psap features of ServiceBoundaryPolygon.*layers A2Polygon/s);
  expect(await folder.findings()).toEqual([]);
});

it.each([
  [["all", "fire"], [], "cannot go with another --layer"],
  [["all"], [], "no ServiceURN to split it by"],
  [["fire", "ems"], ["--set", "psap.ServiceNum=911"], "not being imported"],
  [["provisioning", "ems"], ["--set", "ServiceNun=911"], "Did you mean ServiceNum?"],
])("refuses the layers %j with %j", async (layers, flags, words) => {
  const folder = await repository({ a: whole(WEST) });
  const result = await folder.run("import", source(STATIONS), ...layerFlags(...layers), ...flags);
  expect(result).toMatchObject({ code: 2, err: expect.stringContaining(words) });
});

it("believes a lone layer's URNs over its name, and says when a file is empty", async () => {
  const [folder, files] = [await repository({ a: whole(WEST) }), new Folder()];
  await folder.run("import", files.write("fire.geojson", districts("virginia", "ems")), ...layerFlags("all"));
  expect([folder.records("fire").length, folder.records("ems").length]).toEqual([0, 2]);
  for (const name of ["PsapPolygon", "FirePolygon"]) files.write(`empty/${name}.geojson`, collection());
  expect((await folder.run("import", files.path("empty"), ...layerFlags("all"))).err).toContain("holds no polygon");
});

it("does not choose between two months of one layer", async () => {
  const [folder, files] = [await repository({ a: whole(WEST) }), new Folder()];
  for (const tag of ["202701", "202702"]) files.write(`VA_PSAPS_${tag}.geojson`, districts("virginia", "psap"));
  expect((await folder.run("import", files.root, ...layerFlags("all"))).err).toContain("could each be the psap layer");
});

it.each(["virginia", "nena-2", "new-mexico"])(
  "changes nothing when any edition of a %s release comes back",
  async (profile) => {
    const far = box(2000, 0, 9000, 1000);
    // Its records name another agency than their provider, which Virginia allows in words.
    const odd = {
      geometry: far,
      [profile === "virginia" ? "Source" : "DiscrpAgID"]: profile === "virginia" ? "The county" : "a.example",
    };
    const folder = await repository(
      { a: { ...everything(WEST), fire: [] }, b: everything(EAST), c: { ...everything(far), ems: odd } },
      { profile },
    );
    await folder.run("import", source(STATIONS), ...FLAGS);
    // The remembered --set must not take this piece back from the agency that now has it.
    await folder.run("transfer", source(box(900, 0, 1000, 100)), "--to", "b", "--layer", "fire");
    await folder.run(
      "transfer",
      source(box(1000, 900, 1100, 1000)),
      "--to",
      "a",
      "--effective",
      "2127-07-01",
      "--layer",
      "psap",
    );
    const out = new Folder();
    expect((await folder.run("release", "--out", out.root)).code).toBe(0);
    const editions = Object.keys(out.snapshot()).filter(
      (name) => /\.(zip|gpkg|geojson)$/.test(name) && !/METADATA|SOS|COVERAGE|FINDINGS|BORDERS/.test(name),
    );
    expect(editions).toHaveLength(9);

    const dataset = await openDataset(folder.root);
    for (const edition of ["", ...editions]) {
      const { changes, records } = await planImport(dataset, out.path(edition), {
        layer: "all",
        providerField: "DiscrpAgID",
      });
      expect([edition, [...changes.keys()], records.length > 0]).toEqual([edition, [], true]);
    }
    const { changes, records } = await planImport(dataset, out.root, { layer: "all", provider: "b", replace: true });
    expect([changes.size, records.map(({ file }) => file.split("/")[1])]).toEqual([0, Array(5).fill("b")]);
  },
);
