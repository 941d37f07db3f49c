import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { mapPage } from "../../scripts/map/page.js";
import { createRouter } from "../../scripts/routing/router.js";
import { branched, redrawn, revise } from "../fixtures/git.js";
import { repository, whole } from "../fixtures/repository.js";
import { at, BOW_TIE, box, EAST, inMeters, WEST } from "../fixtures/shapes/drawing.js";
import { region } from "../fixtures/shapes/region.js";
import { must, REAL } from "./data.js";
import { agencies, framing, goTo, isRed, mapped, middleRow, opened, search } from "./map-page.js";

const pair = (settings = {}) => repository({ a: whole(WEST), b: whole(EAST) }, settings);

it("answers a click with the agencies, their attributes and the provider, as route does", async () => {
  const folder = await region(3);
  const page = await mapped(folder);
  await page.click("#map", { position: { x: 350, y: 250 } });
  const [lat, lon] = (await page.textContent("#place-panel h2")).split(", ");
  const { routes } = JSON.parse((await folder.run("route", "--lat", lat, "--lon", lon, "--format", "json")).out);
  expect(routes).toHaveLength(2);
  for (const { layer, properties } of routes) {
    await page.click(`[data-layer=${layer}] summary`);
    const shown = await page.locator(`[data-layer=${layer}] dd`).allInnerTexts();
    expect(shown.slice(0, -1)).toEqual(Object.values(properties).map((value) => String(value ?? "empty")));
  }
  expect(await page.innerText(".contact")).toContain(`@${routes[0].provider}-steward`);
});

it("agrees with route on vertices, on edges, in hairlines, in gaps and in overlaps", async () => {
  const folder = await repository({
    a: whole(WEST),
    b: whole(box(1000.03, 0, 2000, 1000)),
    c: { provisioning: box(0, 1000, 2000, 2000), psap: [box(0, 1000, 1010, 1900), box(1000, 1000, 2000, 2000)] },
  });
  const router = createRouter(await openDataset(folder.root));
  const page = await mapped(folder);
  const counts = new Set();
  for (const x of [0, 500, 1000, 1000.01, 1000.02, 1005, 2000, 2001])
    for (const y of [0, 1000, 1500, 1950]) {
      const [lon, lat] = at(x, y);
      const { routes } = router.route(lat, lon);
      await goTo(page, [lon, lat]);
      expect(await agencies(page), `${x}, ${y}`).toEqual(routes.map(({ properties }) => properties.DsplayName));
      counts.add(routes.length);
    }
  expect(counts).toEqual(new Set([0, 1, 2]));
  await goTo(page, at(500, 1950));
  expect(await page.innerText("#place-panel")).toMatch(/Gap: no boundary covers.*C County/s);
});

it("marks a 10 cm sliver at the scale of a state, and shows its width when it is chosen", async () => {
  const region = box(-200_000, -100_000, 200_000, 100_000);
  const psap = [box(-200_000, -100_000, 0, 100_000), box(0.1, -100_000, 200_000, 100_000)];
  const page = await mapped(await repository({ a: { provisioning: region, psap } }));
  await page.click("[data-finding^=gap]");
  expect(await page.innerText("#finding")).toContain("nowhere to go");
  expect(await page.innerText("#scale")).toMatch(/^\d+ cm/);
  const width = (await middleRow(page, 200)).filter(isRed).length;
  expect(width).toBeGreaterThan(15);
  expect(width).toBeLessThan(40);

  const [lon, lat] = (await framing(page)).center;
  await page.evaluate((hash) => location.assign(hash), `#map=6/${lat}/${lon}&names=false`);
  await expect.poll(() => page.innerText("#scale")).toContain("km");
  expect((await middleRow(page, 20)).filter(isRed).length).toBeGreaterThan(5);
  await page.click("#map");
  await page.click("#nearby [data-finding^=gap]");
  expect((await framing(page)).zoom).toBeGreaterThan(22);
});

it("lists Washington's findings largest first, and filters them by rule and provider", async () => {
  const folder = await REAL.washington();
  const findings = (await folder.findings()).toSorted((a, b) => b.areaM2 - a.areaM2);
  const page = await mapped(folder);
  const listed = () => page.$$eval("#findings [data-finding]", (rows) => rows.map((row) => row.dataset.finding));
  await page.click("text=Show more");
  expect(await listed()).toEqual(findings.slice(0, 100).map(({ id }) => id));
  await page.selectOption("#rule", "gap");
  await page.selectOption("#provider", "kingcounty-gov");
  const wanted = findings.filter(({ rule, providers }) => rule === "gap" && providers.includes("kingcounty-gov"));
  expect(wanted.length).toBeGreaterThan(0);
  expect(await listed()).toEqual(wanted.slice(0, 50).map(({ id }) => id));
});

it("opens on a change, names who must agree, and switches between before and after", async () => {
  const folder = await branched({ a: whole(WEST), b: whole(EAST), c: whole(box(50_000, 0, 60_000, 9000)) });
  await revise(folder, { ...redrawn("a", box(0, 0, 1200, 1000)), ...redrawn("b", box(1200, 0, 2000, 1000)) });
  const page = await mapped(folder, "--base", "main");
  expect(inMeters((await framing(page)).center)).toEqual([expect.closeTo(1100, -1), expect.closeTo(500, -1)]);
  expect(await page.locator("#parties summary").allTextContents()).toEqual([
    "A County@a-steward",
    "B County@b-steward",
  ]);
  expect(await page.innerText("#legend")).toContain("Goes to a psap 1");

  await page.uncheck("text=Names");
  const after = await middleRow(page, 20);
  await page.getByLabel("Before").check();
  expect(await middleRow(page, 20)).not.toEqual(after);
  await page.click("#map");
  expect(await agencies(page)).toEqual(["b psap 1"]);
  await page.getByLabel("After").check();
  expect(await agencies(page)).toEqual(["a psap 1"]);
  expect(await page.innerText(".changed")).toBe("Before the change: b psap 1");
});

it("has a date control only where records are scheduled, and keeps the view in the address", async () => {
  expect(await (await mapped(await pair())).locator("#date").count()).toBe(0);
  const turn = "2031-07-01T04:00:00Z";
  const psap = [
    { geometry: WEST, Expire: turn },
    { geometry: WEST, Effective: turn },
  ];
  const folder = await repository({ a: { provisioning: WEST, psap, fire: WEST } });
  const page = await mapped(folder, "--at", "2031-01-01");
  await goTo(page, at(300, 300));
  expect(await agencies(page)).toEqual(["a psap 1", "a fire 1"]);
  await page.selectOption("#date", { label: "From July 1, 2031" });
  await page.getByLabel("Fire").check();

  const shared = await opened(folder, { hash: await page.evaluate(() => location.hash) });
  expect(await agencies(shared)).toEqual(["a psap 2", "a fire 1"]);
  expect(await shared.innerText("#legend")).toBe("Fire boundaries, July 1, 2031");
  expect(await framing(shared)).toEqual(await framing(page));
  const mistyped = await opened(folder, {
    hash: "#map=a/b/c&layer=x&side=before&tab=change&finding=%&place=99,0&at=1",
  });
  expect(await mistyped.innerText("#legend")).toBe("PSAP boundaries, January 1, 2031");
});

it("keeps names as text", async () => {
  const name = "</script><img src=x onerror=alert(1)><!--";
  const baseMap = { tileUrl: "http://127.0.0.1/{z}/{x}/{y}", attribution: name };
  const folder = await branched({ a: whole(WEST), b: whole(EAST) }, { baseMap });
  folder.edit("boundaries/a/provider.json", (provider) => Object.assign(provider, { name }));
  await revise(folder, { "a/psap/1": { geometry: box(0, 0, 1100, 1000), DsplayName: name, [name]: name } });
  const page = await mapped(folder, "--base", "main");
  expect(await page.innerText("#change-panel")).toContain(name);
  await page.click("#findings-tab");
  await page.click("[data-finding^=overlap]");
  expect(await page.innerText("#finding")).toContain(name);
  await search(page, "onerror");
  expect(await agencies(page)).toEqual([name]);
  expect(await page.locator("img").count()).toBe(0);
});

it("gives a useful page for an empty repository, and for one with broken files", async () => {
  const empty = await mapped(await repository({}));
  expect(await empty.innerText("aside")).toContain("There are no boundaries yet");
  await empty.click("#map");
  expect(await empty.innerText("aside")).toContain("No boundary covers this place");

  const folder = await repository({ a: { provisioning: WEST, psap: BOW_TIE }, b: whole(EAST) });
  folder.write("boundaries/b/psap/2.geojson", "{");
  folder.write("boundaries/b/provider.json", "[");
  const page = await mapped(folder);
  expect(await page.innerText("header")).toContain("2 files could not be read");
  for (const row of await page.locator("#findings [data-finding]").all()) await row.click();
  await goTo(page, at(1500, 500));
  expect(await agencies(page)).toEqual(["b psap 1"]);
  expect(await page.innerText("#place-panel")).toContain("2.geojson could not be read, so this answer is not sure");
});

it("lists 50,000 findings with points or lines a page at a time, and opens the last from a link", async () => {
  const folder = await pair();
  const findings = Array.from({ length: 50_000 }, (_, i) => ({
    id: `f${i}`,
    rule: i % 2 ? "road" : "address",
    severity: "error",
    status: "new",
    providers: ["a"],
    layer: "roads",
    files: [],
    message: `Finding ${i}`,
    help: "Correct it.",
    ...(i % 2
      ? { geometry: { type: "LineString", coordinates: [at(i % 997, i / 50), at((i % 997) + 30, i / 50 + 9)] } }
      : { point: at(i % 997, i / 50) }),
  }));
  const summary = { errors: findings.length, features: 4, providers: 2 };
  folder.write("map.html", mapPage(await openDataset(folder.root), { summary, findings }, 0, { title: "Addresses" }));
  const page = await opened(folder, { hash: "#finding=f49999" });
  expect(await page.title()).toBe("Addresses");
  expect(await page.innerText("[aria-current]")).toMatch(/Finding 49999\s+Correct it/);
  expect(await page.locator("#findings li").count()).toBe(50);
  expect(inMeters((await framing(page)).center)).toEqual([expect.closeTo(164, 0), expect.closeTo(1004.5, 0)]);
  await page.selectOption("#rule", "address");
  expect(await page.innerText("#tally")).toContain("25,000 findings");
});

it("can be worked by keyboard alone", async () => {
  const page = await mapped(await repository({ a: whole(WEST), b: whole(box(1000, 0, 4000, 1000)) }));
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "ArrowLeft");
  expect(await page.innerText("#legend")).toContain("Provisioning boundaries");
  await press("Tab", "Tab", "Tab", "Enter");
  expect(await agencies(page)).toEqual(["b psap 1"]);
  await press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab");
  await page.keyboard.type("a psap 1");
  await press("ArrowDown", "Enter");
  expect(await agencies(page)).toEqual(["a psap 1"]);
  await press("Tab", "ArrowRight");
  expect(await page.innerText("aside")).toContain("No findings");
});

it("fits a tablet and answers a tap", async () => {
  const folder = await pair();
  await must(folder.run("map"));
  const page = await opened(folder, { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true });
  await page.tap("#map", { position: { x: 200, y: 250 } });
  await expect.poll(() => agencies(page)).toEqual(["a psap 1"]);
  expect(await page.evaluate(() => [document.body.scrollWidth, document.body.scrollHeight])).toEqual([768, 1024]);
});

it("prints the map with its caution and no controls, and then returns to the view", async () => {
  const page = await mapped(await pair());
  const before = await framing(page);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  expect(await page.locator("button:visible, input:visible").count()).toBe(0);
  expect(await page.innerText("body")).toMatch(/not for call routing.*PSAP boundaries/s);
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  expect((await framing(page)).zoom).toBe(before.zoom);
  expect(String(await page.pdf({ preferCSSPageSize: true }))).toMatch(/\/Count 1\b/);
});

it("asks for tiles only once the base map is switched on, and may ask for nothing else", async () => {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.setHeader("content-type", "image/svg+xml").end('<svg xmlns="http://www.w3.org/2000/svg"/>');
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close());
  const tiles = `http://127.0.0.1:${server.address().port}`;
  const folder = await pair({ baseMap: { tileUrl: `${tiles}/{z}/{x}/{y}`, attribution: "<b>County</b> imagery" } });
  await must(folder.run("map"));
  const page = await opened(folder, { tiles });
  expect(asked).toEqual([]);
  await page.check("text=Base map");
  await page.waitForSelector(".leaflet-tile-loaded");
  expect(asked[0]).toMatch(/^\/\d+\/\d+\/\d+$/);
  expect(await page.innerText("#credit")).toBe("<b>County</b> imagery");
  expect(await page.getAttribute("meta[http-equiv]", "content")).toMatch(
    new RegExp(`^default-src 'none';.* img-src data: ${tiles};`),
  );
});

it("marks a placeholder in the drawing, the legend and the place panel", async () => {
  const page = await mapped(await repository({ a: whole({ geometry: WEST, Placeholder: true }), b: whole(EAST) }));
  expect(await page.innerText("#legend")).toContain("Placeholder");
  const colorsAt = (share: number) =>
    page.evaluate((share) => {
      const canvas = document.querySelector("canvas");
      const patch = new OffscreenCanvas(20, 20).getContext("2d");
      patch.drawImage(canvas, -Math.round(canvas.width * share), -Math.round(canvas.height / 2 + 60));
      const { data } = patch.getImageData(0, 0, 20, 20);
      return new Set(new Uint32Array(data.buffer)).size;
    }, share);
  expect(await colorsAt(0.4)).toBeGreaterThan(1);
  expect(await colorsAt(0.6)).toBe(1);
  await goTo(page, at(500, 500));
  expect(await page.innerText("#placeholder")).toContain("Placeholder outline (Provisioning, PSAP)");
  await goTo(page, at(1500, 500));
  expect(await page.locator("#placeholder").count()).toBe(0);
});

it("lists a fault in two layers once, and opens it by either ID", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(box(990, 0, 2000, 1000)) });
  await must(folder.run("map"));
  for (const { id } of await folder.findings()) {
    const page = await opened(folder, { hash: `#finding=${id}` });
    expect(await page.locator("#findings li").count()).toBe(1);
    expect(await page.innerText("#finding")).toContain(id);
  }
});
