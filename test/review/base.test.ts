import { cpSync, renameSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { branch, branched, commit, git, redrawn, revise } from "../fixtures/git.js";
import { attributes, Folder, feature, kinds, ng911, repository, whole } from "../fixtures/repository.js";
import { BOW_TIE, box, EAST, outline, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";

const HOLE = box(400, 400, 600, 600);
const holed = (hole = HOLE) => withHole(WEST, hole);
const withGap = () => branched({ a: { provisioning: WEST, psap: holed() }, b: whole(EAST) });
const statuses = async (folder, ...flags) =>
  (await folder.findings(undefined, ...flags)).map(({ rule, status }) => `${status} ${rule}`);
const since = (folder) => statuses(folder, "--base", "main");

describe("check --base", () => {
  it("passes an old defect, and fails without --base", async () => {
    const folder = await withGap();
    await revise(folder, { "a/psap/1": { DsplayName: "Renamed" } });
    expect(await folder.check("--base", "main")).toMatchObject({
      code: 0,
      summary: { errors: 0, existing: 1 },
      findings: [{ status: "existing" }],
    });
    expect((await folder.check()).code).toBe(1);
  });

  it.each([
    ["shrinks", holed(box(450, 450, 600, 600)), ["existing gap"]],
    [
      "splits",
      polygon(...WEST.coordinates, outline(400, 400, 490, 600), outline(510, 400, 600, 600)),
      ["existing gap", "existing gap"],
    ],
    ["grows by 3 cm", holed(box(400, 400, 600.03, 600)), ["new gap"]],
    ["shrinks but moves", holed(box(550, 550, 650, 650)), ["new gap"]],
    ["gains a twin", polygon(...holed().coordinates, outline(700, 700, 701, 701)), ["new gap", "existing gap"]],
  ])("judges a gap that %s", async (_, shape, expected) => {
    const folder = await withGap();
    await revise(folder, { "a/psap/1": shape });
    expect(await since(folder)).toEqual(expected);
  });

  it("fails a third polygon on an old overlap, but not a new NGUID for one of the two", async () => {
    const folder = await branched({ a: { provisioning: WEST, psap: [WEST, HOLE] } });
    await revise(folder, { "a/psap/2": { ES_NGUID: "other@a.example" } });
    expect(await since(folder)).toEqual(["new nguid-changed", "existing overlap"]);
    folder.write(
      "boundaries/a/psap/3.geojson",
      feature(box(450, 450, 550, 550), attributes("virginia", "psap", "a.example", 3)),
    );
    expect((await since(folder)).filter((status) => status === "new overlap")).toHaveLength(2);
  });

  it("fails a scheduled gap that comes sooner", async () => {
    const folder = await branched({
      a: { provisioning: WEST, psap: { geometry: WEST, Expire: "2130-01-01T00:00:00Z" } },
    });
    await revise(folder, { "a/psap/1": { Expire: "2140-01-01T00:00:00Z" } });
    expect(await since(folder)).toEqual(["existing gap"]);
    await revise(folder, { "a/psap/1": { Expire: "2120-01-01T00:00:00Z" } });
    expect(await since(folder)).toEqual(["new gap"]);
  });

  it("catches a change where it bites: an untouched file, a deletion, a move, another's NGUID", async () => {
    const changes = [
      [(folder) => revise(folder, { "b/provisioning/1": box(1000, 0, 1900, 1000) }), "outside-provisioning psap"],
      [(folder) => folder.remove("boundaries/b/psap"), "gap psap"],
      [
        (folder) => renameSync(folder.path("boundaries/b/psap/1.geojson"), folder.path("boundaries/a/psap/2.geojson")),
        "outside-provisioning psap",
      ],
      [(folder) => revise(folder, { "b/psap/1": { ES_NGUID: "PSAP1@a.example" } }), "duplicate-nguid psap"],
    ];
    for (const [change, kind] of changes) {
      const folder = await branched({ a: whole(WEST), b: whole(EAST) });
      await change(folder);
      const { code, findings } = await folder.check("--base", "main");
      expect([code, kinds(findings)[0]]).toEqual([1, kind]);
    }
  });

  it("takes reformatting and renaming for no change", async () => {
    const folder = await branched({ a: { provisioning: WEST, psap: { geometry: BOW_TIE, State: "Va" } } });
    folder.edit("boundaries/a/psap/1.geojson", ({ geometry }) => geometry.coordinates[0].reverse());
    renameSync(folder.path("boundaries/a/psap/1.geojson"), folder.path("boundaries/a/psap/other.geojson"));
    expect((await since(folder)).filter((status) => status.startsWith("new"))).toEqual(["new format"]);
    expect(JSON.parse((await folder.run("diff", "--base", "main", "--format", "json")).out)).toEqual({
      records: [],
      transfers: [],
      reroutes: [],
      notices: [],
      parties: [],
    });
  });

  it("fails another bad value, a further duplicate, and an edit to an unreadable file", async () => {
    const folder = await repository({
      a: {
        provisioning: WEST,
        psap: { geometry: WEST, State: "Va" },
        fire: { geometry: WEST, ES_NGUID: "PSAP1@a.example" },
      },
    });
    folder.write("boundaries/a/ems/1.geojson", "{ 1");
    branch(folder);
    expect(await since(folder)).toEqual([
      "existing unreadable-file",
      "existing invalid-attribute",
      "existing duplicate-nguid",
    ]);
    folder.write("boundaries/a/ems/1.geojson", "{ 1 ");
    await revise(folder, { "a/psap/1": { State: "Vi" }, "a/provisioning/1": { PB_NGUID: "PSAP1@a.example" } });
    expect(await since(folder)).toEqual([
      "new unreadable-file",
      "new invalid-attribute",
      "new duplicate-nguid",
      "new nguid-changed",
    ]);
  });

  it("stale-date: fails a change whose DateUpdate does not advance", async () => {
    const folder = await branched({ a: whole(WEST) });
    await revise(folder, { "a/psap/1": { DsplayName: "Renamed", DateUpdate: "2026-01-01T00:00:00Z" } });
    expect(await folder.findings(undefined, "--base", "main")).toMatchObject([
      { rule: "stale-date", field: "DateUpdate", status: "new" },
    ]);
    await revise(folder, { "a/psap/1": {} });
    expect(await since(folder)).toEqual([]);
  });

  it("compares with the merge base, not with what main has gained since", async () => {
    const folder = await withGap();
    git(folder, "switch", "--quiet", "main");
    await revise(folder, { "a/psap/1": WEST });
    commit(folder);
    git(folder, "switch", "--quiet", "change");
    expect(await since(folder)).toEqual(["existing gap"]);
  });

  it.each([{ tolerance: { widthMeters: 500 } }, { tolerance: { areaSquareMeters: 1e9 } }, { requiredLayers: [] }])(
    "is not loosened by %j",
    async (settings) => {
      const folder = await branched({ a: whole(WEST) });
      folder.edit("ng911.config.json", (config) => Object.assign(config, settings));
      await revise(folder, { "a/psap/1": holed() });
      expect(await since(folder)).toEqual(["new gap"]);
    },
  );

  it("holds a change to the end of the preliminary phase at once", async () => {
    const folder = await branched({ a: whole(WEST) });
    folder.edit("ng911.config.json", (config) => Object.assign(config, { preliminary: false }));
    expect(new Set(await since(folder))).toEqual(new Set(["new invalid-attribute", "new missing-metadata"]));
  });

  it("works below the top of a Git repository, and from a base with no data", async () => {
    const [data, top] = [await repository({ a: { provisioning: WEST, psap: holed() } }), branch(new Folder())];
    cpSync(data.root, top.path("sub folder"), { recursive: true });
    const check = (base) => ng911("check", "--root", top.path("sub folder"), "--base", base);
    expect((await check("main")).code).toBe(1);
    expect((await check(commit(top))).code).toBe(0);
  });

  it.each(["nowhere", "--output=x"])("exits 2 for the ref %s", async (ref) => {
    expect(await (await withGap()).run("check", `--base=${ref}`)).toMatchObject({
      code: 2,
      err: expect.stringContaining("is not a commit"),
    });
  });
});

describe("except", () => {
  async function excepted(...flags: string[]) {
    const folder = await withGap();
    const [{ id }] = await folder.findings();
    expect((await folder.run("except", id, "--reason", "A lake", ...flags)).code).toBe(0);
    return folder;
  }

  it("lets a finding stand across unrelated edits, and while it shrinks", async () => {
    const folder = await excepted();
    expect(folder.json("boundaries/a/exceptions.json")).toMatchObject([
      { rule: "gap", reason: "A lake", geometry: HOLE },
    ]);
    expect(await folder.check()).toMatchObject({
      code: 0,
      summary: { excepted: 1 },
      findings: [{ status: "excepted" }],
    });
    await revise(folder, {
      ...redrawn("b", box(1000, 0, 3000, 1000)),
      "a/psap/1": withHole(WEST, polygon(ring(400, 400, 600, 400, 500, 600))),
    });
    expect(await statuses(folder)).toEqual(["excepted gap"]);
  });

  it("stops covering a defect that grows, until it is recorded again", async () => {
    const folder = await excepted();
    await revise(folder, { "a/psap/1": holed(box(400, 400, 601, 600)) });
    expect(await statuses(folder)).toEqual(["new gap", "new stale-exception"]);
    await folder.run("except", (await folder.findings())[0].id, "--reason", "The lake rose");
    expect(await statuses(folder)).toEqual(["excepted gap"]);
  });

  it("fails when it lapses or covers nothing, but a lapse alone blocks no other change", async () => {
    const folder = await excepted("--until", "2127-07-01");
    expect(await statuses(folder, "--at", "2127-06-30")).toEqual(["excepted gap"]);
    expect(await statuses(folder, "--at", "2127-07-01")).toEqual(["new gap", "new stale-exception"]);
    const base = commit(folder);
    expect((await folder.check("--base", base, "--at", "2127-07-01")).code).toBe(0);
    await revise(folder, { "a/psap/1": WEST });
    expect(await statuses(folder, "--base", base)).toEqual(["new stale-exception"]);
  });

  it("makes the finding new when the exception is deleted", async () => {
    const folder = await excepted();
    const base = commit(folder);
    folder.remove("boundaries/a/exceptions.json");
    expect(await statuses(folder, "--base", base)).toEqual(["new gap"]);
  });

  it("covers one bad value and not the next", async () => {
    const folder = await repository({ a: { provisioning: WEST, psap: { geometry: WEST, State: "Va" } } });
    await folder.run("except", (await folder.findings())[0].id, "--reason", "Legacy");
    expect(await statuses(folder)).toEqual(["excepted invalid-attribute"]);
    await revise(folder, { "a/psap/1": { State: "Vi" } });
    expect(await statuses(folder)).toEqual(["new invalid-attribute", "new stale-exception"]);
  });

  it("refuses unreadable files, invalid geometry and duplicate NGUIDs, even when written by hand", async () => {
    const folder = await repository({
      a: { ...whole(WEST), fire: { geometry: BOW_TIE, ES_NGUID: "PSAP1@a.example" } },
    });
    folder.write("boundaries/a/ems/1.geojson", "{");
    const findings = await folder.findings();
    expect(findings).toHaveLength(3);
    for (const { id } of findings)
      expect(await folder.run("except", id, "--reason", "No")).toMatchObject({
        code: 2,
        err: expect.stringContaining("cannot be excepted"),
      });
    folder.write(
      "boundaries/a/exceptions.json",
      findings.map(({ id, rule, providers }) => ({ id, rule, providers, reason: "No" })),
    );
    expect((await folder.check()).summary).toMatchObject({ errors: 6, excepted: 0 });
  });

  it("refuses bad input, and reports a broken exceptions file", async () => {
    const folder = await withGap();
    const [{ id }] = await folder.findings();
    for (const args of [
      ["gap-0", "--reason", "x"],
      [id, "--reason", " "],
      [id, "--reason", "x", "--until", "2001-01-01"],
    ]) {
      expect((await folder.run("except", ...args)).code).toBe(2);
    }
    folder.write("boundaries/a/exceptions.json", [{ id }]);
    expect(await statuses(folder)).toEqual(["new unreadable-file", "new gap"]);
    expect((await folder.run("except", id, "--reason", "x")).code).toBe(2);
  });
});
