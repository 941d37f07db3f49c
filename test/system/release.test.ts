import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { PROJECT } from "../fixtures/process.js";
import { Folder, ng911 } from "../fixtures/repository.js";
import { must } from "./data.js";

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
  for (const name of names) {
    expect(ogrinfo("-so", zip, name)).toMatch(/Multi Polygon\nFeature Count: 132\n.*ID\["EPSG",3968\]\]/s);
    expect(ogrinfo("-so", "-al", out.path(`${name}_202701.geojson`))).toMatch(
      /Multi Polygon\nFeature Count: 132\n.*ID\["EPSG",4326\]\]/s,
    );
    const invalid = ogrinfo(
      "-q",
      zip,
      "-dialect",
      "sqlite",
      "-sql",
      `select count(*) n from ${name} where not ST_IsValid(Shape)`,
    );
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
