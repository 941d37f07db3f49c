import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { collection, feature, repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { data, must } from "../data.js";
import { goTo, mapped, middleRow, opened } from "../map-page.js";

const pair = () => repository({ a: whole(WEST), b: whole(EAST) });
const NAME = "<img src=x> Peña Rd";
const ROAD = feature({ type: "LineString", coordinates: [at(1100, 0), at(1100, 1000)] }, { NAME, LANES: 2 });
const purple = async (page: Page) =>
  (await middleRow(page, 600)).some(([red, green, blue]) => red > green + 40 && blue > green + 60);

function choose(page: Page, name: string, content: unknown, encoding: BufferEncoding = "utf8") {
  const buffer = Buffer.from(typeof content === "string" ? content : JSON.stringify(content), encoding);
  return page.setInputFiles("[type=file]", { name, mimeType: "application/octet-stream", buffer });
}

it("draws a chosen or dropped file, with no request, and tells what it has at a place", async () => {
  const page = await mapped(await pair());
  expect(await purple(page)).toBe(false);
  await choose(page, "<b>roads.geojson", ROAD, "latin1");
  await expect.poll(() => purple(page)).toBe(true);
  expect(await page.innerText("#legend")).toContain("<b>roads.geojson");

  const zones = JSON.stringify(collection(feature(box(900, 400, 1300, 600), { ESN: 101 }), feature(null)));
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "zones.json"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, zones);
  await expect.poll(() => page.innerText("[role=alert]")).toContain("zones.json: Left out 1 feature");
  const found = () => page.locator("#overlaid summary").allInnerTexts();
  await goTo(page, at(1101, 500));
  expect(await found()).toEqual([NAME, "101"]);
  await page.selectOption(".overlay select", "LANES");
  expect(await found()).toEqual(["2", "101"]);
  await page.uncheck(".overlay [type=checkbox]");
  await expect.poll(() => purple(page)).toBe(false);
  await page.click("[aria-label='zones.json'] >> text=Remove");
  expect(await found()).toEqual([]);
});

it("says what is wrong with a file, and how to export it", async () => {
  const page = await mapped(await pair());
  const point = (...coordinates: number[]) => ({ type: "Point", coordinates });
  for (const [name, content, message] of [
    ["roads.zip", "PK\x03\x04", /roads.zip is not GeoJSON.*Features To JSON/],
    ["empty.geojson", "", /empty.geojson is not GeoJSON/],
    ["notes.json", { a: 1 }, /notes.json is not GeoJSON/],
    ["cut.geojson", '{"type": "Feat', /cut.geojson is damaged or cut short/],
    ["esri.json", { geometryType: "esriGeometryPoint", features: [] }, /esri.json is Esri JSON.*Output to GeoJSON/],
    ["none.geojson", collection(feature(null), null), /none.geojson holds no point, line or polygon/],
    ["feet.geojson", point(11e6, 3e6), /feet.geojson: its coordinates are not longitude and latitude.*WGS 84/],
  ] as const) {
    await choose(page, name, content);
    await expect.poll(() => page.innerText("[role=alert]")).toMatch(message);
  }
  expect(await page.locator(".overlay").count()).toBe(0);
  await choose(page, "swapped.geojson", `\uFEFF${JSON.stringify(point(37, -80))}`, "utf16le");
  await expect.poll(() => page.innerText("[role=alert]")).toContain("It lies outside these boundaries");
});

it("carries a county's projected roads, and links to the files of its site", async () => {
  const folder = await pair();
  await must(folder.run("map", "--site", folder.root, "--overlay", data("tennessee/streets.shp")));
  folder.write("map.html", folder.text("index.html"));
  const page = await opened(folder);
  expect(await purple(page)).toBe(false);
  await page.click("text=Zoom to");
  await expect.poll(() => purple(page)).toBe(true);

  await page.click("#downloads summary");
  const href = await page.getByRole("link", { name: "PSAP" }).evaluate((link: HTMLAnchorElement) => link.href);
  expect(JSON.parse(readFileSync(new URL(href), "utf8")).features).toHaveLength(2);
});
