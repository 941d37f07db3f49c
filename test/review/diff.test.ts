import { describe, expect, it } from "vitest";
import { pullRequestComment } from "../../scripts/report/pull-request.js";
import { consent } from "../../scripts/review/consent.js";
import { branch, branched, commit, git, redrawn, revise } from "../fixtures/git.js";
import { attributes, feature, repository, whole } from "../fixtures/repository.js";
import { at, box, EAST, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";

const diffOf = async (folder) => JSON.parse((await folder.run("diff", "--base", "main", "--format", "json")).out);
const partiesOf = async (folder) => (await diffOf(folder)).parties.map(({ party }) => party);
const NORTH_EAST = box(1000, 1000, 2000, 2000);

describe("diff", () => {
  it("says what area moves, from whom, to whom and when", async () => {
    const when = "2127-07-01T04:00:00Z";
    const named = (geometry, DsplayName) => ({
      geometry,
      DsplayName,
      Agency_ID: `${DsplayName.split(" ")[0]}.example`,
    });
    const folder = await branched({
      a: {
        provisioning: WEST,
        psap: [
          named(box(0, 0, 500, 1000), "Franklin County PSAP"),
          named(box(500, 0, 1000, 1000), "Cumberland County PSAP"),
        ],
      },
    });
    await revise(folder, { "a/psap/1": { Expire: when }, "a/psap/2": { Expire: when } });
    for (const [n, shape] of [
      [1, box(0, 0, 80, 1000)],
      [2, box(80, 0, 1000, 1000)],
    ]) {
      const { properties } = folder.json(`boundaries/a/psap/${n}.geojson`);
      folder.write(
        `boundaries/a/psap/next-${n}.geojson`,
        feature(shape, { ...properties, ES_NGUID: `next${n}@a.example`, Effective: when, Expire: null }),
      );
    }
    const { records, transfers } = await diffOf(folder);
    expect(records.map(({ change }) => change)).toEqual(["modified", "modified", "added", "added"]);
    expect(transfers).toMatchObject([
      {
        layer: "psap",
        from: "Franklin.example",
        to: "Cumberland.example",
        effective: when,
        geometry: box(80, 0, 500, 1000),
      },
    ]);
    expect((await folder.run("diff", "--base", "main")).out).toContain(
      "0.42 km² moves from Franklin County PSAP to Cumberland County PSAP on July 1, 2127.",
    );
    expect((await folder.run("diff", "--base", "main", "--format", "markdown")).out).toMatch(
      /0.42 km² moves.*```geojson/s,
    );
    expect(JSON.parse((await folder.run("diff", "--base", "main", "--format", "geojson")).out).features).toHaveLength(
      1,
    );
  });

  it("gives old and new values, and says that a ServiceURI re-routes the polygon", async () => {
    const folder = await branched({ a: whole(WEST), b: whole(EAST) });
    await revise(folder, { "a/psap/1": { ServiceURI: "sip:new@a.example" } });
    expect((await folder.run("diff", "--base", "main")).out).toContain(
      'ServiceURI was "sip:sos@psap.a.example" and is now "sip:new@a.example". This re-routes every call',
    );
    expect(await diffOf(folder)).toMatchObject({ transfers: [], parties: [{ party: "a" }] });
  });

  it("gives null for area that nobody had or nobody gets", async () => {
    const folder = await branched({ a: whole(WEST) });
    await revise(folder, { "a/psap/1": box(100, 0, 1200, 1000) });
    expect((await diffOf(folder)).transfers.map(({ from, to }) => [from, to])).toEqual([
      [null, "psap.a.example"],
      ["psap.a.example", null],
    ]);
  });
});

describe("who must agree", () => {
  it("is no neighbor when a line moves between a provider's own districts", async () => {
    const district = (geometry, n) => ({ geometry, Agency_ID: `fire${n}.a.example` });
    const folder = await branched({
      a: { ...whole(WEST), fire: [district(box(0, 0, 1000, 500), 1), district(box(0, 500, 1000, 1000), 2)] },
      b: { ...whole(EAST), fire: EAST },
    });
    await revise(folder, { "a/fire/1": box(0, 0, 1000, 600), "a/fire/2": box(0, 600, 1000, 1000) });
    expect(await diffOf(folder)).toMatchObject({
      transfers: [{ from: "fire2.a.example", to: "fire1.a.example" }],
      parties: [{ party: "a" }],
    });
  });

  it.each([1000, 999.99, 995])(
    "is the neighbor across an old gap when a provider grows into it, to %s m",
    async (edge) => {
      const folder = await branched({
        a: whole(box(0, 0, 990, 1000)),
        b: whole(EAST),
        c: whole(box(-1000, 0, 0, 1000)),
      });
      await revise(folder, redrawn("a", box(0, 0, edge, 1000)));
      expect(await partiesOf(folder)).toEqual(["a", "b"]);
    },
  );

  it("is a provider that borders the area along more than a corner, and not one at a corner", async () => {
    const folder = await branched({
      a: whole(WEST),
      b: whole(EAST),
      c: whole(box(0, 1000, 1000, 2000)),
      d: whole(NORTH_EAST),
    });
    await revise(folder, { ...redrawn("a", box(0, 0, 1100, 1000)), ...redrawn("b", box(1100, 0, 2000, 1000)) });
    expect(await partiesOf(folder)).toEqual(["a", "b", "d"]);
  });

  it("is each of two neighbors that one long edge faces across a gap", async () => {
    const folder = await branched({
      a: whole(box(0, 0, 950, 1000)),
      b: whole(box(1000, 0, 2000, 800)),
      c: whole(box(1000, 800, 2000, 1000)),
    });
    await revise(folder, redrawn("a", box(0, 0, 990, 1000)));
    expect(await partiesOf(folder)).toEqual(["a", "b", "c"]);
  });

  it("is the agency whose piece in another's folder is sent to a new address", async () => {
    const folder = await branched({
      a: { ...whole(WEST), fire: { geometry: WEST, Agency_ID: "fire.b.example" } },
      b: whole(EAST),
    });
    await revise(folder, { "a/fire/1": { ServiceURI: "tel:1" } });
    expect(await partiesOf(folder)).toEqual(["a", "b"]);
  });

  it("is no neighbor for a vertex added to an edge", async () => {
    const folder = await branched({
      a: whole(polygon(ring(0, 0, 900, 0, 1100, 1000))),
      b: whole(polygon(ring(900, 0, 2000, 0, 1100, 1000))),
    });
    await revise(folder, redrawn("a", polygon(ring(0, 0, 900, 0, 966.6, 333, 1100, 1000))));
    expect(await partiesOf(folder)).toEqual(["a"]);
  });

  it.each(["fire.c.example", "AMBULANCE.example"])(
    "is the provider that speaks for %s when that gains area",
    async (Agency_ID) => {
      const folder = await repository({ a: { ...whole(WEST), fire: WEST }, c: whole(box(5000, 0, 6000, 1000)) });
      folder.edit("boundaries/c/provider.json", (provider) =>
        Object.assign(provider, { agencies: ["ambulance.example"] }),
      );
      await revise(branch(folder), { "a/fire/1": { Agency_ID } });
      expect(await partiesOf(folder)).toEqual(["a", "c"]);
    },
  );

  it("is the coordinators and those it touches for a new exception", async () => {
    const folder = await branched({
      a: { provisioning: WEST, psap: box(0, 0, 990, 1000) },
      b: whole(EAST),
      c: whole(NORTH_EAST),
    });
    await folder.run("except", (await folder.findings())[0].id, "--reason", "A river");
    folder.edit("boundaries/a/exceptions.json", ([entry]) => Object.assign(entry, { providers: ["a"] }));
    expect(await partiesOf(folder)).toEqual(["a", "b", "coordinators"]);
  });

  it.each([
    ["README.md", "Notes", ["coordinators"]],
    ["boundaries/a/README.md", "Notes", ["a"]],
    ["boundaries/a/provider.json", { name: "A", domain: "a.example", stewards: [] }, ["a", "coordinators"]],
    [
      "boundaries/z/provisioning/1.geojson",
      feature(box(9000, 0, 9100, 100), attributes("virginia", "provisioning", "z.example", 1)),
      ["z", "coordinators"],
    ],
  ])("follows from a change to %s", async (path, content, expected) => {
    const folder = await branched({ a: whole(WEST) });
    folder.write(path, content);
    expect(await partiesOf(folder)).toEqual(expected);
  });
});

describe("consent", () => {
  const party = { party: "a", name: "A", reasons: [], approvers: ["@One", "@two"] };
  const review = (text: string) => {
    const [login, state, commit_id = "now", ...body] = text.split(" ");
    return { user: login === "ghost" ? null : { login }, state, commit_id, body: body.join(" ") };
  };

  it.each([
    [[], false],
    [["ONE APPROVED"], true],
    [["stranger APPROVED", "ghost APPROVED"], false],
    [["one APPROVED then"], false],
    [["one COMMENTED now /agree "], true],
    [["one COMMENTED now I cannot /agree"], false],
    [["one PENDING now /agree"], false],
    [["one APPROVED", "one COMMENTED now Thanks"], true],
    [["one APPROVED", "one CHANGES_REQUESTED"], false],
    [["one CHANGES_REQUESTED", "one APPROVED"], true],
    [["two CHANGES_REQUESTED then", "one APPROVED"], false],
    [["stranger CHANGES_REQUESTED", "one APPROVED"], true],
    [["one APPROVED", "one DISMISSED"], false],
  ])("of %j is %s", (reviews, agreed) => {
    expect(consent([party], reviews.map(review), ({ commit_id }) => commit_id === "now").agreed).toBe(agreed);
  });

  it("holds through a merge from main, even to the same file, and lapses on an edit, committed or not", async () => {
    const folder = await branched({ a: whole(WEST) });
    const change = async (fields) => {
      folder.edit("boundaries/a/psap/1.geojson", ({ properties }) => Object.assign(properties, fields));
      await folder.run("fmt");
    };
    await change({ DsplayName: "Seen" });
    const reviews = [[{ user: { login: "a-steward" }, state: "APPROVED", commit_id: commit(folder) }]];
    const exitCode = async () => {
      const { code } = await folder.run(
        "consent",
        "--base",
        "main",
        "--reviews",
        folder.write("reviews.json", reviews),
      );
      folder.remove("reviews.json");
      return code;
    };
    expect(await exitCode()).toBe(0);
    git(folder, "switch", "--quiet", "main");
    await change({ FCCID_PSAP: 1 });
    commit(folder);
    git(folder, "switch", "--quiet", "change");
    git(folder, "merge", "--quiet", "--no-edit", "main");
    expect(await exitCode()).toBe(0);
    await change({ DsplayName: "Unseen" });
    expect(await exitCode()).toBe(1);
    expect(
      (await folder.run("consent", "--base", "main", "--reviews", folder.write("bad.json", { message: "Not Found" })))
        .code,
    ).toBe(2);
  });
});

it("keeps the comment within GitHub's limit however large the change, with a map that parses", async () => {
  const folder = await repository({ a: { provisioning: WEST, psap: withHole(WEST, box(1, 1, 9, 9)) } });
  const report = await folder.check();
  const long = "```@<&".repeat(500);
  const many = (make) => Array.from({ length: 3000 }, (_, i) => make(i));
  const wavy = (i) =>
    polygon([
      ...Array.from({ length: 200 }, (_, k) => at(i * 300 + k, k % 2 ? 0 : -40)),
      at(i * 300, 90),
      at(i * 300, -40),
    ]);
  const parties = many((i) => ({ party: `p${i}`, name: long, reasons: Array(40).fill(long), approvers: ["@x"] }));
  const diff = {
    parties,
    transfers: many((i) => ({ layer: "psap", message: long, areaM2: i, geometry: wavy(i) })),
    reroutes: many(() => ({ layer: "psap", message: long })),
    notices: many((i) => ({ name: long, reason: long, logins: [long, `@login-${i}`] })),
    records: many(() => ({ change: "added", name: long, file: long })),
  };
  const findings = many(() => ({ ...report.findings[0], message: long, help: long }));
  const comment = pullRequestComment(
    { ...report, findings },
    diff,
    consent(parties, [], () => true),
    [long],
  );
  expect(comment.length).toBeLessThan(55_000);
  // The only fences are the map's, and those of the findings' replies.
  expect(comment.replace(/```text\n *\/(except|snap) [^\n`@<&]+\n *```/g, "").split("```")).toHaveLength(3);
  expect(JSON.parse(comment.split(/```(?:geojson)?/)[1]).features[0].properties.areaM2).toBe(2999);
});
