// The tests in this folder hold what version 0.1.0 promised. They reach the product only through `main`, dist/cli.js
// and the package's entry point, so that they pass unchanged however the source is arranged. An addition does not fail
// them. If one fails, fix the product.
//
// stored/ is a repository as that version's own commands wrote it, less .github/ng911.zip. Never update it. It has two
// square counties, a transfer from east to west in 2099, an excepted EMS gap, saved import options and test calls.
//
// half-real/ is one that the last build of 0.1.0 wrote, less .github/. Never update it either. Its six invented counties
// began as rectangles. The real lines wander up to 300 m to either side of those, along the state line too, and that
// build rewrote the placeholders and the extent to meet them.
//
//   alder    birch   cedar      alder, birch and dogwood are real, and attested on May 1, 2024. Of cedar only fire is
//   dogwood  elm     fir        real. elm and fir are placeholders.
//
// alder has two fire districts and recorded match rates, and dogwood an excepted EMS gap. On July 1, 2099, birch takes
// an area from each of the other three at its southwest corner.

import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, onTestFinished } from "vitest";
import { main } from "../../scripts/commands/program.js";

export const PACKAGE = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(PACKAGE, "dist", "cli.js");

const scratch = mkdtempSync(join(tmpdir(), "ng911-promises-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

/** Away from the variables of any real workflow or Git hook. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^GIT(HUB)?_/.test(name)));

export function node(
  args: string[],
  cwd: string,
  variables = {},
): Promise<{ code: unknown; out: string; err: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, env: { ...env, ...variables } }, (error, out, err) =>
      resolve({ code: error ? error.code : 0, out, err }),
    );
  });
}

export class Folder {
  readonly root = mkdtempSync(join(scratch, "folder-"));

  /** Runs a command line whose arguments hold no spaces, then any that do. */
  async run(line: string, ...more: string[]) {
    const [out, err]: string[][] = [[], []];
    const terminal = { out: (text: string) => void out.push(text), err: (text: string) => void err.push(text) };
    const code = await main(["--root", this.root, ...line.split(" "), ...more], terminal);
    return { code, out: out.join(""), err: err.join("") };
  }

  git(...args: string[]): string {
    const settings = ["user.name=Sample", "user.email=sample@example.org", "commit.gpgSign=false"];
    const flags = settings.flatMap((setting) => ["-c", setting]);
    return execFileSync("git", [...flags, ...args], { cwd: this.root, env, encoding: "utf8" }).trim();
  }

  commit(): string {
    this.git("add", "--all");
    this.git("commit", "--quiet", "--message", "Change");
    return this.git("rev-parse", "HEAD");
  }

  json(path: string) {
    return JSON.parse(readFileSync(join(this.root, path), "utf8"));
  }

  /** Gives the file's full path. */
  write(path: string, content: string | object): string {
    const file = join(this.root, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
    return file;
  }

  /** Changes some of a record's properties, and perhaps its shape or its file. Names are like `west/psap/west`. */
  revise(name: string, properties: object, { geometry = undefined as object | undefined, as = name } = {}): void {
    const record = this.json(`boundaries/${name}.geojson`);
    Object.assign(record.properties, properties);
    this.write(`boundaries/${as}.geojson`, { ...record, geometry: geometry ?? record.geometry });
  }
}

/** A copy of a stored repository, committed to `main`. */
export function storedRepository(name: "stored" | "half-real" = "stored"): Folder {
  const folder = new Folder();
  cpSync(fileURLToPath(new URL(name, import.meta.url)), folder.root, { recursive: true });
  folder.git("init", "--quiet", "--initial-branch=main");
  folder.commit();
  return folder;
}

export function box(west: number, south: number, east: number, north: number) {
  const ring = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return { type: "Polygon", coordinates: [ring] };
}

/** A GeoJSON file outside any repository. */
export function layerFile(...features: [properties: object, geometry: object][]): string {
  return new Folder().write("layer.geojson", {
    type: "FeatureCollection",
    features: features.map(([properties, geometry]) => ({ type: "Feature", properties, geometry })),
  });
}

/** Answers with JSON on loopback until the test ends. Gives its address. */
export async function jsonServer(answer: (url: URL) => unknown): Promise<string> {
  const server = createServer((request, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(answer(new URL(request.url, "http://127.0.0.1"))));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
