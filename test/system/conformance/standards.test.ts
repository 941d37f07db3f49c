// Releases, held to the FGDC's schema and NENA's template by other people's programs.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { openDataset } from "../../../scripts/area/open.js";
import { contentsOf } from "../../../scripts/release/contents.js";
import { metadataEdition, shapefileEdition } from "../../../scripts/release/gis-editions.js";
import { BUILT_IN_PROFILES } from "../../../scripts/standards/profile.js";
import { PROJECT } from "../../fixtures/process.js";
import { Folder, repository, whole } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";
import { data, must, started } from "../data.js";

const run = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });

/** Validates the FGDC files of both editions that have them, and gives the geodatabase's for the PSAPs. */
async function validMetadata(folder: Folder): Promise<string> {
  const schema = data("fgdc/fgdc-std-001-1998.xsd");
  const contents = contentsOf(await openDataset(folder.root), "202701", Date.parse("2027-01-15"), 0);
  const files = [await metadataEdition(contents), await shapefileEdition(contents)].flatMap(([, zip]) =>
    Object.entries(unzipSync(zip as Uint8Array))
      .filter(([name]) => name.endsWith(".xml"))
      .map(([name, bytes]) => folder.write(`unzipped/${name}`, bytes)),
  );
  expect(files).toHaveLength(10);
  run("xmllint", "--nonet", "--noout", "--schema", schema, ...files);
  return readFileSync(
    files.find((file) => /psap[^/\\]*$/i.test(file)),
    "utf8",
  );
}

const contact = {
  organization: "Sample 911 Office & Co.",
  person: "GIS Coordinator",
  address: "1 Sample Street",
  city: "Sampleton",
  state: "VA",
  postalCode: "00000",
  phone: "555-555-0100",
  email: "gis@state.example",
};

it.each(BUILT_IN_PROFILES)("writes valid FGDC metadata under %s, with no contact and with one", async (profile) => {
  const folder = await repository({ a: whole(WEST) }, { profile });
  expect(await validMetadata(folder)).toContain("<cntorg>Unknown<");
  folder.edit("ng911.config.json", (config) => Object.assign(config, { metadata: { contact } }));
  expect(await validMetadata(folder)).toContain("<cntemail>gis@state.example<");
});

it.each([
  ["EPSG:2283", /<lambertc>.*<plandu>survey feet</s],
  ["EPSG:26917", /<sfctrmer>0.9996<.*<longcm>-81</s],
  ["EPSG:5070", /<albers>.*<longcm>-96<.*<latprjo>23</s],
  ["EPSG:3078", /<localpd>NAD83 \/ Michigan Oblique Mercator/],
  ["EPSG:4269", /<geograph>.*<ellips>GRS 1980</s],
])("writes valid FGDC metadata for a profile of the user's own in %s, with blank text", async (crs, expected) => {
  const metadata = { summary: " ", contact: { organization: "Sample", city: "" } };
  const folder = await repository({ a: whole(WEST) }, { metadata });
  cpSync(join(PROJECT, "schemas", "virginia"), folder.path("own"), { recursive: true });
  folder.edit("own/profile.json", ({ release }) => Object.assign(release, { crs }));
  folder.edit("ng911.config.json", (config) => Object.assign(config, { profile: "own" }));
  expect(await validMetadata(folder)).toMatch(expected);
});

it("appends New Mexico's GeoPackage to NENA's template, with no ServiceURI or AVcard_URI yet", async () => {
  const template = new Folder().write("template.gpkg", readFileSync(data("nena/NG911_GISDataModelTemplate_v3.0.gpkg")));
  const folder = await started("new-mexico", "NM");
  folder.edit("boundaries/taos/fire/taos.geojson", ({ properties }) => {
    properties.AVcard_URI = "https://taos.example/vcard";
  });
  await must(folder.run("release", "--at", "2027-01-15"));
  run("ogr2ogr", "-append", template, folder.path("release/NM_NENA_V3_202701.gpkg"));
  for (const layer of ["Provisioning", "Psap", "Police", "Fire", "Ems"])
    expect(run("ogrinfo", "-ro", "-so", template, `${layer}Polygon`)).toContain("Feature Count: 33\n");
  const query = "select quote(AVcard_URI) as card, count(*) as n from FirePolygon group by 1 order by 1";
  expect(run("ogrinfo", "-ro", "-q", template, "-sql", query).match(/(?<== ).*/g)).toEqual([
    "''",
    "32",
    "'https://taos.example/vcard'",
    "1",
  ]);
});
