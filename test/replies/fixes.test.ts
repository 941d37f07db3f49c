// The replies under findings: that they clear them, and that next month's upload does not bring them back.

import { expect, test } from "vitest";
import { parseReply } from "../../scripts/commands/replies/parse.js";
import { respond, shortened } from "../../scripts/commands/replies/respond.js";
import { findingsMarkdown } from "../../scripts/report/markdown.js";
import { done, expectNoChange, state, strip, THREE } from "../fixtures/edits.js";
import { collection, Folder, feature } from "../fixtures/repository.js";
import { at, box } from "../fixtures/shapes/drawing.js";

const send = (folder: Folder, comment?: string, ...uploads) =>
  respond({ root: folder.root, uploads, providers: ["a"], reply: comment ? parseReply(comment) : undefined });
const repliesFor = async (folder: Folder) =>
  [...findingsMarkdown(await folder.check(), 9000, true).matchAll(/```text\n *(.*?)\n *```/gs)].map(([, text]) => text);
const uploadOf = (...shapes) => {
  const stations = shapes.map((shape, i) => feature(shape, { STATION: `Station ${i + 1}` }));
  return { provider: "a", name: "zones.geojson", path: new Folder().write("zones.geojson", collection(...stations)) };
};
const FIRE =
  "/import --layer fire --map DsplayName=STATION --set Agency_ID=fire.a.example --set ServiceURI=sip:sos@a.example --replace";
const OUTLINE = "/import --layer provisioning";

test.each([
  ["a gap between districts", FIRE, [strip(0, 4000), strip(4500, 10_000)], "/resolve ID --to a"],
  ["a gap larger than its district", FIRE, [strip(0, 1000), strip(9000, 10_000)], "/resolve ID --to a"],
  ["a gap at the border", OUTLINE, [strip(0, 9000)], "/resolve ID --to b"],
  ["a gap that the uploader takes", OUTLINE, [strip(0, 4000)], "/resolve ID --to a"],
  ["an overlap that the uploader gives up", OUTLINE, [strip(0, 11_000)], "/resolve ID --to b"],
  ["an overlap that is split", OUTLINE, [strip(0, 11_000)], "/resolve ID --split"],
  ["a district that is wholly next door", FIRE, [THREE.a, box(10_000, 0, 11_000, 1000)], "/resolve ID --to b"],
  ["a district that is mostly next door", FIRE, [strip(0, 9000), strip(9000, 14_000)], "/resolve ID --to b"],
  ["an excepted gap", FIRE, [strip(0, 4000), strip(4500, 10_000)], '/except ID --reason "Survey due"'],
])("the same upload does not undo the reply to %s", async (_, command, shapes, reply) => {
  const folder = await state(THREE);
  const upload = uploadOf(...shapes);
  const imported = await send(folder, command, upload);
  expect(imported.outcome, imported.markdown).toBe("done");
  const { id } = (await folder.findings()).find(({ rule }) => ["gap", "overlap"].includes(rule));
  const fixed = await send(folder, reply.replace("ID", id));
  expect(fixed.outcome, fixed.markdown).toBe("done");
  await expectNoChange(folder, async () => {
    const { markdown } = await send(folder, undefined, upload);
    expect(markdown).toContain("Nothing has changed");
  });
});

test("an upload that differs from the last one is imported, even if it is like the one before", async () => {
  const folder = await state(THREE);
  const [even, uneven] = [5000, 6000].map((x) => uploadOf(strip(0, x), strip(x, 10_000)));
  await send(folder, FIRE, even);
  await done(folder, "import", uneven.path, "--provider", "a", "--layer", "fire");
  expect((await send(folder, undefined, even)).markdown).toContain("2 modified");
  expect((await send(folder, undefined, uneven)).markdown).toContain("2 modified");
});

test("/fix deletes a stale exception and no other, and repairs a polygon", async () => {
  const folder = await state(THREE);
  await send(folder, FIRE, uploadOf(strip(0, 3000), strip(3500, 6000), strip(7000, 10_000)));
  const ids = (await folder.findings()).filter(({ rule }) => rule === "gap").map(({ id }) => id);
  await send(folder, `/except ${ids.join(" ")} --reason Later`);
  await send(folder, FIRE, uploadOf(strip(0, 3500), strip(3500, 6000), strip(7000, 10_000)));
  folder.edit("boundaries/c/psap/1.geojson", ({ geometry }) => {
    const [ring] = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates[0];
    ring.splice(1, 0, at(25_000, 5000), ring[0]);
  });
  const replies = (await repliesFor(folder)).filter((reply) => reply.startsWith("/fix"));
  expect(replies.join()).toMatch(/invalid-geometry.*stale-exception|stale-exception.*invalid-geometry/);
  expect((await send(folder, replies.join("\n"))).markdown).toMatch(/Repaired the invalid polygon/);
  expect((await folder.check()).code).toBe(0);
  expect(folder.json("boundaries/a/exceptions.json")).toHaveLength(1);
  expect((await send(folder, replies[0])).markdown).toContain("no finding has the ID");
  const [{ id }] = folder.json("boundaries/a/exceptions.json");
  expect((await send(folder, `/fix ${id}`)).markdown).toContain("does not clear");
});

test("/fmt tidies a file, /help lists every reply, and a long error is cut to fit a comment", async () => {
  const folder = await state(THREE);
  const before = folder.snapshot();
  folder.edit("boundaries/a/fire/1.geojson", () => {});
  expect(await repliesFor(folder)).toEqual(["/fmt"]);
  await send(folder, "/fmt");
  expect(folder.snapshot()).toEqual(before);
  expect((await send(folder, "/help")).markdown).toMatch(
    /\/import.*\/snap.*\/resolve.*\/except.*\/transfer.*\/fix.*\/refresh/s,
  );
  const { markdown } = await send(folder, `/snap --${"x".repeat(65_000)}`);
  expect(markdown.length).toBeLessThan(60_100);
  expect(markdown).toContain("Nothing was changed");
});

test("a long answer is cut between blocks", () => {
  const block = `\`\`\`text\n${"x".repeat(25_000)}\n\`\`\``;
  expect(shortened([block, block, block].join("\n\n"))).toBe([block, block, "…and more than fits here."].join("\n\n"));
});
