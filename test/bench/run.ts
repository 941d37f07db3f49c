// `npm run bench` times whole processes on data made from a seed. Name sections to run only those.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { seeded } from "../fixtures/random.js";
import { lattice } from "../fixtures/shapes/lattice.js";
import { shaken } from "../fixtures/shapes/shake.js";
import { writeCivic } from "./civic.js";
import { measureMap } from "./map.js";
import { mapshaper, nativeEditions, nativeGeos, ng911BeforeBackdrop } from "./peers.js";
import { measureServe } from "./serve.js";
import { writeState } from "./state.js";
import { here, inTurn, ng911, node, once, target } from "./timing.js";

const scratch = mkdtempSync(join(tmpdir(), "ng911-bench-"));
const check = (root: string, ...flags: string[]) => ng911("check", "--root", root, ...flags);

const outsideFile = (...path: string[]) => join(process.env.NG911_DATA ?? here("../../../shared/data"), ...path);

function state(name: string, options = {}) {
  const root = join(scratch, name);
  if (!existsSync(root)) {
    const { files, vertices } = writeState(root, options);
    console.log(`  (${name}: ${files} files, ${vertices} vertices)`);
  }
  return root;
}

function emptyRepository(name: string, code: string) {
  const root = join(scratch, name);
  rmSync(root, { recursive: true, force: true });
  once(ng911("init", root, "--profile", "nena-3", "--state", code, "--coordinator", "coordinator", "--empty"));
  const config = join(root, "ng911.config.json");
  writeFileSync(config, JSON.stringify({ ...JSON.parse(readFileSync(config, "utf8")), requiredLayers: [] }));
  return root;
}

const SECTIONS = {
  clean() {
    const root = state("state");
    const [floor, ours, peer] = inTurn(7, {
      "read and JSON.parse (the floor)": node(here("floor.mjs"), root),
      check: check(root),
      "mapshaper -clean": mapshaper(root),
    });
    const [geos] = inTurn(3, { "plain overlay in native GEOS": nativeGeos(root) });
    target("check / floor", ours.seconds / floor.seconds, 2);
    target("check / mapshaper", ours.seconds / peer.seconds, 0.5);
    target("check / native GEOS", ours.seconds / geos.seconds, 0.1);
    target("check's MB", ours.megabytes, 300);
    const small = state("small", { columns: 3, rows: 3 });
    inTurn(3, {
      "Turf's overlaps alone, on 9 providers": node(here("turf.mjs"), small),
      "check, on 9 providers": check(small),
    });
  },
  defects() {
    const root = state("faulty", { defects: true });
    const [ours, peer] = inTurn(5, {
      "check, with defects in every provider": { command: check(root), code: 1 },
      "mapshaper -clean": mapshaper(root),
    });
    target("check / mapshaper", ours.seconds / peer.seconds, 1);
  },
  washington() {
    const file = outsideFile("washington", "provisioning.gpkg");
    if (!existsSync(file)) return target("check / native GEOS", Number.NaN, 0.5);
    const root = emptyRepository("washington", "WA");
    once(
      ng911(
        "import",
        file,
        "--root",
        root,
        "--layer",
        "provisioning",
        "--provider-field",
        "DiscrpAgID",
        "--set",
        "Expire=",
      ),
    );
    const copy = join(scratch, "washington-snapped");
    const fresh = () => cpSync(root, copy, { recursive: true });
    const [ours, geos, peer, snap] = inTurn(7, {
      check: { command: check(root), code: 1 },
      "plain overlay in native GEOS": nativeGeos(root),
      "mapshaper -clean": mapshaper(root),
      "snap --all --within 30": { command: ng911("snap", "--all", "--within", "30", "--root", copy), before: fresh },
    });
    target("check / native GEOS", ours.seconds / geos.seconds, 0.5);
    target("check / mapshaper", ours.seconds / peer.seconds, 0.5);
    target("snap / mapshaper", snap.seconds / peer.seconds, 2);
    target("snap's MB", snap.megabytes, 500);
  },
  fit() {
    const [root, copy] = [state("state"), join(scratch, "fitted")];
    const [record] = readdirSync(join(root, "boundaries", "county-66", "provisioning"));
    const { geometry } = JSON.parse(
      readFileSync(join(root, "boundaries", "county-66", "provisioning", record), "utf8"),
    );
    const file = join(scratch, "county.geojson");
    writeFileSync(file, JSON.stringify(shaken(geometry, seeded(5), 1e-5)));
    const importing = (mode: string) => ({
      command: ng911(
        "import",
        file,
        "--root",
        copy,
        "--layer",
        "provisioning",
        "--provider",
        "county-66",
        "--fit",
        mode,
        "--within",
        "5",
      ),
      before() {
        rmSync(copy, { recursive: true, force: true });
        cpSync(root, copy, { recursive: true });
      },
    });
    const results = inTurn(3, {
      "a county's import, --fit self": importing("self"),
      "--fit neighbors": importing("neighbors"),
    });
    target("seconds", Math.max(...results.map(({ seconds }) => seconds)), 5);
  },
  backdrop() {
    const file = outsideFile("virginia", "counties-2020.geojson");
    const earlier = existsSync(file) ? ng911BeforeBackdrop(join(scratch, "earlier")) : undefined;
    if (!earlier) return target("check / 0.1.0", Number.NaN, 3);
    const random = seeded(1);
    const { features } = JSON.parse(readFileSync(file, "utf8"));
    const shuffled = features.map((feature) => ({ feature, key: random() })).sort((a, b) => a.key - b.key);
    const half = join(scratch, "half.geojson");
    const chosen = shuffled.slice(0, features.length >> 1).map(({ feature }) => feature);
    writeFileSync(half, JSON.stringify({ type: "FeatureCollection", features: chosen }));

    const tools = { "this version": ng911, "0.1.0": earlier };
    const rootOf = (name: string) => join(scratch, `virginia ${name}`);
    const compare = (what: string, most: number, ...args: string[]) => {
      const cases = Object.entries(tools).map(([name, run]) => [
        `${what}, ${name}`,
        run(...args, "--root", rootOf(name)),
      ]);
      const [ours, theirs] = inTurn(11, Object.fromEntries(cases));
      target(`${what} / 0.1.0`, ours.seconds / theirs.seconds, most);
    };
    const route = ["route", "--lat", "37.5", "--lon", "-78"];
    for (const [name, run] of Object.entries(tools))
      once(run("init", rootOf(name), "--profile", "virginia", "--state", "VA", "--coordinator", "coordinator"));
    // A tenth is within the noise.
    compare("route, no real line", 1.1, ...route);
    for (const [name, run] of Object.entries(tools))
      once(run("import", half, "--layer", "provisioning", "--provider-field", "geoid", "--root", rootOf(name)));
    compare("check, half real", 3, "check");
    compare("route, half real", 3, ...route);
  },
  national() {
    const root = state("national", { columns: 40, rows: 36 });
    const git = (...args: string[]) =>
      execFileSync(
        "git",
        ["-c", "user.name=Placeholder", "-c", "user.email=placeholder@example.invalid", "-c", "gc.auto=0", ...args],
        { cwd: root },
      );
    git("init", "--quiet");
    git("-c", "core.compression=1", "add", "--all");
    git("commit", "--quiet", "--message", "Start");
    const annexed = join(scratch, "annexed.geojson");
    writeFileSync(
      annexed,
      JSON.stringify({ type: "Polygon", coordinates: [lattice(2, 8, 0.02, [-80.62, 39.03])(0, 0, 2, 1)] }),
    );
    once(ng911("transfer", annexed, "--root", root, "--to", "county-410"));
    // Git reads again every file that is as new as its index, which a real clone's files are not.
    git("update-index", "-q", "--refresh", "--force-write-index");
    const [one, ten] = inTurn(3, {
      "check, the state": check(state("state")),
      "check, ten times the state": check(root),
      "check --base there, for a two-county edit": check(root, "--base", "HEAD"),
    });
    target("ten times / the state", ten.seconds / one.seconds, 12);
    target("ten times' MB", ten.megabytes, 1024);
  },
  growth() {
    const [plain, dated] = inTurn(5, {
      check: check(state("state")),
      "check, with 200 scheduled dates": check(state("dated", { dates: 200 })),
    });
    target("with dates / without", dated.seconds / plain.seconds, 1.5);
    // Each has a defect, so that every step runs. Four times the size would take sixteen times as long if one were quadratic.
    const faulty = (name: string, options) => ({
      command: check(state(name, { columns: 1, rows: 1, defects: true, ...options })),
      code: 1,
    });
    const long = (steps: number) =>
      faulty(`long-${steps}`, { side: 1, size: 2, steps, cuts: { provisioning: 1, psap: 1 } });
    const many = (side: number) =>
      faulty(`many-${side}`, { side, size: 0.01, steps: 16, cuts: { provisioning: 1, fire: side } });
    const [a, b, c, d] = inTurn(3, {
      "polygons of 250,000 vertices": long(62_500),
      "polygons of 1,000,000 vertices": long(250_000),
      "a provider of 1,296 polygons": many(36),
      "a provider of 5,184 polygons": many(72),
    });
    target("four times the vertices", b.seconds / a.seconds, 5);
    target("four times the polygons", d.seconds / c.seconds, 5);
  },
  status() {
    const root = state("state");
    const [checked, told] = inTurn(5, { check: check(root), status: ng911("status", "--root", root) });
    target("status / check", told.seconds / checked.seconds, 2);
  },
  start() {
    const [bare, help] = inTurn(11, { "bare node": node("-e", ""), "ng911 --help": ng911("--help") });
    target("milliseconds more", (help.seconds - bare.seconds) * 1000, 150);
  },
  import() {
    const outline = lattice(3, 125, 2000, [0, 100_000]);
    const features = Array.from({ length: 1000 }, (_, n) => {
      const geometry = {
        type: "Polygon",
        coordinates: [outline(n % 40, Math.floor(n / 40), (n % 40) + 1, Math.floor(n / 40) + 1)],
      };
      return { type: "Feature", properties: {}, geometry };
    });
    const file = join(scratch, "layer.geojson");
    writeFileSync(
      file,
      JSON.stringify({ type: "FeatureCollection", crs: { properties: { name: "EPSG:3968" } }, features }),
    );
    const importing = (path: string) => ({
      command: ng911("import", path, "--root", join(scratch, "empty"), "--layer", "provisioning", "--provider", "a"),
      before: () => emptyRepository("empty", "VA"),
    });
    once(importing(file).before() && importing(file).command);
    once(ng911("release", "--root", join(scratch, "empty"), "--out", join(scratch, "layer"), "--at", "2100-01-15"));
    const results = inTurn(3, {
      "500,000 vertices, projected GeoJSON": importing(file),
      "the same, as a File Geodatabase": importing(join(scratch, "layer", "VA_NG911_BOUNDARIES_210001.gdb.zip")),
    });
    target("seconds", Math.max(...results.map(({ seconds }) => seconds)), 15);
    target("MB", Math.max(...results.map(({ megabytes }) => megabytes)), 1024);
  },
  release() {
    const [root, out] = [state("state"), join(scratch, "release")];
    const releasing = ng911("release", "--root", root, "--out", out);
    const native = nativeEditions(out, join(scratch, "native"));
    const [ours, peer] = inTurn(3, {
      release: { command: releasing, before: () => rmSync(out, { recursive: true, force: true }) },
      "native ogr2ogr and zip, three GIS formats": native,
    });
    target("release / native", ours.seconds / peer.seconds, 2);
    target("MB", ours.megabytes, 600);
  },
  async map() {
    const { megabytes, seconds, secondsToWrite } = await measureMap(state("state"));
    console.log(`  written in ${secondsToWrite.toFixed(1)} s`);
    target("the page's MB", megabytes, 25);
    target("seconds until usable", seconds, 5);
  },
  sync() {
    const [{ seconds, megabytes }] = inTurn(3, {
      "500,000 addresses against 500,000 ALI records": ng911(...writeCivic(join(scratch, "civic"))),
    });
    target("seconds", seconds, 30);
    target("MB", megabytes, 1536);
  },
  route() {
    const random = seeded(4);
    const rows = Array.from(
      { length: 1e6 },
      (_, i) => `Place ${i},${random.between(36.62, 39.46).toFixed(6)},${random.between(-82.98, -80.14).toFixed(6)}\n`,
    );
    writeFileSync(join(scratch, "places.csv"), `name,lat,lon\n${rows.join("")}`);
    const [{ seconds }] = inTurn(3, {
      "a million places": ng911(
        "route",
        "--root",
        state("state"),
        "--points",
        join(scratch, "places.csv"),
        "--format",
        "csv",
      ),
    });
    target("seconds", seconds, 10);
  },
  async serve() {
    const { empty, ours, requests, before, after } = await measureServe(state("state"));
    for (const [name, { rate, p99 }] of Object.entries({ "an empty handler": empty, "point queries": ours }))
      console.log(`  ${name.padEnd(44)}${rate.toFixed(0).padStart(7)} a second, 99% within ${p99.toFixed(1)} ms`);
    for (const [name, { inUse, resident }] of Object.entries({ "warmed up": before, [`${requests} later`]: after }))
      console.log(`  ${name.padEnd(44)}${inUse.toFixed(1).padStart(7)} MB in use, ${resident.toFixed(0)} MB resident`);
    target("the empty handler's rate / ours", empty.rate / ours.rate, 3);
    target("MB more in use", after.inUse - before.inUse, 1);
  },
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
  if (names.some((name) => !(name in SECTIONS)))
    throw new Error(`The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}. Times are medians.`);
  for (const name of names) {
    console.log(name);
    await SECTIONS[name]();
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
