import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { pairsOf } from "../../scripts/collections.js";
import { intersection, union } from "../../scripts/geometry/geos/operations.js";
import { eroded } from "../../scripts/geometry/points/point-on-surface.js";
import { fromGeoJson } from "../../scripts/geometry/shape.js";
import { PROJECT } from "../fixtures/process.js";
import { Folder, ng911, repository, whole } from "../fixtures/repository.js";
import { polygon } from "../fixtures/shapes/drawing.js";
import { data, must, started } from "./data.js";

const ogrinfo = (...args: string[]) => execFileSync("ogrinfo", ["-ro", ...args], { encoding: "utf8" });

it("releases this repository's Virginia in files that system GDAL opens", async () => {
  const out = new Folder();
  await must(ng911("release", "--root", PROJECT, "--out", out.root, "--at", "2027-01-15"));
  const zip = out.path("VA_NG911_SERVICE_BOUNDARY_POLYGONS_202701.gdb.zip");
  const names = [
    "VA_PROVISIONING_BOUNDARY",
    "VA_PSAPS",
    ...["POLICE", "FIRE", "EMS"].map((service) => `VA_RESPONSE_AGENCY_${service}`),
  ];
  expect(ogrinfo("-q", zip).match(/VA_\w+/g)).toEqual(names);
  // GDAL 3.6's SQLite dialect cannot query a layer with a coded text field, but a GeoPackage is SQLite already.
  const copy = out.path("copy.gpkg");
  execFileSync("ogr2ogr", [copy, zip]);
  for (const name of names) {
    expect(ogrinfo("-so", zip, name)).toMatch(/Multi Polygon\nFeature Count: 132\n.*ID\["EPSG",3968\]\]/s);
    expect(ogrinfo("-so", "-al", out.path(`${name}_202701.geojson`))).toMatch(
      /Multi Polygon\nFeature Count: 132\n.*ID\["EPSG",4326\]\]/s,
    );
    const invalid = ogrinfo("-q", copy, "-sql", `select count(*) n from ${name} where not ST_IsValid(Shape)`);
    expect(invalid).toContain("n (Integer) = 0");
  }
  const fields = ogrinfo("-so", zip, "VA_PSAPS");
  for (const field of [
    "Source: String (75.0)",
    "DateUpdate: DateTime",
    "ES_NGUID: String (100.0)",
    "FCCID_PSAP: Integer",
  ]) {
    expect(fields).toContain(field);
  }
});

async function released(folder) {
  const out = new Folder();
  await must(folder.run("release", "--out", out.root, "--at", "2027-01-15"));
  return out;
}

it("writes New Mexico in files that system GDAL opens, with the NENA edition equal to NENA's template", async () => {
  const folder = await started("new-mexico", "NM", "--from", data("new-mexico/counties.geojson"));
  const routing = { ServiceURI: "sip:sos@psap.example", AVcard_URI: "https://psap.example/vcard", PSAP_zip: 87031 };
  for (const layer of ["psap", "police", "fire", "ems"])
    for (const { file } of folder.records(layer))
      folder.edit(file, ({ properties }) => Object.assign(properties, routing));
  const out = await released(folder);
  for (const name of Object.keys(out.snapshot()).filter((each) =>
    /\.(gpkg|geojson)$|(gdb|SHAPEFILES_\d+)\.zip$/.test(each),
  )) {
    const text = ogrinfo("-al", "-geom=NO", name.includes("SHAPEFILES") ? `/vsizip/${out.path(name)}` : out.path(name));
    if (/gdb|gpkg|SHAPEFILES|Psap/.test(name)) expect(text).toContain("Doña Ana County PSAP");
    if (/gdb|SHAPEFILES|Psap/.test(name)) expect(text).toMatch(/PSAP_zip \(Integer\) = 87031/);
  }
  const columns = (file, layer) => ogrinfo("-so", file, layer).match(/^(Geometry.*|FID Column.*|\w+: \w+ \(.*)$/gm);
  for (const layer of ["Provisioning", "Psap", "Police", "Fire", "Ems"].map((service) => `${service}Polygon`)) {
    expect(columns(out.path("NM_NENA_V3_202701.gpkg"), layer)).toEqual(
      columns(data("nena/NG911_GISDataModelTemplate_v3.0.gpkg"), layer),
    );
  }
});

it("gives Pennsylvania's layers their exact names", async () => {
  const out = await released(await started("pennsylvania", "DE"));
  expect(ogrinfo("-q", out.path("DE_NG911_BOUNDARIES_202701.gdb.zip")).match(/\w+(?= \(Multi)/g)).toEqual([
    "ProvisioningBoundary",
    "ESB_PSAP",
    "ESB_LAW",
    "ESB_FIRE",
    "ESB_EMS",
  ]);
});

const junction = () => {
  const part = (...corners) => whole(polygon([...corners, corners[0]]));
  const [a, b, t] = [
    [-80, 37],
    [-79.5, 37.2],
    [-79.8333333, 37.0666667],
  ];
  return repository({ a: part(a, b, [-80, 37.4]), b: part(a, [-80, 36.8], t), c: part(t, [-80, 36.8], b) });
};

it.each([
  ["New Mexico's counties", () => started("virginia", "NM", "--from", data("new-mexico/counties.geojson"))],
  ["a T-junction on a 50 km edge", junction],
])("leaves %s seamless in the projected plane", async (_, make) => {
  const zip = (await released(await make())).path("VA_NG911_SERVICE_BOUNDARY_POLYGONS_202701.gdb.zip");
  const { features } = JSON.parse(
    execFileSync("ogr2ogr", ["-f", "GeoJSON", "/vsistdout/", zip, "VA_PSAPS"], { encoding: "utf8", maxBuffer: 1e9 }),
  );
  const shapes = features.map(({ geometry }) => fromGeoJson(geometry));
  const overlaps = [...pairsOf(shapes)].flatMap(([a, b]) => intersection(a, b));
  const holes = union(shapes.flat()).flatMap(([, ...rings]) => rings.map((ring) => [ring]));
  expect(union(shapes.flat())).toHaveLength(1);
  expect([...overlaps, ...holes].filter((piece) => eroded([piece], 0.005).length > 0)).toEqual([]);
});
