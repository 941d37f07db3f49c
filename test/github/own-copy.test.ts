import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { main } from "../../scripts/commands/program.js";
import { zipOf } from "../../scripts/formats/zip.js";
import { toolVersion } from "../../scripts/standards/bundled.js";
import { collection, Folder, feature, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const COPY = ".github/ng911.zip";
const ATTESTATION = "boundaries/a/attestation.json";
const packaged = (text: string) => zipOf([["package.json", text]]);
const copyOf = (version: unknown) => packaged(JSON.stringify({ version }));
const attest = (folder: Folder) => folder.run("attest", "--provider", "a");

async function withCopy(content?: string | Uint8Array): Promise<Folder> {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  if (content !== undefined) folder.write(COPY, content);
  return folder;
}

/** Runs a command line in which AREA and ADDRESSES stand for files. */
function run(folder: Folder, line: string, inputs = new Folder()) {
  const files = {
    AREA: inputs.write("area.geojson", collection(feature(box(900, 0, 1100, 100)))),
    ADDRESSES: inputs.write("addresses.csv", "Add_Number,St_Name,Longitude,Latitude\n1,Main,-79.995,37.405\n"),
  };
  return folder.run(...line.split(" ").map((word) => files[word] ?? word));
}

describe("with an older copy of the tool in the repository", () => {
  it("names both versions and the cure before it writes, and then writes", async () => {
    const folder = await withCopy(copyOf("0.1.0"));
    const warnings: { text: string; written: boolean }[] = [];
    const err = (text: string) => void warnings.push({ text, written: existsSync(folder.path(ATTESTATION)) });
    expect(await main(["attest", "--provider", "a", "--root", folder.root], { out() {}, err })).toBe(0);
    expect(warnings).toMatchObject([{ written: false }]);
    for (const part of ["0.1.0", toolVersion(), COPY, "ng911 workflows"]) expect(warnings[0].text).toContain(part);
    expect(existsSync(folder.path(ATTESTATION))).toBe(true);
  });

  it.each([
    "import AREA --layer fire --provider a",
    "pull",
    "transfer AREA --to a",
    "transfer AREA --to a --dry-run",
    "snap --all",
    "resolve --between a b --split",
    "fmt",
    "except gap-0000000000 --reason Agreed",
    "sync --provider a --addresses ADDRESSES --record",
  ])("warns once in %s, with the same output and exit code", async (line) => {
    const inputs = new Folder();
    const plain = await run(await withCopy(), line, inputs);
    const { code, out, err } = await run(await withCopy(copyOf("0.1.0")), line, inputs);
    expect(err.match(/ng911 workflows/g)).toHaveLength(1);
    expect(code).toBe(plain.code);
    expect(out).toBe(plain.out);
  });

  it.each(["check", "status", "fmt --check", "sync --provider a --addresses ADDRESSES"])(
    "does not warn in %s, which edits nothing",
    async (line) => {
      const { err } = await run(await withCopy(copyOf("0.1.0")), line);
      expect(err).not.toContain("ng911 workflows");
    },
  );

  it("stops warning once workflows has replaced the copy with the running tool", async () => {
    const folder = await withCopy(copyOf("0.1.0"));
    expect(await folder.run("workflows")).toMatchObject({ code: 0, err: "" });
    expect(await attest(folder)).toMatchObject({ code: 0, err: "" });
  });
});

it.each([
  ["no copy", undefined],
  ["a copy of this version", copyOf(toolVersion())],
  ["a newer copy, whose number is longer", copyOf(toolVersion().replace(/\.\d+/, ".1000"))],
])("does not warn with %s", async (_, content) => {
  expect(await attest(await withCopy(content))).toMatchObject({ code: 0, err: "" });
});

it.each([
  ["is empty", ""],
  ["is cut short", copyOf("0.1.0").slice(0, 40)],
  ["has no package.json", zipOf([["LICENSE", "Sample"]])],
  ["has a package.json that is not JSON", packaged("{")],
  ["has no version number", copyOf("latest")],
])("warns, and still writes, if the copy %s", async (_, content) => {
  const folder = await withCopy(content);
  expect(await attest(folder)).toMatchObject({
    code: 0,
    err: expect.stringMatching(/cannot be read.*ng911 workflows/s),
  });
  expect(existsSync(folder.path(ATTESTATION))).toBe(true);
});
