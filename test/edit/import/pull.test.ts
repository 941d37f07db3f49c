import { expect, it, vi } from "vitest";
import { arcgis, district, districts, layer } from "../../fixtures/arcgis.js";
import { agency, bring, defectKinds, done, expectNoChange, state, strip, THREE } from "../../fixtures/edits.js";
import { type Folder, feature } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";

const SAVED = "boundaries/a/import.json";
const FIRE = ["--layer", "fire", "--map", "DsplayName=STATION", "--replace"];
const ALL = [1, 2, 3, 4, 5].map((id) => `Station ${id}`);

const names = (folder: Folder, provider = "a") =>
  folder
    .records("fire")
    .filter(({ file }) => file.startsWith(`boundaries/${provider}/`))
    .map(({ properties }) => properties.DsplayName)
    .sort();

/** Provider a has imported its five fire districts from a service. */
async function imported(path = "/0") {
  const [folder, service] = [await state(THREE), await arcgis(layer("Fire", districts()))];
  const said = await done(folder, "import", service.url + path, "--provider", "a", ...FIRE);
  return { folder, service, said, features: service.layers[0].features };
}

async function refused(folder: Folder, ...args: string[]) {
  const before = folder.snapshot();
  const { code, err } = await folder.run(...args);
  expect([code, folder.snapshot()]).toEqual([2, before]);
  return err;
}

it("remembers the URL, and pulls only what has changed", async () => {
  const { folder, service, said, features } = await imported();
  expect(said).toContain(`ng911 pull imports fire from ${service.url}/0`);
  expect(names(folder)).toEqual(ALL);
  await expectNoChange(folder, () => done(folder, "import", `${service.url}/0`, "--provider", "a", "--layer", "fire"));
  // A reload renumbers the features.
  for (const { attributes } of features.reverse()) attributes.OBJECTID = 100 - attributes.OBJECTID;
  await expectNoChange(folder, () => done(folder, "pull"));

  features[0].attributes.STATION = "Ridge";
  await expectNoChange(folder, async () => expect(await done(folder, "pull", "--dry-run")).toMatch(/1 modified/));
  await done(folder, "pull", "--provider", "a");
  expect(names(folder)).toEqual(["Ridge", ...ALL.slice(0, 4)]);
});

it("does not undo a snap until a polygon changes", async () => {
  const { folder, features } = await imported();
  features[0] = district(1, box(0, 0, 9999.3, 2000));
  await done(folder, "pull");
  expect(await defectKinds(folder)).toEqual(["gap fire"]);
  await done(folder, "snap", "--provider", "a");
  await expectNoChange(folder, () => done(folder, "pull"));
  features[0].attributes.STATION = "Ridge";
  await done(folder, "pull");
  expect([names(folder)[0], await defectKinds(folder)]).toEqual(["Ridge", []]);
});

it("keeps an expired record and a neighbor's agency, though the service covers their area", async () => {
  const { folder, features } = await imported();
  const others = { expired: { Expire: "2020-01-01T00:00:00Z" }, guest: { Agency_ID: "fire.b.example" } };
  for (const [name, values] of Object.entries(others)) {
    const { properties } = folder.records("fire")[0];
    const NGUID = `urn:emergency:uid:gis:Fire:${name}:a.example`;
    const key = Object.keys(properties).find((field) => /NGUID/.test(field));
    folder.write(
      `boundaries/a/fire/${name}.geojson`,
      feature(box(0, 0, 500, 500), { ...properties, [key]: NGUID, ...values }),
    );
  }
  features[0] = district(1, box(0, 0, 9999.5, 2000));
  expect(await done(folder, "pull")).toMatch(/Kept 2 records/);
});

it("keeps the fit of a service that has the standard's own fields", async () => {
  const folder = await state(THREE);
  const { properties } = folder.json("boundaries/a/fire/1.geojson");
  const values = { ...properties, DsplayName: "Ridge", DateUpdate: "2026-02-01T00:00:00Z" };
  const service = await arcgis(layer("Fire", [district(1, strip(0, 9999.3), values)]));
  await done(folder, "import", service.url, "--provider", "a", "--layer", "fire", "--fit", "self");
  expect(await defectKinds(folder)).toEqual([]);
  await expectNoChange(folder, () => done(folder, "pull"));
});

it("does not repeat a URL that was given in place of a file", async () => {
  const folder = await state(THREE);
  const url = "127.0.0.1/arcgis/rest/services/Fire/FeatureServer/0?token=secret";
  const { err } = await folder.run("transfer", `http://${url}`, "--to", "a");
  expect(err).toMatch(/^(?!.*secret).*web address/s);
  expect(await refused(folder, "import", url, "--provider", "a", ...FIRE)).toMatch(/^(?!.*secret).*https:/s);
});

it("does not remember a URL that several providers share", async () => {
  const [folder, service] = [await state(THREE), await arcgis(layer("Fire", [district(1, THREE.a, { OWNER: "a" })]))];
  expect(await done(folder, "import", service.url, "--provider-field", "OWNER", ...FIRE)).toMatch(/not remembered/);
  expect([names(folder), folder.json(SAVED).fire.url]).toEqual([["Station 1"], undefined]);
});

it("goes on correcting a service that states the wrong coordinate system", async () => {
  const folder = await state(THREE);
  const service = await arcgis(layer("Fire", districts(), { extent: { spatialReference: { wkid: 102100 } } }));
  await done(folder, "import", service.url, "--provider", "a", ...FIRE, "--crs", "EPSG:4326");
  await expectNoChange(folder, () => done(folder, "pull"));
});

it("deletes a district that the others have taken over", async () => {
  const { folder, features } = await imported();
  features.splice(0, 3, district(1, box(0, 0, 10_000, 3000)), district(3, box(0, 3000, 10_000, 6000)));
  expect(await done(folder, "pull")).toMatch(/1 removed/);
  expect([names(folder), await defectKinds(folder)]).toEqual([ALL.toSpliced(1, 1), []]);
});

it("keeps districts whose loss would leave a gap, until --replace", async () => {
  const { folder, features } = await imported();
  features.splice(2);
  expect(await done(folder, "pull")).toMatch(/Kept 3 records.*--replace/);
  expect(names(folder)).toEqual(ALL);
  expect(await refused(folder, "pull", "--replace")).toMatch(/needs --provider/);
  await done(folder, "pull", "--provider", "a", "--replace");
  expect(names(folder)).toEqual(ALL.slice(0, 2));
});

it("deletes nothing for a partial, shapeless or empty reply, even with --replace", async () => {
  const { folder, service, features } = await imported();
  const pull = () => refused(folder, "pull", "--provider", "a", "--replace");
  service.tamper = ({ kind }) => (kind === "features" ? { features: features.slice(0, 2) } : undefined);
  expect(await pull()).toMatch(/counts 5 features but sent 2/);
  service.tamper = () => undefined;
  features[4].geometry = null;
  expect(await pull()).toMatch(/1 feature with no shape/);
  features.length = 0;
  expect(await pull()).toMatch(/has no features/);
});

it("goes on past a dead server and a broken import.json, and sends a token only to its host", async () => {
  const folder = await state({ ...THREE, d: strip(30_000, 40_000) }, [], { extent: strip(0, 40_000) });
  const [dead, open, locked] = await Promise.all([0, 20_000, 30_000].map((x) => arcgis(layer("Fire", districts(x)))));
  for (const [id, { url }] of Object.entries({ a: dead, c: open, d: locked }))
    folder.write(`boundaries/${id}/import.json`, { fire: { url, map: { DsplayName: "STATION" } } });
  folder.write("boundaries/b/import.json", "{");
  dead.tamper = ({ response }) => response.destroy() && null;
  locked.tamper = ({ request }) =>
    request.headers["x-esri-authorization"] === "Bearer secret" ? undefined : { error: { code: 499 } };
  vi.stubEnv("NG911_ARCGIS_TOKEN", `gis.county.example=other ${locked.host}=secret`);
  const { code, out, err } = await folder.run("pull");
  expect([code, names(folder, "c"), names(folder, "d")]).toEqual([2, ALL, ALL]);
  expect(out).toContain("Pulled 2 of 4 providers. Failed: a and b.");
  expect(err).toMatch(/error: a: .*connection failed.*error: b: .*not valid JSON/s);
  expect(
    JSON.stringify([open.calls.map(({ request }) => request.rawHeaders), out, err, folder.snapshot()]),
  ).not.toMatch(/secret/);
});

it("chooses among a service's layers, and follows one by name when they are renumbered", async () => {
  const folder = await state(THREE);
  const hydrants = layer("Fire Hydrants", [], { geometryType: "esriGeometryPoint" });
  const service = await arcgis(hydrants, layer("Parks", districts().slice(3)), layer("First Due", districts()));
  const args = ["import", service.url, "--provider", "a", ...FIRE];
  expect(await refused(folder, ...args)).toContain("--source-layer: Parks (2), First Due (5).");
  await done(folder, ...args, "--source-layer", "first due");
  service.layers.unshift(service.layers.pop());
  await expectNoChange(folder, () => done(folder, "pull"));
  service.layers[0].definition.name = "Zoning";
  expect(await refused(folder, "pull")).toMatch(/no polygon layer named "First Due".*"serviceLayer"/s);
});

it("stops when a layer's number has passed to another", async () => {
  const { folder, service } = await imported();
  service.layers.unshift(layer("Parks", districts().slice(3)));
  expect(await refused(folder, "pull")).toMatch(/no polygon layer named "Fire"/);
});

it("writes none of a provider's layers if one fails, and all if none does", async () => {
  const { folder, service, features } = await imported();
  folder.edit(SAVED, (saved) => {
    saved.psap = { url: `${service.url}/1`, sourceLayer: "of an earlier file", map: { DsplayName: "STATION" } };
  });
  features[0].attributes.STATION = "Ridge";
  expect(await refused(folder, "pull")).toMatch(/Invalid URL/);
  service.layers.push(layer("Dispatch", [district(9, THREE.a)]));
  expect(await done(folder, "pull")).toMatch(/2 modified/);
  expect(folder.json(SAVED)).toMatchObject({ fire: { serviceLayer: "Fire" }, psap: { serviceLayer: "Dispatch" } });
  await expectNoChange(folder, () => done(folder, "pull"));
});

it("does not fill a layer with another service's polygons when a combined layer loses its own", async () => {
  const folder = await state(THREE);
  const fire = districts().map(({ attributes, geometry }) => ({
    attributes: { ...attributes, ServiceURN: "urn:emergency:service:responder.fire" },
    geometry,
  }));
  const psap = district(9, THREE.a, { ServiceURN: "urn:emergency:service:responder.psap" });
  const service = await arcgis(layer("ServiceBoundary", [psap, ...fire]));
  await done(folder, "import", service.url, "--provider", "a", ...FIRE.with(1, "all"));
  await expectNoChange(folder, () => done(folder, "pull"));
  service.layers[0].features = [psap];
  expect(await refused(folder, "pull")).toMatch(/no longer has a feature whose ServiceURN is for fire/);
});

it("keeps the filter of a pasted query, and none of its secrets", async () => {
  const [folder, service] = [await state(THREE), await arcgis(layer("Fire", districts()))];
  const url = `${service.url.replace("//", "//user:secret@")}/0/query?where=STATION='Station 2'&f=html&token=secret`;
  const result = await folder.run("import", url, "--provider", "a", ...FIRE);
  expect(JSON.stringify([result, folder.snapshot()])).not.toContain("secret");
  expect(names(folder)).toEqual(["Station 2"]);
  await expectNoChange(folder, () => done(folder, "pull"));
});

it("lets a file stand until the service changes, and stops pulling only with --forget", async () => {
  const { folder, features } = await imported();
  const whole = agency("county", THREE.a, { NAME: "County" });
  const flags = ["--map", "DsplayName=NAME", "--replace"];
  expect(await bring(folder, "a", "fire", whole, ...flags)).toMatch(/still pulled from.*--forget/);
  await expectNoChange(folder, () => done(folder, "pull"));
  features[0].attributes.STATION = "Ridge";
  await done(folder, "pull");
  expect(names(folder)).toEqual(["Ridge", ...ALL.slice(1)]);
  expect(await bring(folder, "a", "fire", whole, ...flags, "--forget")).toMatch(/no longer imports fire/);
  expect(await done(folder, "pull")).toMatch(/No provider has a URL/);
  expect(await refused(folder, "pull", "--provider", "a")).toMatch(/has no URL/);
});

it("has check report a wrong import.json, without repeating a secret", async () => {
  const folder = await state(THREE);
  const url = "https://gis.county.example/arcgis/rest/services/Fire/FeatureServer/0";
  const cases: [object, RegExp][] = [
    [{ fire: { url: `${url}?token=secret` } }, /fire.url: the URL holds a token/],
    [{ fire: `${url}?token=secret` }, /fire cannot be/],
    [{ fire: { URL: url } }, /Did you mean url/],
    [{ fires: { url } }, /"fires\\" is not a layer/],
    [{ fire: { url: "C:\\gis\\fire.shp" } }, /not a web address/],
    [{ fire: { url: "https://maps.county.example/home/item.html?id=0123" } }, /web page/],
    [{ fire: { url } }, /^\[\]$/],
  ];
  for (const [content, expected] of cases) {
    folder.write(SAVED, content);
    const findings = JSON.stringify(await folder.findings("unreadable-file"));
    expect(findings).toMatch(expected);
    expect(findings).not.toContain("secret");
  }
});
