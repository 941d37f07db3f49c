// The peers are no dependency of the package. One that cannot be had is left out, and its targets say so.

import { execFileSync, execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { here, node } from "./timing.js";

const MAPSHAPER = "mapshaper@0.8.14";
const LAYERS = ["provisioning", "psap", "police", "fire", "ems"];

/** `mapshaper -clean` on the layers that have records, each joined into one file beforehand. It is not made to write them out. */
export function mapshaper(root: string) {
  const home = join(tmpdir(), `ng911-bench-${MAPSHAPER}`);
  const program = join(home, "node_modules", "mapshaper", "bin", "mapshaper");
  try {
    mkdirSync(home, { recursive: true });
    if (!existsSync(program))
      execSync(`npm install --prefix . --ignore-scripts ${MAPSHAPER}`, { cwd: home, stdio: "ignore" });
  } catch {
    return undefined;
  }
  const names = readdirSync(join(root, "boundaries"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".geojson"),
  );
  const steps = LAYERS.flatMap((layer) => {
    const own = names.filter((name) => name.split(/[/\\]/)[1] === layer);
    if (own.length === 0) return [];
    const features = own.map((name) => JSON.parse(readFileSync(join(root, "boundaries", name), "utf8")));
    writeFileSync(join(root, `${layer}.json`), JSON.stringify({ type: "FeatureCollection", features }));
    return ["-i", join(root, `${layer}.json`), "-clean", "-drop"];
  });
  return node(program, ...steps);
}

/** Needs Debian's python3-shapely, or any Python that has Shapely. */
export function nativeGeos(root: string) {
  const python = ["/usr/bin/python3", "python3", "python"].find(
    (each) => spawnSync(each, ["-c", "import shapely"]).status === 0,
  );
  return python && [python, "-W", "ignore", here("overlay.py"), root];
}

/** Writes and zips the three GIS formats, from the GeoPackage of the release that will be in `from`. */
export function nativeEditions(from: string, to: string) {
  const present = spawnSync("sh", ["-c", "command -v ogr2ogr && command -v zip"]).status === 0;
  return present && ["sh", here("editions.sh"), from, to];
}

/** The last commit of version 0.1.0, which fitted placeholders at each import and not on opening. */
const BEFORE_BACKDROP = "c31cf1f";

/** That version's command, built in `home` from this clone's history. */
export function ng911BeforeBackdrop(home: string) {
  const project = here("../..");
  try {
    execFileSync("git", ["clone", "--quiet", "--no-checkout", project, home], { stdio: "ignore" });
    execFileSync("git", ["checkout", "--quiet", BEFORE_BACKDROP], { cwd: home, stdio: "ignore" });
    symlinkSync(join(project, "node_modules"), join(home, "node_modules"), "junction");
    execSync("npm run build", { cwd: home, stdio: "ignore" });
  } catch {
    return undefined;
  }
  return (...args: string[]) => node(join(home, "dist", "cli.js"), ...args);
}
