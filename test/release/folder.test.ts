import { expect, it } from "vitest";
import { writeRelease } from "../../scripts/commands/library/release-folder.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { WEST } from "../fixtures/shapes/drawing.js";

it("replaces the release in a folder with the next, and none of the user's files", async () => {
  const [folder, out] = [await repository({ a: whole(WEST) }), new Folder()];
  const release = (at: string) => folder.run("release", "--at", at, "--out", out.root);
  await release("2027-03-15");
  const own = ["VA_SOS_202701.geojson", "notes_202703.txt"];
  for (const name of own) out.write(name, "mine");

  out.write("RELEASE_NOTES_202703.md", "with my remarks");
  const before = out.snapshot();
  expect(await release("2027-04-15")).toMatchObject({
    code: 2,
    err: expect.stringContaining("RELEASE_NOTES_202703.md has changed since release 202703"),
  });
  expect(out.snapshot()).toEqual(before);

  out.remove("RELEASE_NOTES_202703.md");
  expect(await release("2027-04-15")).toMatchObject({
    code: 0,
    err: expect.stringMatching(/Removed \d+ files.*from another release.*: VA_SOS_202701.geojson\n/s),
  });
  const listed = out.json("manifest.json").files.map(({ name }) => name);
  expect(Object.keys(out.snapshot())).toEqual([...listed, "manifest.json", "SHA256SUMS", ...own].sort());
});

it.each([
  ["manifest.json", '{ "name": "A web app" }'],
  ["manifest.json", "not JSON"],
  ["SHA256SUMS", "00  installer.exe\n"],
])("does not overwrite somebody else's %s", (name, content) => {
  const out = new Folder();
  out.write(name, content);
  const release = { tag: "202703", title: "", prerelease: false, notes: "", files: new Map([[name, "ours"]]) };
  expect(() => writeRelease(out.root, release)).toThrow(`${name} is not from a release`);
  expect(out.snapshot()).toEqual({ [name]: content });
});
