// The built tool on drive C:, the repository on drive D: or a share, and the same commands on Linux to compare with.

import { createHash } from "node:crypto";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { zipSync } from "fflate";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { ali, msag, point } from "../../civic/files.js";
import { saveAs } from "../../fixtures/gis.js";
import { collection, Folder, feature, ng911, repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { NOW, Windows } from "./wine.js";

const SHARE = "\\\\gis-server\\maps";
const REPOSITORY = "Límites del 911";
const SOURCES = "Datos de Peña";

const windows = new Windows();
beforeAll(() => windows.start());
afterAll(() => windows.stop());

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const district = (name: string, shape = WEST) => collection(feature(shape, { DsplayName: name }));
const digests = (folder: Folder) =>
  Object.entries(folder.snapshot()).map(([path, text]) => `${path} ${createHash("sha256").update(text).digest("hex")}`);

/** Runs a command in this process as the Windows machine does: in a folder, at its time, and with no Git. */
async function onLinux(folder: string, args: string[]) {
  const [home, clock] = [process.cwd(), vi.spyOn(Date, "now").mockReturnValue(Date.parse(NOW))];
  vi.stubEnv("PATH", "");
  process.chdir(folder);
  try {
    return await ng911(...args);
  } finally {
    process.chdir(home);
    vi.unstubAllEnvs();
    clock.mockRestore();
  }
}

/** Two copies of a folder: one is `top` on Windows, and the other is for Linux. */
function twins(top: string, ...contents: [path: string, from: Folder][]) {
  const [disk, linux] = [new Folder(), new Folder()];
  for (const copy of [disk, linux])
    for (const [path, from] of contents) cpSync(from.root, copy.path(path), { recursive: true });
  windows.mount(top, disk.root);

  /** Runs a command on both. They must say the same, apart from paths, and leave the same bytes. */
  const both = async (folder: string, ...args: string[]) => {
    const backward = args.map((arg) => arg.replaceAll("/", "\\"));
    const [actual, expected] = await Promise.all([
      windows.ng911(`${top}\\${folder}`, backward),
      onLinux(linux.path(folder), args),
    ]);
    const portable = ({ code, out, err }, root: string) => ({
      code,
      said: (out + err).replaceAll(root, "").replace(/\\+/g, "/"),
    });
    expect(portable(actual, top)).toEqual(portable(expected, linux.root));
    expect(digests(disk)).toEqual(digests(linux));
    return actual;
  };
  return { disk, linux, both };
}

/** A district in each format, side by side, with the file to import and its shape. */
async function everyFormat() {
  const sources = new Folder();
  const files: [file: string, shape: typeof WEST][] = [];
  const next = (file: string) => {
    const shape = box(100 * files.length, 0, 100 * files.length + 100, 1000);
    files.push([file, shape]);
    return shape;
  };
  const save = async (driver: string, file: string, ...options: string[]) => {
    const saved = await saveAs(driver, { fire: district(file, next(file)) }, "-t_srs", "EPSG:2284", ...options);
    const name = (path: string) => path.replace(/^data/, file.split(".")[0]);
    const parts = Object.keys(saved.snapshot()).map((path) => [name(path), readFileSync(saved.path(path))] as const);
    if (file.endsWith(".zip")) sources.write(file, zipSync(Object.fromEntries(parts)));
    else for (const [path, bytes] of parts) sources.write(path, bytes);
  };
  const kml = (file: string) =>
    crlf(`<kml xmlns="http://www.opengis.net/kml/2.2">\n<Placemark>
      <ExtendedData><Data name="DsplayName"><value>${file}</value></Data></ExtendedData><Polygon><outerBoundaryIs>
      <LinearRing><coordinates>\n${next(file).coordinates[0].join("\n")}\n</coordinates></LinearRing>
      </outerBoundaryIs></Polygon></Placemark>\n</kml>`);

  await save("ESRI Shapefile", "Año 1.shp", "-lco", "ENCODING=UTF-8");
  await save("GPKG", "Año 2.gpkg");
  await save("OpenFileGDB", "Año 3.gdb");
  await save("OpenFileGDB", "Año 4.gdb.zip");
  await save("ESRI Shapefile", "Año 5.zip", "-lco", "ENCODING=UTF-8");
  sources.write("Año 6.kml", kml("Año 6.kml"));
  sources.write("Año 7.kmz", zipSync({ "doc.kml": Buffer.from(kml("Año 7.kmz")) }));
  const geojson = JSON.stringify(district("Año 8.geojson", next("Año 8.geojson")), null, 1);
  sources.write("Año 8.geojson", `\uFEFF${crlf(geojson)}`);
  const rings = next("Año 9.json").coordinates.map((ring) => ring.toReversed());
  sources.write("Año 9.json", {
    geometryType: "esriGeometryPolygon",
    spatialReference: { wkid: 4326 },
    fields: [{ name: "DsplayName", type: "esriFieldTypeString" }],
    features: [{ attributes: { DsplayName: "Año 9.json" }, geometry: { rings } }],
  });
  return { sources, files };
}

it("starts a repository on another drive, with no Git", async () => {
  const { disk, both } = twins("D:");
  const flags = ["--profile", "virginia", "--state", "DE", "--coordinator", "@coordinator"];
  const { code, out } = await both("", "init", REPOSITORY, ...flags);
  expect({ code, out }).toEqual({
    code: 0,
    out: expect.stringContaining(`Started D:\\${REPOSITORY} with 3 providers`),
  });
  expect(out).toContain("Git is not installed");
  expect(disk.json(`${REPOSITORY}/boundaries/kent/provider.json`).name).toBe("Kent County");
  expect((await both(`${REPOSITORY}/boundaries/kent`, "check")).out).toContain("No errors in 15 records");
  expect(await both(REPOSITORY, "check", "--base", "main")).toMatchObject({
    code: 2,
    err: expect.stringContaining("Git is not installed"),
  });
});

it("imports each format, and changes no source", async () => {
  const { sources, files } = await everyFormat();
  const { disk, linux, both } = twins("D:", [REPOSITORY, await repository({ west: whole(WEST) })], [SOURCES, sources]);
  for (const [file] of files) {
    const run = await both(REPOSITORY, "import", `../${SOURCES}/${file}`, "--provider", "west", "--layer", "fire");
    expect(run, `${file}: ${run.err}`).toMatchObject({ code: 0, out: expect.stringContaining("1 added") });
    // Or the next import would look for the layer that this one remembers.
    for (const copy of [disk, linux]) rmSync(copy.path(`${REPOSITORY}/boundaries/west/import.json`), { force: true });
  }
  const written = disk.snapshot();
  const records = Object.keys(written).filter((path) => path.includes("/west/fire/"));
  expect(records.map(disk.json)).toMatchObject(
    files.map(([DsplayName, geometry]) => ({ properties: { DsplayName }, geometry })),
  );
  const left = Object.entries(written).filter(([path]) => path.startsWith(SOURCES));
  expect(left).toEqual(Object.entries(sources.snapshot()).map(([path, text]) => [`${SOURCES}/${path}`, text]));
});

it("checks, formats, maps, releases, routes and syncs on a network share, from files with CRLF", async () => {
  const original = await repository({ west: whole(WEST), east: whole(EAST) });
  const [checkedOut, sources] = [new Folder(), await saveAs("GPKG", { points: collection(point(1, "PEÑA")) })];
  for (const [path, text] of Object.entries(original.snapshot())) checkedOut.write(path, crlf(text));
  checkedOut.write(".git/HEAD", "ref: refs/heads/main\n");
  sources.write("calls.csv", crlf(`lon,lat\n${at(500, 500)}\n${at(1500, 500)}\n`));
  sources.write("msag.csv", crlf(msag("1,99,B,PEÑA,ADA,7")));
  sources.write("ali.csv", crlf(ali("1,PEÑA,ADA,7", "3,PEÑA,ADA,7")));
  const { disk, both } = twins(SHARE, [REPOSITORY, checkedOut], [SOURCES, sources]);
  const run = (...args: string[]) => both(REPOSITORY, ...args);
  const json = async (...args: string[]) => JSON.parse((await run(...args, "--format", "json")).out);
  const record = "boundaries/west/psap/1.geojson";

  expect((await json("check")).findings.map(({ rule }) => rule)).toEqual(Array(4).fill("format"));
  await run("fmt");
  expect(disk.text(`${REPOSITORY}/${record}`)).toBe(original.text(record));
  await run("map", "--out", "../Mapa del año.html");
  expect(disk.text("Mapa del año.html")).toContain("West County");
  expect((await run("release")).err).toContain("The tags of this clone cannot be read (Git is not installed");
  expect(disk.json(`${REPOSITORY}/release/manifest.json`)).toMatchObject({ tag: "202603", counts: { psap: 2 } });
  const routed = await run("route", "--points", `../${SOURCES}/calls.csv`, "--layer", "psap", "--format", "csv");
  expect(routed.out).toMatch(/sip:sos@psap\.west\.example.*\n.*sip:sos@psap\.east\.example/s);
  const inputs = Object.entries({ addresses: "data.gpkg", msag: "msag.csv", ali: "ali.csv" });
  const flags = inputs.flatMap(([role, file]) => [`--${role}`, `../${SOURCES}/${file}`]);
  const { findings } = await json("sync", "--provider", "west", ...flags);
  expect(findings.filter(({ message }) => message.includes("3 PEÑA"))).toHaveLength(1);
  expect(await run("map", "--out", "Boundaries/west/provider.json")).toMatchObject({ code: 2 });
});

it("imports a source that another program shares, and names one that it does not", async () => {
  const [folder, sources] = [await repository({ west: whole(WEST) }), await saveAs("GPKG", { fire: district("Peña") })];
  windows.mount("D:", folder.root);
  windows.mount(SHARE, sources.root);
  const source = `${SHARE}\\data.gpkg`;
  const run = () => windows.ng911("D:\\", ["import", source, "--provider", "west", "--layer", "fire"]);
  const before = [folder.snapshot(), sources.snapshot()];

  expect(await windows.whileHeld(source, "nothing", run)).toMatchObject({
    code: 2,
    err: expect.stringMatching(/data\.gpkg.*another program has it open/),
  });
  expect([folder.snapshot(), sources.snapshot()]).toEqual(before);
  expect(await windows.whileHeld(source, "read", run)).toMatchObject({ code: 0 });
  expect(folder.records("fire")).toMatchObject([{ properties: { DsplayName: "Peña" }, geometry: WEST }]);
  expect(await windows.whileHeld(source, "everything", run)).toMatchObject({
    code: 0,
    out: expect.stringContaining("1 unchanged"),
  });
  expect(sources.snapshot()).toEqual(before[1]);
});

it.each([
  ["ESRI Shapefile", "data.shp", "data.prj"],
  ["OpenFileGDB", "data.gdb", "data.gdb\\a00000009.gdbtable"],
])("refuses a %s when one of its files is locked", async (driver, source, part) => {
  const [folder, sources] = [await repository({ west: whole(WEST) }), await saveAs(driver, { fire: district("Ada") })];
  windows.mount("D:", folder.root);
  windows.mount(SHARE, sources.root);
  const before = folder.snapshot();
  const run = () => windows.ng911("D:\\", ["import", `${SHARE}\\${source}`, "--provider", "west", "--layer", "fire"]);
  expect(await windows.whileHeld(`${SHARE}\\${part}`, "nothing", run)).toMatchObject({
    code: 2,
    err: expect.stringMatching(/another program has it open\s+Close it in/),
  });
  expect(folder.snapshot()).toEqual(before);
});

it("writes nothing while a record or an output is held open, and all of it afterward", async () => {
  const folder = await repository({ west: whole(WEST) });
  const formatted = folder.snapshot();
  for (const layer of ["provisioning", "psap"]) folder.edit(`boundaries/west/${layer}/1.geojson`, () => {});
  folder.write("map.html", "the old map");
  windows.mount("D:", folder.root);
  const before = folder.snapshot();
  const run = (command: string) => () => windows.ng911("D:\\", [command]);
  // The other record comes first, and so has to be put back.
  const record = "D:\\boundaries\\west\\psap\\1.geojson";

  for (const [file, command] of [
    [record, "fmt"],
    ["D:\\map.html", "map"],
  ]) {
    const { code, err } = await windows.whileHeld(file, "read", run(command));
    expect(code).toBe(2);
    expect(err).toContain(`${file} cannot be written`);
    expect(err).toContain("Nothing was changed. Close any program that has it open");
    expect(folder.snapshot()).toEqual(before);
  }
  expect(await windows.whileHeld(record, "nothing", run("check"))).toMatchObject({
    code: 1,
    out: expect.stringContaining("it cannot be read: another program has it open"),
  });
  expect((await run("fmt")()).code).toBe(0);
  expect(folder.snapshot()).toEqual({ ...formatted, "map.html": "the old map" });
});
