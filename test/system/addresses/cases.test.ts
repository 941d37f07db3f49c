// Files that once gave a wrong match or a false finding.

import { expect, it } from "vitest";
import { data, started } from "../data.js";

/** Runs commands on a case's files, in a repository of Delaware's counties. */
async function inCase(name: string) {
  const folder = await started("nena-3", "DE");
  const run = (...args: string[]) =>
    folder.run(
      ...args.map((arg) => (/\.(csv|geojson|txt|zip)$/.test(arg) ? data(`../cases/addresses/${name}/${arg}`) : arg)),
    );
  async function json(...args: string[]) {
    const { code, out } = await run(...args, "--format", "json");
    return { code, ...JSON.parse(out) };
  }
  return {
    run,
    sync: (...flags: string[]) => json("sync", "--provider", "kent", ...flags),
    route: (text: string) => json("route", "--layer", "psap", "--addresses", "points.csv", "--address", text),
  };
}

const IN_KENT = { code: 0, address: { status: "found" }, routes: [{ provider: "kent" }] };
const NOT_FOUND = { code: 1, address: { status: "not-found" }, routes: [] };
const OTHER_TOWN = { ...NOT_FOUND, address: { status: "not-found", differs: ["community"] } };
const CLEAN = { code: 0, findings: [] };
const WITH_ALI = ["--addresses", "points.csv", "--ali", "ali.csv"];

it("gives a directional after a comma to the street", async () => {
  const { route } = await inCase("comma-quadrant");
  for (const text of ["100 Main St, NE, Dover", "200 Main St., SE, Dover"])
    expect(await route(text), text).toMatchObject(IN_KENT);
});

it("compares the communities of a column named ZIP_NAME", async () => {
  const { route, sync } = await inCase("community-column-unread");
  expect(await route("3 Oak Dr, Lewes")).toMatchObject(OTHER_TOWN);
  expect(await route("3 Oak Dr, Dover")).toMatchObject(IN_KENT);
  expect(await sync("--addresses", "points.csv")).toMatchObject(CLEAN);
});

it("takes a road's own # number for no unit", async () => {
  const { route, sync } = await inCase("hash-route-number");
  expect((await sync(...WITH_ALI)).rates[0]).toMatchObject({ from: "ali", compared: 3, matched: 0, passes: false });
  expect(await route("55 CR #12, Dover")).toMatchObject(NOT_FOUND);
  expect(await route("55 CR 14, Dover")).toMatchObject(IN_KENT);
});

it("reads grid, hyphenated, fractional and lettered house numbers", async () => {
  const { route, sync } = await inCase("house-number-forms");
  expect(await sync("--addresses", "points.csv")).toMatchObject(CLEAN);
  for (const text of ["N123 W456 Oak Dr", "14 B Oak Dr", "14B Oak Dr, 2nd Floor, Dover", "12-1/2 Oak Dr"])
    expect(await route(text), text).toMatchObject(IN_KENT);
});

it("matches abbreviated pre-types, and lists them as spellings", async () => {
  const { rates, spellings } = await (await inCase("pre-type-abbreviations")).sync(...WITH_ALI);
  expect(rates[0]).toMatchObject({ from: "ali", compared: 5, matched: 5 });
  expect(spellings).toHaveLength(5);
});

it("reads ranges with prefixes, and matches none that spans blocks to one block", async () => {
  const { sync } = await inCase("prefixed-ranges");
  const oneBlock = await sync("--roads", "one-block.geojson", "--msag", "msag.csv");
  expect([oneBlock.code, oneBlock.rates[0]]).toMatchObject([1, { from: "msag", compared: 1, matched: 0 }]);
  const { findings } = await sync("--roads", "inline.geojson", "--msag", "msag.csv");
  const messages = findings.map(({ message }) => message).join("\n");
  expect(messages).toContain("37-01");
  expect(messages).not.toMatch(/lacks a house number|371/);
});

it("believes a column of directionals", async () => {
  const { sync } = await inCase("spelt-out-directional");
  expect((await sync(...WITH_ALI)).rates[0]).toMatchObject({ from: "ali", compared: 2, matched: 2 });
  const { rates } = await sync("--addresses", "points.csv", "--ali", "ali-other-streets.csv");
  expect(rates[0]).toMatchObject({ from: "ali", compared: 2, matched: 0 });
});

it("takes 40 and 40 1/2 for two addresses", async () => {
  const { sync } = await inCase("suffix-column-unread");
  expect(await sync("--addresses", "utah-style.csv")).toMatchObject(CLEAN);
});

it("drops no town as a state, a unit or what follows a ZIP code", async () => {
  const { route } = await inCase("town-dropped");
  for (const rest of [
    ", Wyoming, DE",
    ", Washington, VA",
    " Bldg 2 Apt 3 Dover DE",
    ", Ste Genevieve, MO",
    ", 19901, Dover",
  ]) {
    const answer = await route(`100 Main St${rest}`);
    expect(answer, rest).toMatchObject(NOT_FOUND);
    expect(answer.address.differs, rest).toContain("community");
  }
});

it("reads a zipped table, and heads its Markdown with the command", async () => {
  const { run, sync } = await inCase("zipped-table");
  expect(await sync("--addresses", "points.zip")).toMatchObject({ ...CLEAN, inputs: [{ records: 1 }] });
  const { out } = await run("sync", "--provider", "kent", "--addresses", "points.txt", "--format", "markdown");
  expect(out.split("\n")[0]).toContain("ng911 sync");
});
