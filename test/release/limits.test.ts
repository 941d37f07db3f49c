import { expect, it } from "vitest";
import type { Field } from "../../scripts/standards/profile.js";
import { releaseProblem } from "../../scripts/standards/release-limits.js";
import { repository } from "../fixtures/repository.js";
import { box, WEST, withHole } from "../fixtures/shapes/drawing.js";

const BASE = box(400, 400, 600, 600);
const withTwo = (first, second) =>
  repository({
    a: {
      provisioning: WEST,
      psap: [
        { geometry: withHole(WEST, BASE), ...first },
        { geometry: BASE, ...second },
      ],
    },
  });

it.each([
  [{ ES_NGUID: `${"界".repeat(85)}@a.example` }, "ES_NGUID takes 265 bytes"],
  [{ Source: "😀".repeat(64) }, "Source takes 256 bytes"],
  [{ DsplayName: "Cut \ud83d" }, "DsplayName has U+D83D at character 5"],
  [{ Expire: "9999-12-31T23:59:59-05:00" }, "its year does not have four digits"],
  [{ ES_NGUID: "7" }, "are one NGUID in NENA's form"],
  [{ ES_NGUID: "urn:emergency:uid:gis:Psap:7:a.example" }, "are one NGUID in NENA's form"],
])("check reports %j, which a release cannot hold", async (values, message) => {
  const folder = await withTwo({ ES_NGUID: "7@a.example" }, values);
  expect(await folder.findings("invalid-attribute")).toMatchObject([
    { files: ["boundaries/a/psap/2.geojson"], severity: "error", message: expect.stringContaining(message) },
  ]);
});

it("releases such values when errors are allowed", async () => {
  const folder = await withTwo(
    { ES_NGUID: "7@a.example", Source: "😀".repeat(64), DsplayName: "Cut \ud83d" },
    { ES_NGUID: "7", Expire: "9999-12-31T23:59:59-05:00" },
  );
  expect((await folder.run("release")).code).toBe(1);
  expect((await folder.run("release", "--allow-errors")).code).toBe(0);
});

it("releases the awkward values that check passes", async () => {
  const folder = await withTwo(
    { ES_NGUID: "PSAP{1}@a.example", Source: `${"😀".repeat(63)}é`, Effective: "2020-12-31T23:59:59.9999999Z" },
    { ES_NGUID: "{1}@a.example", Source: '{"a": 1}', DsplayName: "[1]", Effective: "0001-01-01T00:00:00Z" },
  );
  expect(await folder.findings()).toEqual([]);
  expect(await folder.run("release")).toMatchObject({ code: 0 });
});

it.each<[Field["type"], unknown, boolean]>([
  ["integer", 2 ** 31 - 1, true],
  ["integer", 2 ** 31, false],
  ["real", -12345678.125, true],
  ["real", 1e30, false],
  ["real", 1e-20, false],
  ["text", "two\nlines", false],
  ["text", ["a"], false],
])("in a state's own profile, a release holds the %s %j: %s", (type, value, holds) => {
  expect(!releaseProblem({ name: "Own", alias: "Own", type, required: false }, value)).toBe(holds);
});
