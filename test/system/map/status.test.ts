import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, inMeters, WEST } from "../../fixtures/shapes/drawing.js";
import { must } from "../data.js";
import { framing, isRed, middleRow, opened } from "../map-page.js";

// a b c d   a and b have attested. c and d overlap, and d has a gap of its own.
async function county(...flags: string[]) {
  const folder = await repository({
    a: whole(WEST),
    b: whole(EAST),
    c: whole(box(2000, 0, 3003, 1000)),
    d: { provisioning: box(3000, 0, 4000, 1000), psap: [box(3000, 0, 3500, 1000), box(3600, 0, 4000, 1000)] },
  });
  folder.edit("boundaries/a/provider.json", (provider) => Object.assign(provider, { name: "A <img src=x>" }));
  for (const id of ["a", "b"]) await must(folder.run("attest", "--provider", id));
  await must(folder.run("map", ...flags));
  return folder;
}

const column = (page: Page, n: number) => page.locator(`tbody tr:not(.details) > :nth-child(${n})`).allInnerTexts();
const focused = (page: Page) => page.innerText(":focus");

async function lookAt(page: Page, x: number) {
  const [lon, lat] = at(x, 500);
  await page.evaluate((hash) => location.assign(hash), `#tab=status&names=false&map=15/${lat}/${lon}`);
  await expect.poll(async () => inMeters((await framing(page)).center)[0]).toBeCloseTo(x, -1);
}

it("opens from a link on the states that status gives, and sorts and opens its tables by keyboard", async () => {
  const folder = await county();
  const page = await opened(folder, { hash: "#tab=status" });
  const [first, second] = (await folder.run("status")).out.split("\n");
  expect(await page.innerText("#progress")).toBe(`${first}\n${second}`);
  expect(await page.innerText("#legend")).toMatch(/Providers.*Overdue.*Borders.*Disputed.*Agreed/s);
  expect(await column(page, 1)).toEqual(["C County", "D County", "A <img src=x>", "B County"]);
  expect(await column(page, 2)).toEqual(["Errors", "Errors", "Attested", "Attested"]);

  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.focus("#status-tab");
  await press("Tab", "ArrowRight");
  expect(await column(page, 2)).toEqual(["Disputed", "Matched", "Agreed"]);
  await press("Tab", "Enter");
  expect(await column(page, 2)).toEqual(["Agreed", "Matched", "Disputed"]);
  await press("Space");
  expect(await page.innerText("[aria-sort=descending]")).toBe("Border");
  await press("Tab", "Tab", "Tab", "Tab", "ArrowDown", "Enter");
  expect(await focused(page)).toBe("B County – C County");
  expect(await page.innerText("tr.details")).toMatch(/B County · has attested it.*C County · has not attested it/s);
  expect(inMeters((await framing(page)).center)).toEqual([expect.closeTo(2000, -1), expect.closeTo(500, -1)]);

  const again = await opened(folder, { hash: new URL(page.url()).hash });
  expect(await again.innerText("tr[aria-current] th")).toBe("B County – C County");
});

it("draws each border by its state, and clicks through from the map to a border's or a provider's findings", async () => {
  const page = await opened(await county(), { hash: "#tab=status" });
  const darkPixels = async (x: number) => {
    await lookAt(page, x);
    return (await middleRow(page, 12)).filter(([red, green]) => red + green < 200).length;
  };
  // Agreed and matched differ in weight, and so without color.
  expect(await darkPixels(1000)).toBeGreaterThan(await darkPixels(2000));

  const listed = () => page.locator("#findings [data-finding] b").allInnerTexts();
  await lookAt(page, 3001);
  await page.click("#map");
  expect(await page.innerText("tr[aria-current]")).toMatch(/C County – D County\s+Disputed/);
  expect((await middleRow(page, 12)).some(isRed)).toBe(true);
  await page.click("text=See 1 finding");
  expect(await listed()).toEqual(["overlap"]);
  expect(await focused(page)).toContain("overlap");
  await page.click("text=Show all");
  expect(await listed()).toEqual(["gap", "overlap"]);

  await lookAt(page, 2500);
  await page.click("#map");
  await page.click("text=See 1 finding");
  expect(await page.inputValue("#provider")).toBe("c");
});

it("fits a phone's width", async () => {
  const page = await opened(await county(), { hash: "#tab=status&subject=c", viewport: { width: 375, height: 700 } });
  expect(await page.innerText("tr.details")).toMatch(/Updated.*Borders.*B County · matched.*D County · disputed/is);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

it("draws a real boundary with placeholder services unlike a placeholder, in pattern as well as in color", async () => {
  const placeholder = (geometry) => ({ geometry, Placeholder: true });
  const folder = await repository({ a: { provisioning: WEST, psap: placeholder(WEST) }, b: whole(placeholder(EAST)) });
  await must(folder.run("map"));
  const page = await opened(folder, { hash: "#tab=status" });
  expect(await column(page, 2)).toEqual(["Placeholder", "Partly real"]);
  expect(await page.innerText("#legend span:has(> .upright)")).toBe("Partly real");
  const isPurple = ([red, green, blue]: number[]) => blue > red && red > green;
  await lookAt(page, 500);
  const real = await middleRow(page, 21);
  expect(real.every(isPurple)).toBe(true);
  expect(new Set(real.map(String)).size).toBeGreaterThan(1);
  await lookAt(page, 1500);
  expect((await middleRow(page, 21)).some(isPurple)).toBe(false);
});
