import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { readSource } from "../../scripts/formats/gis/source.js";
import { contentsOf } from "../../scripts/release/contents.js";
import { extractOf, namedFor } from "../../scripts/release/extract.js";
import { sosEdition } from "../../scripts/release/geojson-editions.js";
import { releasedUrn } from "../../scripts/standards/conventions/own-urn.js";
import { loadProfile } from "../../scripts/standards/profile.js";
import { layersOf } from "../fixtures/gis.js";
import { type Folder, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const [OLD, NEW] = ["urn:nena:service:", "urn:emergency:service:"];
const AT = ["--at", "2027-03-15"];
const GDB = "release/VA_NG911_SERVICE_BOUNDARY_POLYGONS_202703.gdb.zip";
const GPKG = "release/VA_NENA_V3_202703.gpkg";

const valuesIn = async (path: string, layer: string, field: string) =>
  (await readSource(path, { layer })).features.map(({ properties }) => properties[field]);

it.each([
  ["virginia", "police", `${NEW}responder.police.sheriff`, `${OLD}responder.sheriff`],
  ["virginia", "police", `${NEW}responder.police.federal.fbi`, `${OLD}responder.federal_police.fbi`],
  ["virginia", "fire", `${NEW}responder.fire.forest`, `${NEW}responder.fire.forest`],
  ["virginia", "coast_guard", `${NEW}responder.coast_guard`, `${OLD}responder.coast_guard`],
  ["pennsylvania", "psap", `${NEW}responder.psap`, `${OLD}sos.psap`],
  ["nena-1", "ems", `${NEW}responder.ems`, `${OLD}responder.ems`],
  ["new-mexico", "psap", "urn:service:sos", `${NEW}sos.psap`],
  ["new-mexico", "police", `${NEW}responder.police.sheriff`, `${NEW}responder.sheriff`],
  ["nena-3", "police", `${NEW}responder.police.sheriff`, `${NEW}responder.police.sheriff`],
  ["nena-3", "psap", "urn:service:sos", "urn:service:sos"],
])("under %s, releases the %s URN %s as %s", (profile, layer, urn, released) => {
  expect(releasedUrn(urn, loadProfile(profile, () => ({}), { coast_guard: {} }).layers.get(layer))).toBe(released);
});

it("writes one spelling of a URN at the standard's width, and changes no record when it is imported back", async () => {
  const psap = [`${OLD}sos.psap`, `${NEW}sos.psap`, "urn:service:sos"].map((ServiceURN, i) => ({
    geometry: box(300 * i, 0, i === 2 ? 1000 : 300 * (i + 1), 1000),
    ServiceURN,
  }));
  const police = { geometry: WEST, ServiceURN: `${NEW}responder.police.stateProvincial` };
  const folder = await repository({ a: { provisioning: WEST, psap, police } });
  expect((await folder.run("release", ...AT)).code).toBe(0);

  for (const file of [GDB, "release/VA_SHAPEFILES_202703.zip"])
    expect(await valuesIn(folder.path(file), "VA_PSAPS", "ServiceURN")).toEqual(Array(3).fill(`${OLD}sos.psap`));
  expect(await valuesIn(folder.path(GPKG), "PsapPolygon", "ServiceURN")).toEqual(Array(3).fill(`${NEW}sos.psap`));
  for (const name of ["PSAPS_202703.geojson", "COVERAGE_202703.geojson", "CHANGES_202703.json"])
    expect(folder.text(`release/VA_${name}`)).not.toContain(NEW);
  expect(folder.text("release/RELEASE_NOTES_202703.md").replaceAll("\\", "")).toContain(
    `${NEW}sos.psap is released as ${OLD}sos.psap, in 1 record`,
  );
  const { fields } = (await layersOf(folder.path(GDB))).find(({ name }) => name.endsWith("POLICE"));
  expect(fields.find(({ name }) => name === "ServiceURN").width).toBe(50);

  const before = folder.records("psap");
  for (const file of [GDB, GPKG]) {
    expect((await folder.run("import", folder.path(file), "--layer", "psap", "--provider", "a")).code).toBe(0);
    expect(folder.records("psap")).toEqual(before);
  }
});

it("gives the metadata a contact and each edition's own coordinate system, and warns of unset text", async () => {
  const contact = { organization: "Sample <911> Office", city: "Sampleton", phone: "555-555-0100" };
  const psap = { geometry: WEST, AVcard_URI: null };
  const folder = await repository({ a: { provisioning: WEST, psap } }, { metadata: { contact, credits: "Us" } });
  const { code, err } = await folder.run("release", ...AT);
  expect([code, err]).toEqual([0, expect.stringMatching(/Warning: .* summary and useLimits, .*ng911.config.json/)]);

  const entries = (file: string) => unzipSync(readFileSync(folder.path(file)));
  const xml = (zip: string, name: string) =>
    strFromU8(entries(`release/VA_${zip}_202703.zip`)[name]).replace(/>\s+</g, "><");
  const described = xml("METADATA", "VA_PSAPS.xml");
  expect(described).toContain("<metc><cntinfo><cntorgp><cntorg>Sample &#60;911&#62; Office</cntorg>");
  expect(described).toContain("<lambertc><stdparll>37</stdparll><stdparll>39.5</stdparll><longcm>-79.5</longcm>");
  expect(described).toContain("<plandu>meters</plandu></planci></planar><geodetic><horizdn>North American Datum 1983");
  expect(xml("SHAPEFILES", "VA_PSAPS.shp.xml")).toMatch(/<geograph>.*<horizdn>WGS 1984</);
  expect(String(Buffer.concat(Object.values(entries(GDB))))).toMatch(/<voiceNum>555-555-0100<.*code="3968"/s);

  // NENA's template refuses a null here.
  const { fields } = (await layersOf(folder.path(GPKG))).find(({ name }) => name === "PsapPolygon");
  expect(fields.find(({ name }) => name === "AVcard_URI").nullable).toBe(false);
});

async function sosOf(folder: Folder, at: string) {
  const contents = contentsOf(await openDataset(folder.root), at.slice(0, 7).replace("-", ""), Date.parse(at), 0);
  return JSON.parse(String(sosEdition(contents)[1])).features[0].properties;
}

it("keeps the sos boundary's NGUID from release to release, and dates it by the PSAPs' last change", async () => {
  const when = "2027-07-01T04:00:00Z";
  const psap = [
    { geometry: EAST, Expire: when, DateUpdate: "2026-02-01T00:00:00-05" },
    { geometry: EAST, Effective: when },
  ];
  const folder = await repository({ a: whole(WEST), b: { provisioning: EAST, psap } });
  const first = await sosOf(folder, "2027-03-15");
  expect(first).toEqual({
    ServiceURN: "urn:service:sos",
    State: "VA",
    ES_NGUID: "PSAPSOS@va.us",
    DateUpdate: "2026-02-01T05:00:00Z",
    ServiceURI: null,
  });
  expect(await sosOf(folder, "2027-04-15")).toEqual(first);
  folder.remove("boundaries/a");
  expect(await sosOf(folder, "2027-08-15")).toEqual({ ...first, DateUpdate: when });
});

it("does not give a provider's part of the sos boundary the state's NGUID", async () => {
  const at = Date.parse("2027-03-15");
  const extract = extractOf(
    await openDataset((await repository({ a: whole(WEST), b: whole(EAST) })).root),
    "a",
    100,
    at,
  );
  const [, text] = sosEdition(namedFor(extract, contentsOf(extract.dataset, "202703", at, 0)));
  expect(JSON.parse(String(text)).features[0].properties.ES_NGUID).toBe("PSAPSOS@a.example");
});

it("takes the sos boundary's authority and ServiceURI from the config", async () => {
  const sos = { domain: "911.state.example", serviceUri: "sip:sos@esrp.state.example" };
  const folder = await repository({ a: whole(WEST) }, { profile: "nena-3", sos });
  expect(await sosOf(folder, "2027-03-15")).toMatchObject({
    NGUID: "urn:emergency:uid:gis:Psap:SOS:911.state.example",
    ServiceURI: sos.serviceUri,
  });
  folder.edit("ng911.config.json", (config) => Object.assign(config.sos, { serviceUri: "https://state.example" }));
  expect(await folder.run("check")).toMatchObject({ code: 2, err: expect.stringContaining("sos.serviceUri") });
});
