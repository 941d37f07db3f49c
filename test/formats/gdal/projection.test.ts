import { expect, it } from "vitest";
import { crsFrom, toLonLat, transformed } from "../../../scripts/formats/gdal/projection.js";
import { GdalSession } from "../../../scripts/formats/gdal/session.js";
import { WGS84 } from "../../../scripts/formats/gis/raw-layer.js";

const at = (x: number, y: number) => [[[Float64Array.of(x, y)]]];
const lonLat = async (crs: string, x: number, y: number) => [...(await toLonLat("f", crs, at(x, y))).shapes[0][0][0]];
const near = (position: number[], digits = 8) => position.map((value) => expect.closeTo(value, digits));
const virginia = (datum: string, shift = "") =>
  `PROJCS["Virginia South",GEOGCS["GCS_${datum}",DATUM["D_${datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]${shift}],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",11482916.667],PARAMETER["False_Northing",3280833.333],PARAMETER["Central_Meridian",-78.5],PARAMETER["Standard_Parallel_1",37.9666666666667],PARAMETER["Standard_Parallel_2",36.7666666666667],PARAMETER["Latitude_Of_Origin",36.3333333333333],UNIT["Foot_US",0.304800609601219]]`;
const CORNER = [10992032.074131241, 3673590.1327102263] as const;

it.each(
  Object.entries({
    NAD83: "EPSG:2284",
    HARN: "EPSG:2925",
    NSRS2007: "EPSG:3688",
    "2011": "EPSG:6595",
    "HARN with heights": "EPSG:2925+6360",
    "an Esri code given as EPSG's": "EPSG:102747",
    "Esri's HARN": virginia("North_American_1983_HARN"),
    "Esri's CORS96": virginia("NAD_1983_CORS96"),
    "a stated shift": virginia("North_American_1983_HARN", ",TOWGS84[-0.991,1.9072,0.5129,0,0,0,0]"),
  }),
)("puts the same State Plane numbers in the same place, both ways: %s", async (_, crs) => {
  const { shapes, notes } = await toLonLat("f", crs, at(...CORNER));
  expect([...shapes[0][0][0]]).toEqual(near([-80.19, 37.4]));
  expect(notes).toEqual([expect.stringContaining("No realization of NAD83 is shifted")]);
  const [[[back]]] = await GdalSession.run(async (gdal) => transformed(gdal, at(-80.19, 37.4), WGS84, crs));
  expect([...back]).toEqual(near([...CORNER], 2));
});

it.each([
  ["EPSG:4152", -80.19, 37.4],
  ["EPSG:4957", -80.19, 37.4],
  ["EPSG:6318+5703", -80.19, 37.4],
  ["EPSG:4269", -157.8, 21.3],
  ["EPSG:6322", -157.8, 21.3],
  ["EPSG:4269", -176.6, 51.9],
])("leaves %s at %d, %d", async (crs, x, y) => expect(await lonLat(crs, x, y)).toEqual(near([x, y], 10)));

it("reads a county system that only Esri has a code for", async () => {
  expect(await lonLat(crsFrom("103734"), 495688.431, 176164.32)).toEqual(near([-93.4, 45], 6));
  await expect(lonLat("EPSG:199999", 1, 1)).rejects.toThrow('"EPSG:199999" is not known');
});

it("still shifts NAD27", async () => {
  expect((await lonLat("EPSG:4267", -80.19, 37.4))[0]).toBeGreaterThan(-80.1899);
});
