// Other people's files, which this project does not carry, and where each comes from.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { PROJECT } from "../../fixtures/process.js";

const copies = (what: string, ...repositories: string[]) =>
  `${what}, from ${repositories.map((name) => `https://github.com/${name}`).join(" and ")}`;

/** By folder. */
const SOURCES = {
  "..": "the stewards' files that were rebuilt from public bug reports, and the placeholder cases, in cases/ beside the data folder",
  cambridge: copies("the City of Cambridge's districts and centerlines", "cambridgegis/cambridgegis_data"),
  civic: copies(
    "an Oklahoma MSAG and Vermont address points",
    "northrivergeo/ok_ng911_database",
    "JaredOSM/vermont-address-import",
  ),
  expected:
    "a CSV that you make with plain overlay in native GEOS, with a point in each gap and overlap wider than 0.10 m",
  fcc: copies("the FCC's Master PSAP Registry of February 2026", "daveybitcoins/NG911-Tracker"),
  fgdc: "the XML schema of FGDC-STD-001-1998 as one file, fgdc-std-001-1998.xsd, from https://www.fgdc.gov/metadata",
  geodatabases: copies("sample geodatabases", "ujr/LinqPad.FileGdb", "calvinmetcalf/fileGDB.js", "Toblerity/Fiona"),
  geojson: copies("valid and invalid GeoJSON examples", "chrieke/geojson-invalid-geometry"),
  lost: copies("RFC 5222, its schema and test requests", "rprinz08/lost-node", "tamu-edu/ng911-dev"),
  nena: copies("NENA's templates and schema", "NENA911/NG911GISDataModel"),
  "new-mexico": copies("the Census Bureau's counties", "NMWDI/pygeoapi_config"),
  pennsylvania: copies("the Census Bureau's tracts", "Aditya-gam/PRRP-Implementation"),
  philadelphia: copies("the City of Philadelphia's police districts", "CityOfPhiladelphia/phl-open-geodata"),
  tennessee: copies("North River Geographic's demonstration data", "northrivergeo/tn_ng911_data_model"),
  validity: copies("JTS's validity cases", "locationtech/jts"),
  virginia: copies(
    "the Census Bureau's counties and districts",
    "uva-bi-sdad/sdc.geographies",
    "unitedstates/districts",
  ),
  washington: copies("Washington's provisioning boundaries of 2022", "UWB-Biocomputing/Graphitti"),
};

/** A file's path. If the file is missing, this calls `skip`, or throws where NG911_REQUIRE_DATA forbids skipping. */
export function outsideFile(path: string, skip: (note: string) => void, env = process.env) {
  const source = SOURCES[path.split("/")[0]];
  if (!source) throw new Error(`Add the source of ${path} to test/system/outside-data/sources.ts.`);
  const file = join(resolve(PROJECT, env.NG911_DATA || "../shared/data"), path);
  if (existsSync(file)) return file;
  const note = `${file} is missing. Get ${source}. NG911_DATA names the folder that holds ${path}.`;
  if (env.NG911_REQUIRE_DATA) throw new Error(note);
  skip(`Skipped: ${note}`);
}
