import { expect, it } from "vitest";
import { parseReply } from "../../scripts/commands/replies/parse.js";
import { respond } from "../../scripts/commands/replies/respond.js";
import { done } from "../fixtures/edits.js";
import { branch, branched, commit, git, redrawn, revise } from "../fixtures/git.js";
import { collection, Folder, feature, repository, whole } from "../fixtures/repository.js";
import { box, EAST, polygon, ring, WEST } from "../fixtures/shapes/drawing.js";
import { attest, borders, status } from "./reading.js";

const FILE = "boundaries/a/attestation.json";
const PAIR = { a: whole(WEST), b: whole(EAST) };

// c lies across the top of a and b, whose slanted border runs through the given points.
const west = (...via: number[]) => polygon(ring(0, 0, 900, 0, ...via, 1000, 1000, 0, 1000));
const east = (...via: number[]) => polygon(ring(900, 0, ...via, 1000, 1000, 2000, 1000, 2000, 0));
async function agreed() {
  const folder = await repository({ a: whole(west()), b: whole(east()), c: whole(box(0, 1000, 2000, 2000)) });
  await attest(folder, "a", "b", "c");
  return folder;
}
const ALL_AGREED = { "a b": "agreed", "a c": "agreed", "b c": "agreed" };

it("agrees a border once both sides have attested it", async () => {
  const folder = await repository(PAIR);
  await attest(folder, "a");
  expect((await status(folder)).borders).toMatchObject([{ state: "matched", attestedBy: ["a"] }]);
  await attest(folder, "b");
  expect(await borders(folder)).toEqual({ "a b": "agreed" });
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["in the middle", [950, 500, 1050, 550, 960, 600]],
  ["by 10 cm", [950.1, 500]],
  ["a meter from the three-way corner", [990, 900, 1000.5, 999]],
  ["right up to the corner", [990, 900, 1100, 990]],
])("voids only the border that moves %s", async (_, via) => {
  const folder = await agreed();
  await revise(folder, { ...redrawn("a", west(...via)), ...redrawn("b", east(...via)) });
  expect(await borders(folder)).toEqual({ ...ALL_AGREED, "a b": "matched" });
  expect((await borders(folder, "attestedBy"))["a b"]).toEqual([]);
  const before = folder.json(FILE).borders;
  await attest(folder, "a", "b");
  expect(await borders(folder)).toEqual(ALL_AGREED);
  expect(folder.json(FILE).borders.c).toEqual(before.c);
});

it("voids nothing for vertices added along a line, a new file name or form, or a change elsewhere", async () => {
  const folder = await agreed();
  await revise(folder, {
    ...redrawn("a", west(913.7, 137, 950, 500, 999.99, 999.9)),
    ...redrawn("c", polygon(ring(0, 1000, 333, 1000, 1000, 1000, 2000, 1000, 2000, 2500, 0, 2000))),
  });
  const record = folder.json("boundaries/b/provisioning/1.geojson");
  record.geometry.coordinates[0].reverse();
  folder.remove("boundaries/b/provisioning/1.geojson");
  folder.write("boundaries/b/provisioning/renamed.geojson", record);
  folder.write(FILE, `\uFEFF${folder.text(FILE).replaceAll("\n", "\r\n")}`);
  expect(await borders(folder)).toEqual(ALL_AGREED);
});

it("voids a border that moves where its sides are apart, and says that they are, though no finding does", async () => {
  const parting = (x: number) => polygon(ring(1000, 0, 2000, 0, 2000, 1000, x, 1000, 1005, 700, 1000, 600));
  const folder = await repository({ a: whole(WEST), b: whole(parting(1005)) });
  await attest(folder, "a", "b");
  expect((await status(folder)).borders).toMatchObject([{ state: "agreed", apartM: expect.closeTo(395, -1) }]);
  expect(await done(folder, "status")).toContain("On 1 border with no finding, the two sides are apart for");
  await revise(folder, redrawn("b", parting(1015)));
  expect((await status(folder)).borders).toMatchObject([{ state: "matched", attestedBy: ["a"] }]);
});

it("disputes an agreed border while a record beside it cannot be read, but not for a stray file", async () => {
  const folder = await agreed();
  folder.write("boundaries/c/import.json", "{");
  expect(await borders(folder)).toEqual(ALL_AGREED);
  folder.write("boundaries/a/provisioning/2.geojson", "{");
  expect(await borders(folder)).toEqual({ "a b": "disputed", "a c": "disputed", "b c": "agreed" });
});

it("voids a border from the date of a scheduled move", async () => {
  const folder = await agreed();
  const area = new Folder().write("annexation.geojson", collection(feature(box(900, 300, 1200, 500))));
  await done(folder, "transfer", area, "--to", "a", "--effective", "2100-01-01");
  expect(await borders(folder)).toEqual(ALL_AGREED);
  expect(await borders(folder, "state", "--at", "2100-01-01")).toEqual({ ...ALL_AGREED, "a b": "matched" });
  expect((await status(folder)).providers[0].scheduled).toEqual([
    { at: "2100-01-01T05:00:00Z", layers: ["provisioning", "psap"], starting: 2, ending: 2 },
  ]);
});

it("makes a provider overdue by the configured interval after it attests", async () => {
  const folder = await repository(PAIR, { attestEveryDays: 30 });
  await attest(folder, "a");
  const { attested } = (await status(folder)).providers[0];
  const after = async (days: number) =>
    (await status(folder, "--at", new Date(Date.parse(attested) + days * 86_400_000).toISOString())).providers;
  expect((await after(29))[0]).toMatchObject({ overdue: false, state: "attested" });
  expect((await after(31))[0]).toMatchObject({ overdue: true, state: "overdue", attested });
  expect((await after(-1))[0].attested).toBeNull();
});

it("asks only the provider's own approvers, whoever wrote the file", async () => {
  const folder = await branched(PAIR);
  await attest(folder, "a");
  const head = commit(folder);
  const { parties } = JSON.parse(await done(folder, "diff", "--base", "main", "--format", "json"));
  expect(parties).toMatchObject([
    { party: "a", approvers: ["@a-steward"], reasons: [expect.stringMatching(/attests/)] },
  ]);
  const verdict = async (login: string) => {
    const reviews = new Folder().write("reviews.json", [{ user: { login }, state: "APPROVED", commit_id: head }]);
    return (await folder.run("consent", "--base", "main", "--reviews", reviews)).code;
  };
  expect([await verdict("b-steward"), await verdict("coordinator"), await verdict("a-steward")]).toEqual([1, 1, 0]);
  expect((await folder.check("--base", "main")).code).toBe(0);
});

it("has no use for a date in the future, even when that date is asked about", async () => {
  const folder = await repository(PAIR);
  await attest(folder, "a", "b");
  folder.edit(FILE, (content) => Object.assign(content, { date: "2100-01-01T00:00:00Z" }));
  expect(await borders(folder, "state", "--at", "2100-02-01")).toEqual({ "a b": "matched" });
  expect(await folder.findings("invalid-attestation", "--at", "2100-02-01")).toMatchObject([{ severity: "error" }]);
  await attest(folder, "a");
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["a line that is not there", { borders: { b: ["-800000000 374000000 0 1000"] } }],
  ["a line that cannot be read", { borders: { b: ["1 - 3"] } }],
  ["a neighbor that it does not have", { borders: { z: [] } }],
  ["a date before its last", { date: "2020-01-01T00:00:00Z" }],
])("fails a pull request that attests %s", async (_, forged) => {
  const folder = await repository(PAIR);
  await attest(folder, "a", "b");
  branch(folder).edit(FILE, (content) => Object.assign(content, forged));
  expect(await folder.findings("invalid-attestation", "--base", "main")).toMatchObject([{ status: "new" }]);
  if ("borders" in forged) expect(await borders(folder)).toEqual({ "a b": "matched" });
});

it("lets a pull request move an attested border, but not give the old line a new date", async () => {
  const folder = await agreed();
  folder.edit(FILE, (content) => Object.assign(content, { date: "2026-02-01T00:00:00Z" }));
  await revise(branch(folder), { ...redrawn("a", west(900, 500)), ...redrawn("b", east(900, 500)) });
  expect((await folder.check("--base", "main")).code).toBe(0);
  folder.edit(FILE, (content) => Object.assign(content, { date: "2026-03-01T00:00:00Z" }));
  expect((await folder.check("--base", "main")).code).toBe(1);
  git(folder, "restore", FILE);
  await attest(folder, "a");
  expect((await folder.check("--base", "main")).code).toBe(0);
});

it("writes over a broken attestation, and refuses while another of its files cannot be read", async () => {
  const folder = await repository(PAIR);
  folder.write(FILE, { date: "yesterday", borders: {} });
  expect(await folder.findings()).toMatchObject([{ rule: "unreadable-file", files: [FILE] }]);
  await attest(folder, "a");
  expect(await folder.findings()).toEqual([]);
  folder.write("boundaries/b/psap/1.geojson", "{");
  const before = folder.snapshot();
  expect(await folder.run("attest", "--provider", "b")).toMatchObject({
    code: 2,
    err: expect.stringContaining("psap/1.geojson"),
  });
  expect((await folder.run("attest", "--provider", "z")).code).toBe(2);
  expect(folder.snapshot()).toEqual(before);
});

it("takes /attest for the pull request's one provider, and does not guess among several", async () => {
  const folder = await repository(PAIR);
  const send = async (comment: string, ...providers: string[]) =>
    (await respond({ root: folder.root, uploads: [], providers, reply: parseReply(comment) })).outcome;
  expect(await send("/attest", "a", "b")).toBe("refused");
  expect(await send("/attest", "a")).toBe("done");
  expect(await send("/attest --provider b", "a", "b")).toBe("done");
  expect(await borders(folder)).toEqual({ "a b": "agreed" });
});
