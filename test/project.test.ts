import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { groupBy } from "../scripts/collections.js";
import { RULES } from "../scripts/rules/engine/registry.js";
import { PROJECT } from "./fixtures/process.js";
import { ng911 } from "./fixtures/repository.js";

const read = (path: string) => readFileSync(join(PROJECT, path), "utf8");
const filesIn = (folder: string) =>
  readdirSync(join(PROJECT, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(ts|css)$/.test(path))
    .map((path) => path.replaceAll("\\", "/"));
const sources = filesIn("scripts").filter((path) => path.endsWith(".ts"));
const importsOf = (path: string) =>
  [...read(`scripts/${path}`).matchAll(/(?:from |import\(|require(?:\.resolve)?\(|\)\()"([^"]+)"/g)].map(
    ([, name]) => name,
  );
/** The source files that one imports, for their types too. */
const dependenciesOf = (path: string) =>
  importsOf(path)
    .filter((name) => name.startsWith(".") && name.endsWith(".js"))
    .map((name) => posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts"));
const folderOf = (path: string) => (path.includes("/") ? path.split("/")[0] : undefined);

it("imports from just the folders that the architecture page shows, each of them above the importer", () => {
  const rows = [...read("docs/architecture.md").matchAll(/^\| `(\w+)\/` \|.*\|([^|]*)\|$/gm)];
  const order = rows.map(([, folder]) => folder);
  expect(order.toSorted()).toEqual([...new Set(sources.map(folderOf).filter(Boolean))].sort());
  const base = order.slice(0, order.indexOf("repository") + 1);
  for (const [, folder, shown] of rows) {
    const used = new Set(
      sources
        .filter((path) => folderOf(path) === folder)
        .flatMap(dependenciesOf)
        .map(folderOf),
    );
    const others = order.filter((each) => each !== folder && used.has(each));
    expect(
      others.filter((each) => order.indexOf(each) > order.indexOf(folder)),
      folder,
    ).toEqual([]);
    if (folder !== "commands")
      expect(
        others.filter((each) => !base.includes(each)),
        folder,
      ).toEqual(shown.match(/\w+(?=\/`)/g) ?? []);
  }
});

it("has no import circle", () => {
  const done = new Set<string>();
  const circles: string[] = [];
  const visit = (path: string, trail: string[]) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    else if (!done.has(path)) for (const next of dependenciesOf(path)) visit(next, [...trail, path]);
    done.add(path);
  };
  for (const path of sources) visit(path, []);
  expect(circles).toEqual([]);
});

it("keeps only rules at the top of rules/, and at most 15 files at one level anywhere else", () => {
  const rules = sources.filter((path) => posix.dirname(path) === "rules").map((path) => posix.basename(path, ".ts"));
  expect(rules.sort()).toEqual(RULES.map(({ name }) => name).sort());
  const folders = ["scripts", "test"].flatMap((top) => [
    ...groupBy(filesIn(top), (path) => `${top}/${posix.dirname(path)}`),
  ]);
  expect(folders.filter(([, files]) => files.length > 15).map(([folder]) => folder)).toEqual(["scripts/rules"]);
});

it.each([
  ["geos-wasm", "geometry"],
  ["gdal3.js", "formats"],
  ["@actions/", "github"],
])("touches %s only in %s", (dependency, folder) => {
  const users = sources.filter((path) => importsOf(path).some((name) => name.startsWith(dependency)));
  expect(new Set(users.map((path) => path.split("/")[0]))).toEqual(new Set([folder]));
});

it("describes each rule in docs/rules.md as the rule does", () => {
  expect(read("docs/rules.md")).toContain(
    RULES.map(({ name, severity, description }) => `| \`${name}\` | ${severity} | ${description} |\n`).join(""),
  );
});

it("has a Virginia with no finding", async () => {
  expect(await ng911("check", "--root", PROJECT)).toMatchObject({
    code: 0,
    out: expect.stringMatching(/^No errors in 660 records/),
  });
});
