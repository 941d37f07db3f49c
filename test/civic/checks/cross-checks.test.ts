import { describe, expect, it } from "vitest";
import { collection, feature, repository, whole } from "../../fixtures/repository.js";
import { box, EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { ali, county, point, road, rules, sync, synced } from "../files.js";

/** Runs east, with even numbers to the north. */
const main = (fields = {}) => [
  road("MAIN ST", [100, 198, 101, 199], fields, [10, 500, 200, 500]),
  road("MAIN ST", [200, 298, 201, 299], fields, [200, 500, 490, 500]),
];

describe("the ALI against centerlines", () => {
  const files = () => ({ roads: main(), ali: ali("100,MAIN ST,ADA,7", "900,MAIN ST,ADA,7") });

  it("has a rate that is recorded, and that fails only when it is required", async () => {
    const folder = await county();
    const run = await sync(folder, files(), "--record");
    expect([run.code, rules(run)]).toEqual([0, ["ali-not-in-roads"]]);
    expect(folder.json("boundaries/west/sync-rates.json").rates).toMatchObject([
      { from: "ali", to: "roads", rate: 50 },
    ]);
    expect(run.notes.join()).toContain("--require-ali-to-roads");
    const held = await sync(folder, files(), "--require-ali-to-roads");
    expect(held).toMatchObject({ code: 1, rates: [{ passes: false }], findings: [{ severity: "error" }] });
    expect((await sync(folder, { roads: main() }, "--require-ali-to-roads")).code).toBe(2);
  });

  it("does not repeat a miss that the address points have shown", async () => {
    const near = point(100, "MAIN ST", {}, [50, 520]);
    expect(rules(await synced({ ...files(), addresses: [near] }))).toEqual(["ali-not-in-addresses"]);
    const both = await synced({ ...files(), addresses: [near, point(900, "MAIN ST")] });
    expect(rules(both)).toEqual(["address-outside-range"]);
  });
});

describe("a point and its range", () => {
  const street = (name: string, ranges: number[], ...xy: number[]) => road(name, ranges, {}, xy);
  const oak = (...xy: number[]) => street("OAK ST", [2, 98, 1, 99], ...xy);
  it.each([
    ["on its side", main(), [120, 100, 520], []],
    ["across the road", main(), [120, 100, 480], ["address-wrong-side"]],
    ["on the centerline", main(), [120, 100, 499], []],
    ["up a long driveway", main(), [120, 100, 990], []],
    ["beside another block", main(), [120, 450, 520], ["address-far-from-range"]],
    [
      "two streets away",
      [...main(), oak(10, 600, 400, 600), street("ELM ST", [2, 8], 10, 700, 400, 700)],
      [120, 100, 720],
      ["address-far-from-range"],
    ],
    ["around a cul-de-sac", main(), [298, 480, 480], []],
    ["outside a sharp bend", [street("MAIN ST", [2, 98, 1, 99], 100, 500, 300, 500, 100, 450)], [2, 320, 490], []],
    [
      "between the arms of a winding road",
      [
        street(
          "MAIN ST",
          [2, 98, 1, 99],
          100,
          500,
          400,
          500,
          400,
          540,
          100,
          540,
          100,
          600,
          450,
          600,
          450,
          455,
          100,
          455,
        ),
      ],
      [1, 250, 479],
      [],
    ],
    [
      "beside a divided road",
      [street("MAIN ST", [2, 98], 10, 510, 400, 510), street("MAIN ST", [1, 99], 400, 490, 10, 490)],
      [3, 200, 470],
      [],
    ],
  ])("%s", async (_, roads, [number, x, y], expected) => {
    expect(rules(await synced({ roads, addresses: [point(number, "MAIN ST", {}, [x, y])] }))).toEqual(expected);
  });

  it("gives one finding for a swapped road, and one for a swapped file, whose advice works", async () => {
    const roads = [1, 2, 3, 4].map((n) => street(`${n} ST`, [2, 98, 1, 99], 10, 200 * n, 400, 200 * n));
    const addresses = [1, 2, 3, 4].flatMap((n) =>
      [2, 4, 6].map((at) => point(at, `${n} ST`, {}, [50 * at, 200 * n - 20])),
    );
    expect((await synced({ roads, addresses: addresses.slice(0, 3) })).findings).toMatchObject([{ records: 3 }]);
    const { findings } = await synced({ roads, addresses });
    expect(findings).toMatchObject([{ rule: "address-wrong-side", records: 12, severity: "warning" }]);
    const flags = [...findings[0].help.matchAll(/--map "(.+?)"/g)].flatMap(([, map]) => ["--map", map]);
    expect((await synced({ roads, addresses }, ...flags)).findings).toEqual([]);
  });
});

describe("PSAPs, ESNs and zones", () => {
  const houses = (x: number, fields = {}) => [1, 2, 3, 4, 5].map((n) => point(x + n, "ELM ST", fields, [x, 100 * n]));
  const zoned = async (line: number, files, fields = {}) => {
    const folder = await county();
    const zones = [
      feature(box(0, 0, line, 1000), { ESN: "007", ...fields }),
      feature(box(line, 0, 1000, 1000), { ESN: 8 }),
    ];
    return sync(folder, files, "--zones", folder.write("zones.geojson", collection(...zones)));
  };

  it("finds an ESN in the wrong zone, and spares a road that is the boundary", async () => {
    const border = road("LINE RD", [2, 98, 1, 99], { ESN_R: "8" }, [502, 100, 502, 900]);
    const swapped = road("EDGE RD", [2, 98, 1, 99], { ESN_L: "8" }, [500, 910, 500, 990]);
    const run = await zoned(501, { roads: [border, swapped] });
    expect(run.findings.map(({ rule, line }) => `${rule} ${line}`)).toEqual(["esn-mismatch 2", "esn-mismatch 2"]);
    expect((await zoned(500, { addresses: [...houses(100), ...houses(700)] })).findings).toMatchObject([
      { records: 5 },
    ]);
  });

  it("finds a stray ESN by the service layers alone", async () => {
    const run = await synced({
      addresses: [...houses(100), point(9, "OAK ST", {}, [700, 100]), point(11, "OAK ST", {}, [501, 100])],
    });
    expect(run).toMatchObject({ code: 0, findings: [{ rule: "esn-mismatch", line: 6, records: 1 }] });
  });

  it("finds a zone that a service boundary divides, or that names another agency", async () => {
    expect((await zoned(503, {})).findings).toEqual([]);
    expect((await zoned(600, {})).findings).toMatchObject([{ rule: "zone-mismatch", line: 1 }]);
    expect((await zoned(500, {}, { PSAP: "East County" })).findings).toMatchObject([{ rule: "zone-mismatch" }]);
  });

  it("compares a PSAP field by name, or by where most of a code's records are", async () => {
    const named = [...houses(100, { PSAP: "West County" }), point(9, "OAK ST", { PSAP: "east county" })];
    expect((await synced({ addresses: named })).findings).toMatchObject([{ rule: "psap-mismatch", line: 6 }]);
    expect((await synced({ addresses: named }, "--map", "addresses.PSAP=")).findings).toEqual([]);
    expect(rules(await synced({ roads: main({ PSAP_L: "west", PSAP_R: "east" }) }))).toEqual(["psap-mismatch"]);
    const two = await repository({
      west: { ...whole(WEST), psap: [box(0, 0, 500, 1000), box(500, 0, 1000, 1000)] },
      east: whole(EAST),
    });
    const coded = [...houses(100, { CENTER: "A" }), point(9, "OAK ST", { CENTER: "A", ESN: 8 }, [700, 100])];
    expect((await sync(two, { addresses: coded }, "--map", "addresses.PSAP=CENTER")).findings).toMatchObject([
      { rule: "psap-mismatch", line: 6 },
    ]);
  });
});

describe("a border", () => {
  const ours = (...xy: number[]) => road("MAIN ST", [2, 98, 1, 99], {}, xy);
  const theirs = (...xy: number[]) => road("MAIN ST", [102, 198, 101, 199], {}, xy);
  const far = road("FAR RD", [2, 98], {}, [1500, 100, 1600, 100]);
  const GAP = ["road-gap-at-border"];
  it.each([
    ["roads that meet", [ours(800, 500, 1000, 500)], [theirs(1000, 500, 1200, 500)], []],
    ["roads that miss", [ours(800, 500, 1000, 500)], [theirs(1000, 520, 1200, 520)], GAP],
    ["roads that stop short", [ours(800, 500, 990, 500)], [theirs(1008, 500, 1200, 500)], GAP],
    ["a road cut on the line", [ours(800, 500, 1000, 500)], [], GAP],
    ["the neighbor's road cut on the line", [ours(100, 500, 200, 500)], [theirs(1000, 500, 1200, 500)], GAP],
    ["a road cut on another border", [ours(0, 500, 200, 500)], [], []],
    ["two dead ends near the line", [ours(800, 500, 975, 500)], [theirs(1025, 500, 1200, 500)], []],
    [
      "a divided road that misses",
      [ours(800, 510, 1000, 510), road("MAIN ST", [], {}, [800, 490, 1000, 490])],
      [theirs(1000, 500, 1200, 500)],
      GAP,
    ],
    [
      "a road that is the border",
      [ours(1000, 100, 1000, 900)],
      [road("OAK ST", [2, 8], {}, [1000, 500, 1200, 500])],
      [],
    ],
    [
      "a border road with a side each",
      [road("LINE RD", [2, 98], {}, [1000, 100, 1000, 900])],
      [road("LINE RD", [0, 0, 1, 99], {}, [1000, 100, 1000, 900])],
      [],
    ],
    ["a border road in both", [ours(1000, 100, 1000, 900)], [ours(1001, 900, 1001, 400, 1001, 100)], ["road-in-both"]],
    ["our road in their area", [ours(1100, 500, 1300, 500)], [ours(1100, 500, 1300, 500)], ["outside-provisioning"]],
  ])("%s", async (_, roads, neighbors, expected) => {
    expect(rules(await synced({ roads, "neighbor-roads": [...neighbors, far] }))).toEqual(expected);
  });

  it("finds a point in both, and keeps its exception while another neighbor is checked", async () => {
    const folder = await county();
    const addresses = [point(1, "MAIN ST", {}, [990, 500]), point(2, "MAIN ST", {}, [950, 500])];
    const neighbors = [point(1, "Main Street", {}, [1010, 500]), point(2, "MAIN ST", { MSAGComm: "BLY" }, [1050, 500])];
    const files = { addresses, "neighbor-addresses": neighbors };
    const run = await sync(folder, files);
    expect(run.findings).toMatchObject([{ rule: "address-in-both", line: 1 }]);
    expect((await folder.run("except", run.findings[0].id, "--reason", "The building is on the line")).code).toBe(0);
    expect((await sync(folder, files)).findings).toMatchObject([{ status: "excepted" }]);
    expect((await sync(folder, { addresses, "neighbor-addresses": neighbors.slice(1) })).findings).toEqual([]);
  });

  it("gives advice that reaches the neighbor's file", async () => {
    const files = { addresses: [point(1, "MAIN ST")], "neighbor-addresses": [point(undefined, "MAIN ST", { Q: 1 })] };
    expect((await synced(files)).err).toContain("--map neighbor-addresses.Add_Number=COLUMN");
    expect(rules(await synced(files, "--map", "neighbor-addresses.Add_Number=Q"))).toEqual(["address-in-both"]);
    expect((await synced({ roads: main(), "neighbor-addresses": files.addresses })).code).toBe(2);
  });
});
