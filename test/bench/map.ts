import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { DRAWN, launch } from "../system/map-browser.js";

const ROUNDS = 3;
const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

/**
 * The size of a repository's map page, the seconds that `ng911 map` takes to write it, and the seconds until it is
 * usable: from opening the file until the map is drawn and a click has its answer. Those are the median of three.
 */
export async function measureMap(root: string) {
  const folder = mkdtempSync(join(tmpdir(), "ng911-map-"));
  const file = join(folder, "map.html");
  const browser = await launch();
  const since = (start: number) => (performance.now() - start) / 1000;
  try {
    const started = performance.now();
    execFileSync(process.execPath, [CLI, "map", "--root", root, "--out", file]);
    const secondsToWrite = since(started);
    const rounds: number[] = [];
    while (rounds.length < ROUNDS) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      const start = performance.now();
      await page.goto(pathToFileURL(file).href);
      await page.waitForSelector(DRAWN);
      await page.click("#map");
      await page.waitForSelector("#place-panel .contact, #place-panel .problem");
      rounds.push(since(start));
      await page.close();
    }
    return { megabytes: statSync(file).size / 1e6, seconds: rounds.sort((a, b) => a - b)[ROUNDS >> 1], secondsToWrite };
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
