import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { zipSync } from "fflate";
import { describe, expect, it, onTestFinished } from "vitest";
import { openDataset } from "../../../scripts/area/open.js";
import { GdalSession } from "../../../scripts/formats/gdal/session.js";
import { readLayer } from "../../../scripts/formats/gis/layers.js";
import { saveAs } from "../../fixtures/gis.js";
import { collection, Folder, feature } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";
import { inWalMode, journalOf, walOf } from "../../fixtures/sqlite-logs.js";
import { FLAGS, LEFT, STATIONS, start } from "../../fixtures/stations.js";

type Files = Record<string, Uint8Array>;

const BEATS = collection(feature(WEST, { STATION: "Sheriff" }));
const json = (content: unknown) => Buffer.from(JSON.stringify(content));
const JUNK = Buffer.from("\0\x05\x16\x07 not what its name says");

async function saved(driver: string, layers: Record<string, unknown>, name = "data"): Promise<Files> {
  const files = Object.entries((await saveAs(driver, layers)).snapshot());
  return Object.fromEntries(files.map(([path, text]) => [path.replace("data", name), Buffer.from(text, "latin1")]));
}
const shapefile = (name: string, content: unknown = STATIONS) => saved("ESRI Shapefile", { layer: content }, name);

function inFolder(files: Files): string {
  const folder = new Folder();
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder.root;
}
const inZip = (files: Files): string => new Folder().write("data.zip", zipSync(files));
const PACKINGS = Object.entries({ folder: inFolder, zip: inZip });

const stationsIn = async (path: string) =>
  (await readLayer(path, "polygon", {})).features.map(
    (each) => (each as (typeof BEATS.features)[0]).properties.STATION,
  );

describe("a GeoPackage that another program has open", () => {
  const versions = async () =>
    [await saved("GPKG", { fire: BEATS }), await saved("GPKG", { fire: STATIONS })].map((files) => files["data.gpkg"]);
  const STATES: [string, (old: Uint8Array, edited: Uint8Array) => Files, number][] = [
    [
      "saved edits",
      (old, edited) => ({ "a.gpkg": inWalMode(old), "a.gpkg-wal": walOf(edited), "a.gpkg-shm": JUNK }),
      2,
    ],
    ["unsaved edits", (old, edited) => ({ "a.gpkg": inWalMode(old), "a.gpkg-wal": walOf(edited, false) }), 1],
    ["no log", (old) => ({ "a.gpkg": inWalMode(old) }), 1],
    ["an edit that was cut off", (old, edited) => ({ "a.gpkg": edited, "a.gpkg-journal": journalOf(old) }), 1],
  ];

  it.each(STATES)("with %s is read as it was last saved, and left alone", async (_, filesOf, features) => {
    const files = filesOf(...((await versions()) as [Uint8Array, Uint8Array]));
    const root = inFolder(files);
    const state = () =>
      readdirSync(root).map((name) => [
        name,
        statSync(`${root}/${name}`).mtimeMs,
        readFileSync(`${root}/${name}`, "hex"),
      ]);
    chmodSync(root, 0o555);
    onTestFinished(() => chmodSync(root, 0o755));
    const before = [statSync(root).mtimeMs, state()];
    for (const path of [`${root}/a.gpkg`, root, inZip(files)]) expect(await stationsIn(path)).toHaveLength(features);
    expect([statSync(root).mtimeMs, state()]).toEqual(before);
  });

  it.skipIf(process.platform === "win32")("has its log found through a link", async () => {
    const [old, edited] = await versions();
    const [root, other] = [inFolder({ "a.gpkg": inWalMode(old), "a.gpkg-wal": walOf(edited) }), new Folder()];
    symlinkSync(`${root}/a.gpkg`, other.path("b.gpkg"));
    symlinkSync(other.root, other.path("loop"));
    expect(await stationsIn(other.root)).toHaveLength(2);
  });

  it("is refused if it is saved while it is being read", async () => {
    const path = new Folder().write("a.gpkg", "one");
    const read = GdalSession.run(async (gdal) => {
      gdal.link("a.gpkg", path);
      writeFileSync(path, "another");
    });
    await expect(read).rejects.toThrow("a.gpkg changed while it was being read");
  });
});

describe.each(PACKINGS)("in a %s", (_, pack) => {
  const imported = async (files: Files) => (await start()).run("import", pack(files), ...FLAGS);

  it("resource forks, notes and other archives do not hide the only layer", async () => {
    const odd = { "__MACOSX/._a.shp": JUNK, "._a.shp": JUNK, "a.pdf": JUNK, "about.json": json({}), "old.zip": JUNK };
    const { code, out } = await imported({ ...(await shapefile("a")), ...odd });
    expect([code, out]).toEqual([0, expect.stringContaining('Read the layer "a": 2 features')]);
    expect(out).toContain("Passed over what could not be read: old.zip.");
  });

  it.each(["b.gpkg", "b.kml", "b.shp", "b.geojson", "b.gdb/a00000001.gdbtable", "b.gdb/a00000009.gdbtable"])(
    "a damaged %s is passed over, aloud, only if another has the wanted name",
    async (name) => {
      const fire = await imported({ "fire.geojson": json(STATIONS), [name]: JUNK });
      expect(fire).toMatchObject({ code: 0, out: expect.stringContaining("could not be read: b.") });
      const doubt = await imported({ "a.geojson": json(STATIONS), [name]: JUNK });
      expect(doubt).toMatchObject({ code: 2, err: expect.stringContaining("b (cannot be read)") });
    },
  );

  it.each(["fire.gpkg", "fire.shx", "fire.zip", "fire.7z", "fire.mdb", "fire.json"])(
    "no layer is taken for %s",
    async (name) => {
      const { code, err } = await imported({ "beats.geojson": json(BEATS), [name]: JUNK });
      expect([code, err]).toEqual([2, expect.stringContaining("fire.")]);
      expect(err).not.toMatch(/\.cpp|\/input/);
    },
  );

  it("a shapefile of lines that lacks a part is no rival", async () => {
    const roads = await shapefile(
      "roads",
      collection(feature({ type: "LineString", coordinates: WEST.coordinates[0] })),
    );
    expect((await imported({ "a.geojson": json(STATIONS), "roads.shp": roads["roads.shp"] })).code).toBe(0);
  });

  it.each([0, -20])("a .dbf that is cut off at byte %i is refused", async (end) => {
    const files = await shapefile("a");
    const { code, err } = await imported({ ...files, "a.dbf": files["a.dbf"].subarray(0, end) });
    expect([code, err]).toEqual([2, expect.stringContaining(".dbf is cut short")]);
  });

  it("GIS data in a .json file counts", async () => {
    const { out } = await imported({ ...(await shapefile("beats", BEATS)), "fire.json": json(STATIONS) });
    expect(out).toContain('Read the layer "fire"');
  });

  it("an archive that is all there is gets opened", async () => {
    expect((await imported({ "inner.zip": zipSync(await shapefile("a")), "about.json": json({}) })).out).toContain(
      "2 added",
    );
  });

  it("neither of two layers with one name is taken, unless they are one dataset in two formats", async () => {
    const twins = await imported({ "2025/fire.geojson": json(BEATS), "2026/fire.geojson": json(STATIONS) });
    expect(twins).toMatchObject({ code: 2, err: expect.stringContaining("2026/fire.geojson/fire (2)") });
    expect((await imported({ ...(await shapefile("fire")), "fire.geojson": json(STATIONS) })).code).toBe(0);
  });

  it("a geodatabase's lock files are ignored", async () => {
    const files = { ...(await saved("OpenFileGDB", { fire: STATIONS })), "data.gdb/_gdb.PC.1.2.sr.lock": JUNK };
    expect((await imported(files)).code).toBe(0);
  });
});

it.each(["gdb", "a00000009.gdbtable"])("a geodatabase's file %s stands for its folder", async (name) => {
  const root = inFolder(await saved("OpenFileGDB", { fire: STATIONS }));
  expect(await stationsIn(`${root}/data.gdb/${name}`)).toHaveLength(2);
});

it("says to unpack an archive that is not a zip", async () => {
  expect((await (await start()).run("import", new Folder().write("a.7z", JUNK), ...FLAGS)).err).toContain("Unpack it");
});

describe("a zip", () => {
  async function written(members: [string, Uint8Array, object?][]): Promise<string> {
    const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
    for (const [name, content, options] of members)
      await writer.add(name, new Uint8ArrayReader(Uint8Array.from(content)), options);
    return new Folder().write("data.zip", await writer.close());
  }
  const fire = async (path: string) => readLayer(path, "polygon", { usualNames: [/fire/] });

  it("is read with Deflate64's long matches", async () => {
    const text = Buffer.from(`${JSON.stringify(BEATS)} `);
    // One block of fixed codes: the text, then its last byte 1,003 times more by code 285, which Deflate reads as 258.
    const code = (value: number, bits: number) => value.toString(2).padStart(bits, "0");
    const extra = [...code(1000, 16)].reverse().join("");
    const bits = `110${[...text].map((byte) => code(0x30 + byte, 8)).join("")}11000101${extra}000000000000`;
    const packed = bits.match(/.{1,8}/g).map((byte) => Number.parseInt([...byte].reverse().join(""), 2));
    const whole = Buffer.concat([text, Buffer.alloc(1003, " ")]);
    const crc32 = Buffer.from(zipSync({ a: whole })).readUInt32LE(14);
    const options = { passThrough: true, compressionMethod: 9, uncompressedSize: whole.length, crc32 };
    expect(await stationsIn(await written([["a.geojson", Uint8Array.from(packed), options]]))).toEqual(["Sheriff"]);
  });

  it("is read as Zip64, and with names in the DOS code page or unmarked UTF-8", async () => {
    for (const name of [Buffer.from("Do\xa4a.geojson", "latin1"), Buffer.from("Doña.geojson")]) {
      const options = { zip64: true, useUnicodeFileNames: false, encodeText: (text) => (text ? name : undefined) };
      expect((await fire(await written([["a.geojson", json(STATIONS), options]]))).name).toBe("Doña");
    }
  });

  it.each([
    ["needs a password", { password: "secret" }],
    ["is damaged", { passThrough: true, compressionMethod: 0, uncompressedSize: json(BEATS).length, crc32: 1 }],
    ["is compressed by a method", { passThrough: true, compressionMethod: 14, uncompressedSize: 9, crc32: 1 }],
  ])("with a member that %s is refused only if that member is wanted", async (cause, options) => {
    const zip = (good: string, bad: string) =>
      written([
        [good, json(STATIONS)],
        [bad, json(BEATS), options],
      ]);
    expect((await fire(await zip("fire.geojson", "b.geojson"))).features).toHaveLength(2);
    await expect(fire(await zip("b.geojson", "fire.geojson"))).rejects.toThrow(`fire.geojson ${cause}`);
  });

  it("with two different files of one name is refused", async () => {
    const path = inZip({ "a/b.geojson": json(STATIONS), "a\\b.geojson": json(BEATS) });
    await expect(fire(path)).rejects.toThrow("in the archive twice");
  });
});

describe("the layer of the last import", () => {
  const layers = (content: Record<string, unknown>) =>
    inZip(Object.fromEntries(Object.entries(content).map(([name, each]) => [`${name}.geojson`, json(each)])));
  async function importedFrom(first: Record<string, unknown>, ...flags: string[]) {
    const folder = await start();
    expect((await folder.run("import", layers(first), ...FLAGS, ...flags)).code).toBe(0);
    return folder;
  }

  it.each<[string, Record<string, unknown>, string[]]>([
    ["named", { FireDistricts: STATIONS, PoliceBeats: BEATS }, ["--source-layer", "FireDistricts"]],
    ["guessed", { FireDistricts: STATIONS, PoliceBeats: BEATS }, []],
    ["the only one", { FireDistricts: STATIONS }, []],
  ])("is never replaced by another, if it was %s", async (_, first, flags) => {
    const folder = await importedFrom(first, ...flags);
    const before = folder.snapshot();
    for (const next of [
      layers({ Parcels: BEATS }),
      layers({ FirePolygon: BEATS, Parcels: BEATS }),
      layers({ FireDistricts_2019: BEATS }),
      layers({ FireDistricts: collection(), FireZones: BEATS }),
      layers({ FireDistricts: "damaged", FireZones: BEATS }),
      new Folder().write("PoliceBeats.geojson", BEATS),
    ]) {
      expect((await folder.run("import", next, ...FLAGS, "--replace")).code).toBe(2);
    }
    const all = FLAGS.map((flag) => (flag === "fire" ? "all" : flag));
    expect((await folder.run("import", layers({ Fire: BEATS }), ...all)).err).toContain('"FireDistricts"');
    expect(folder.snapshot()).toEqual(before);
    const renamed = layers({ Zones: STATIONS, Parcels: BEATS });
    expect((await folder.run("import", renamed, ...FLAGS, "--source-layer", "Zones")).code).toBe(0);
    expect((await folder.run("import", renamed, ...FLAGS)).out).toContain('Read the layer "Zones"');
  });

  it.each([
    ["fire_2026_11", "fire_2026_12", 0],
    ["Zones 12-2026", "Zones 1-2027", 0],
    ["Zones_Nov2026", "Zones_December_2026", 0],
    ["fire_2026_11", "fire_2026_10", 2],
    ["fire_2026_11", "law_2026_12", 2],
    ["Zone1", "Zone2", 2],
  ])("%s, followed by %s, exits with %i", async (first, next, code) => {
    const folder = await importedFrom({ [first]: STATIONS });
    expect((await folder.run("import", layers({ [next]: STATIONS }), ...FLAGS)).code).toBe(code);
  });

  it("never goes back to an earlier date, and points out a later one", async () => {
    const folder = await importedFrom({ zones_2026_11: STATIONS });
    await folder.run("import", layers({ zones_2026_12: STATIONS }), ...FLAGS);
    const all = layers({ zones_2026_11: BEATS, zones_2026_12: STATIONS, zones_2027_01: BEATS });
    const { out } = await folder.run("import", all, ...FLAGS);
    expect(out).toContain('Read the layer "zones_2026_12"');
    expect(out).toContain("It also has zones_2027_01, which may be newer");
  });

  it("gives way to a file that is one layer, and to a release", async () => {
    const folder = await importedFrom({ FireDistricts: STATIONS });
    const { layers: own } = (await openDataset(folder.root)).config.profile;
    const release = layers({ [own.get("fire").name]: STATIONS, [own.get("police").name]: BEATS });
    for (const next of [new Folder().write("edits.geojson", STATIONS), release])
      expect((await folder.run("import", next, ...FLAGS)).code).toBe(0);
  });

  it("is kept for a GeoPackage that is named after it", async () => {
    const folder = await start();
    const run = async (content) => folder.run("import", (await saveAs("GPKG", content)).path("data.gpkg"), ...FLAGS);
    expect([(await run({ data: STATIONS })).code, (await run({ Parcels: BEATS })).code]).toEqual([0, 2]);
  });

  it("is not taken to be one named for another service, when none is remembered", async () => {
    const folder = await start();
    await folder.run("import", new Folder().write("a.geojson", STATIONS), ...FLAGS);
    expect((await folder.run("import", layers({ PoliceBeats: BEATS }), ...FLAGS)).err).toContain("not the fire layer");
  });

  it("is not taken to be a stranger, after a file that is one layer and a layer with a standard name", async () => {
    const folder = await start();
    for (const file of [new Folder().write("a.geojson", STATIONS), layers({ FirePolygon: STATIONS })])
      expect((await folder.run("import", file, ...FLAGS)).code).toBe(0);
    const before = folder.snapshot();
    for (const flags of [[], ["--replace"]]) {
      const { code, err } = await folder.run("import", layers({ Parcels: BEATS }), ...FLAGS, ...flags);
      expect([code, err]).toEqual([2, expect.stringContaining("--source-layer: Parcels (1)")]);
    }
    expect(folder.snapshot()).toEqual(before);
    expect((await folder.run("import", layers({ Zones: STATIONS }), ...FLAGS)).out).toContain("2 unchanged");
  });

  it("is named by a KMZ that is one layer, as by a KML", async () => {
    const folder = await start();
    await folder.run("import", new Folder().write("a.geojson", STATIONS), ...FLAGS);
    const ring = `<LinearRing><coordinates>${LEFT.coordinates[0].join(" ")}</coordinates></LinearRing>`;
    const kml = `<kml><Placemark><Polygon><outerBoundaryIs>${ring}</outerBoundaryIs></Polygon></Placemark></kml>`;
    const kmz = new Folder().write("Zones.kmz", zipSync({ "doc.kml": Buffer.from(kml) }));
    const { code, err } = await folder.run("import", kmz, "--layer", "fire", "--provider", "a", "--forget");
    expect(code, err).toBe(0);
  });

  it("is known by its extent, when the records have no names", async () => {
    const folder = await start();
    const run = async (shape) => {
      const file = layers({ Limits: collection(feature(shape, {})) });
      return (await folder.run("import", file, "--layer", "provisioning", "--provider", "a", "--dry-run")).code;
    };
    expect([await run(LEFT), await run(WEST)]).toEqual([2, 0]);
  });

  it("is chosen again with --provider-field", async () => {
    const folder = await start();
    const owned = (name: string) => collection(feature(WEST, { DsplayName: name, owner: "a" }));
    const file = layers({ Zones: owned("Station 1"), FireHydrantAreas: owned("Hydrant") });
    const run = (...flags: string[]) => folder.run("import", file, "--provider-field", "owner", ...flags);
    await run("--layer", "fire", "--source-layer", "Zones");
    for (const layer of ["fire", "all"]) expect((await run("--layer", layer)).out).toContain('Read the layer "Zones"');
  });
});

it("route says which layer of addresses it read", async () => {
  const point = feature({ type: "Point", coordinates: WEST.coordinates[0][0] }, { Add_Number: 1, St_Name: "Main" });
  const addresses = inZip({ "points.geojson": json(collection(point)) });
  const { err } = await (await start()).run("route", "--address", "1 Main", "--addresses", addresses);
  expect(err).toContain('Read the layer "points": 1 feature.');
});
