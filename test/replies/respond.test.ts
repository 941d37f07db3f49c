import { expect, test } from "vitest";
import { parseReply } from "../../scripts/commands/replies/parse.js";
import { mayShow } from "../../scripts/commands/replies/private-values.js";
import { respond } from "../../scripts/commands/replies/respond.js";
import { findingsMarkdown } from "../../scripts/report/markdown.js";
import { saveAs } from "../fixtures/gis.js";
import { collection, Folder, feature, repository, whole } from "../fixtures/repository.js";
import { box } from "../fixtures/shapes/drawing.js";
import { LEFT, RIGHT, start } from "../fixtures/stations.js";

const upload = (name: string, content) => ({ provider: "a", name, path: new Folder().write(name, content) });
const send = (folder: Folder, comment?: string, ...uploads) =>
  respond({ root: folder.root, uploads, providers: ["a"], reply: comment ? parseReply(comment) : undefined });
const repliesIn = (markdown: string) => [...markdown.matchAll(/```text\n(.*?)\n *```/gs)].map(([, text]) => text);
const station = (shape, n: number) => feature(shape, { STATION: `Station ${n}`, CHIEF: "Placeholder", X: "555-0100" });

test.each([
  "/snap --within 10ft\r\nThanks",
  "`/Snap —within “10ft”`",
  "```\nng911 snap\n--within\u00a010ft\n```",
  "> /fmt\n\n/snap --within 10ft\n\nOn Monday, a bot wrote:\n/fmt",
])("%j is one command", (comment) => {
  expect(parseReply(comment)?.commands).toEqual([{ name: "snap", args: ["--within", "10ft"] }]);
});

test.each(["> /snap", "try /snap", "/usr/bin", "ng911 import failed for me", "<!--\n/snap\n-->"])(
  "%j is not a reply",
  (comment) => expect(parseReply(comment)).toBeUndefined(),
);

test("only values that are plainly not personal are shown", () => {
  for (const value of ["Station 2", "New Castle Fire Department", "12"]) expect(mayShow(["N"], [value])).toBe(true);
  for (const value of ["Sample Person", "Sheriff Sample", "1 Sample St", "5405550100"])
    expect(mayShow(["STATION"], [value])).toBe(false);
  expect(mayShow(["F1", "Owner"], ["12"])).toBe(false);
});

test("a first upload asks, its reply works, a snap lasts, and a missing district is asked about", async () => {
  const folder = await start();
  const file = upload("Fire.geojson", collection(station(LEFT, 1), station(box(500.6, 0, 1000, 1000), 2)));
  const asked = await send(folder, undefined, file);
  expect(asked.outcome).toBe("question");
  expect(asked.markdown).toContain("Station 1, Station 2");
  expect(asked.markdown).not.toMatch(/Placeholder|0100/);
  const imported = await send(folder, repliesIn(asked.markdown)[0], file);
  expect(imported).toMatchObject({ outcome: "done", usedUploads: true });
  expect((await send(folder, repliesIn(imported.markdown)[0])).outcome).toBe("done");
  expect((await folder.check()).code).toBe(0);
  const before = folder.snapshot();
  expect(await send(folder, undefined, file)).toMatchObject({ outcome: "done", usedUploads: true });
  const fewer = upload("Fire.geojson", collection(station(LEFT, 1)));
  const { markdown } = await send(folder, undefined, fewer);
  expect(markdown).toContain("Not in the file: Station 2");
  expect(folder.snapshot()).toEqual(before);
  await send(folder, repliesIn(markdown)[0], fewer);
  expect(folder.records("fire")).toHaveLength(1);
});

test.each([
  ["/snpa", "Did you mean /snap?"],
  ["/snap --root ..", "does not take --root"],
  ["/snap --within 1; touch x", "too many arguments"],
  ["/import ../x.geojson --layer fire", "no uploaded file is named"],
  ["/import https://gis.example/FeatureServer/0 --layer fire", "cannot import from a URL"],
  ["/import --layer provisioning --provider ../x", "--provider cannot be"],
  ["/import --layer fire --crs x.prj", "--crs cannot be"],
  ["/import --layer fire\n/resolve gap-0 --to a", "has the ID"],
])("%j is refused, and changes nothing", async (comment, cause) => {
  const folder = await start();
  const before = folder.snapshot();
  const answer = await send(folder, comment, upload("Fire.geojson", collection(station(RIGHT, 1))));
  expect(answer).toMatchObject({ outcome: "refused", usedUploads: false, markdown: expect.stringContaining(cause) });
  expect(folder.snapshot()).toEqual(before);
});

test("a bad file's error has no temporary path, and no value", async () => {
  const { markdown } = await send(await start(), undefined, upload("x.geojson", '{"OWNER": Placeholder}'));
  expect(markdown).toMatch(/^\*\*error: x\.geojson/);
  expect(markdown).not.toContain("Placeholder");
});

test("each finding's reply clears it", async () => {
  const overlapping = box(900, 0, 2000, 1000);
  const b = { provisioning: overlapping, psap: { geometry: overlapping, ServiceURI: "nonsense" } };
  const folder = await repository({ a: whole(box(0, 0, 1000, 1000)), b });
  const replies = repliesIn(findingsMarkdown(await folder.check(), 9000, true));
  expect(replies.join()).toMatch(/\/resolve.*\/except|\/except.*\/resolve/);
  for (const reply of replies) expect((await send(folder, reply)).outcome).toBe("done");
  expect((await folder.check()).code).toBe(0);
});

test("an uploaded area is transferred on its date, and options can be saved with no upload", async () => {
  const folder = await repository({ a: whole(box(0, 0, 1000, 1000)), b: whole(box(1000, 0, 2000, 1000)) });
  const area = upload("annex.geojson", collection(feature(box(1000, 0, 1200, 300))));
  expect(await send(folder, "/transfer --to a --effective 2099-07-01", area)).toMatchObject({ usedUploads: true });
  expect(folder.records("psap").filter(({ properties }) => properties.Expire)).toHaveLength(2);
  await send(folder, "/import --layer fire --map DsplayName=STATION");
  expect(folder.json("boundaries/a/import.json").fire.map).toEqual({ DsplayName: "STATION" });
});

test("a renamed field is asked about, and the reply works", async () => {
  const folder = await start();
  await send(
    folder,
    "/import --layer fire --map DsplayName=STATION",
    upload("z.geojson", collection(station(LEFT, 1))),
  );
  const renamed = upload("z.geojson", collection(feature(LEFT, { DIVISION: "Rescue 1" })));
  const { outcome, markdown } = await send(folder, undefined, renamed);
  expect(outcome).toBe("question");
  await send(folder, repliesIn(markdown)[0], renamed);
  expect(folder.records("fire").map(({ properties }) => properties.DsplayName)).toEqual(["Rescue 1"]);
});

test("a new provider's GeoPackage gets one reply for all its layers", async () => {
  const folder = await repository({ b: whole(box(1000, 0, 2000, 1000)) });
  const outline = box(0, 0, 1000, 1000);
  const layers = { CityBoundary: collection(feature(outline)), Fire: collection(station(outline, 1)) };
  const file = { provider: "a", name: "data.gpkg", path: (await saveAs("GPKG", layers)).path("data.gpkg") };
  const [reply] = repliesIn((await send(folder, undefined, file)).markdown);
  expect(reply).toMatch(/--layer provisioning\n.*--layer fire/);
  expect((await send(folder, reply, file)).outcome).toBe("done");
  expect(folder.records("fire").map(({ properties }) => properties.DsplayName)).toContain("Station 1");
});
