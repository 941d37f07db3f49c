import { expect, it } from "vitest";
import { done } from "../fixtures/edits.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { at, box, EAST, polygon, ring, WEST } from "../fixtures/shapes/drawing.js";
import { attest, borders, status } from "./reading.js";

const PAIR = { a: whole(WEST), b: whole(EAST) };
const wordsOf = (line: string) => [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
const toDo = async (folder: Folder, id: string) => (await status(folder, "--provider", id)).toDo;

it("leads with the state's progress", async () => {
  const folder = await repository({ ...PAIR, c: whole(box(2000, 0, 3000, 1000)) }, { attestEveryDays: 3650 });
  await attest(folder, "a", "b");
  expect((await done(folder, "status")).split("\n").slice(0, 2)).toEqual([
    "3 providers: 3 submitted in full, 2 attested, 0 overdue. 0 open errors.",
    "2 borders: 1 agreed, 1 matched, 0 disputed, 0 placeholder. 50% of 2 km is agreed.",
  ]);
  expect(await borders(folder, "state", "--provider", "C")).toEqual({ "b c": "matched" });
});

it("gives a to-do list whose commands lead to an agreed border", async () => {
  const notched = polygon(
    ring(0, 0, 1000, 0, 998, 200, 1000, 400, 1000, 500, 900, 600, 1000, 700, 1000, 1000, 0, 1000),
  );
  const folder = await repository({ a: whole(notched), b: whole(EAST) }, { extent: box(0, 0, 2000, 1000) });
  folder.edit("boundaries/a/provider.json", (provider) => Object.assign(provider, { name: "St. Sample" }));
  folder.edit("boundaries/b/provider.json", (provider) => Object.assign(provider, { name: "b.example" }));
  const commands: string[] = [];
  for (let tasks = await toDo(folder, "a"); tasks.length > 0 && commands.length < 6; tasks = await toDo(folder, "a")) {
    const [, ...args] = wordsOf(tasks[0].run);
    expect(tasks[0].reply).toBe(`/${args.join(" ")}`);
    await done(folder, ...args);
    commands.push(args[0]);
  }
  expect(commands).toEqual(["snap", "resolve", "attest", "attest"]);
  expect(await borders(folder)).toEqual({ "a b": "agreed" });
  expect(await done(folder, "status", "--provider", "a")).toContain("St. Sample has nothing to do.");
});

it("tells both providers of an exception that is about to lapse, and how to renew it or close the gap", async () => {
  const folder = await repository(
    { a: whole(WEST), b: whole(box(1003, 0, 2000, 1000)) },
    { extent: box(0, 0, 2000, 1000) },
  );
  const [{ id }] = await folder.findings("gap");
  const soon = new Date(Date.now() + 10 * 86_400_000).toISOString().slice(0, 10);
  await done(folder, "except", id, "--reason", "Survey due", "--until", soon);
  expect((await status(folder)).providers).toMatchObject([{ lapsing: [{ id }] }, { lapsing: [{ id }] }]);
  const [close, renew] = await toDo(folder, "b");
  await done(folder, ...wordsOf(renew.run).slice(1));
  expect((await status(folder)).providers).toMatchObject([{ lapsing: [] }, { lapsing: [] }]);
  await done(folder, ...wordsOf(close.run).slice(1));
  expect(await borders(folder)).toEqual({ "a b": "matched" });
});

it("asks for each placeholder layer, and tells a provider of a neighbor's overhang on their border", async () => {
  const layers = { psap: { geometry: WEST, Placeholder: true }, fire: box(0, 0, 1100, 1000) };
  const folder = await repository(
    { a: { provisioning: WEST, ...layers }, b: { provisioning: EAST } },
    { requiredLayers: [] },
  );
  expect((await toDo(folder, "a"))[0].run).toBe("ng911 import FILE --layer psap --provider a");
  expect((await toDo(folder, "b"))[0].text).toMatch(
    /border with A County is disputed by outside-provisioning-\w+, which is for A County/,
  );
});

it("writes borders as lines, and users' text as text", async () => {
  const folder = await repository(PAIR);
  folder.edit("boundaries/a/provider.json", (provider) => Object.assign(provider, { name: "=A | <b> @all" }));
  const [{ properties, geometry }] = JSON.parse(await done(folder, "status", "--format", "geojson")).features;
  expect(properties).toMatchObject({ providers: "a, b", state: "matched", lengthM: 1000 });
  expect(geometry).toEqual({ type: "MultiLineString", coordinates: [[at(1000, 0), at(1000, 1000)]] });
  const rows = (await done(folder, "status", "--format", "csv")).split("\n");
  expect(rows[1]).toMatch(/^provider,a,,'=A \| <b> @all,/);
  expect(rows[3]).toMatch(/^border,a,b,,matched,.*,1000,/);
  const markdown = await done(folder, "status", "--format", "markdown", "--provider", "a");
  expect(markdown).toContain("=A \\| &lt;b&gt; @&#8203;all");
  expect(markdown).toContain("| a and b | matched | 1 km | a and b to attest |");
});

it("says for how far the sides are apart where, with no extent, that is no finding", async () => {
  const folder = await repository({
    a: whole(WEST),
    b: whole(polygon(ring(1000, 0, 2000, 0, 2000, 1000, 1005, 1000, 1000, 800))),
  });
  expect((await status(folder)).borders).toMatchObject([{ state: "matched", lengthM: 1000, apartM: 190 }]);
  expect(await done(folder, "status")).toContain("1 km, apart for 190 m");
});

it("describes a repository with no provider", async () => {
  expect(await done(await repository({}), "status")).toContain("No borders.");
});

it("shows the rates of a sync only if they were recorded, and keeps nothing but figures", async () => {
  const folder = await repository(PAIR);
  const [lon, lat] = at(500, 500);
  const files = new Folder();
  const addresses = files.write(
    "points.csv",
    `Add_Number,St_Name,St_PosTyp,MSAGComm,ESN,lon,lat\n101,Main,Street,Ada,1,${lon},${lat}\n`,
  );
  const ali = files.write("ali.csv", "House Number,Street Name,Community,ESN\n101,MAIN ST,ADA,1\n7,SAMPLE RD,ADA,1\n");
  const sync = (...flags: string[]) =>
    folder.run("sync", "--provider", "a", "--addresses", addresses, "--ali", ali, ...flags);
  await sync();
  expect((await status(folder)).providers[0].sync).toBeNull();
  await sync("--record");
  expect((await status(folder)).providers[0].sync.rates).toContainEqual({
    from: "ali",
    to: "addresses",
    compared: 2,
    matched: 1,
    excepted: 0,
    rate: 50,
  });
  expect(folder.text("boundaries/a/sync-rates.json")).not.toMatch(/main|sample|csv/i);
  expect(await done(folder, "status")).toContain("ali to addresses 50%");
  expect(await folder.findings()).toEqual([]);
});
