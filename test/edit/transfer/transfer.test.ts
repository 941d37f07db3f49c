import { area } from "@turf/turf";
import { expect, it } from "vitest";
import { branch } from "../../fixtures/git.js";
import { seeded } from "../../fixtures/random.js";
import { Folder, feature, repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, polygon, ring, WEST } from "../../fixtures/shapes/drawing.js";
import { REGION, region } from "../../fixtures/shapes/region.js";

const areaFile = (shape) => new Folder().write("area.geojson", feature(shape));
const ANNEXED = polygon(ring(1200, 130, 830, 310, 770, 720, 1100, 910));
const WHEN = "2127-07-01T04:00:00Z";
const transfers = async (folder) =>
  JSON.parse((await folder.run("diff", "--base", "main", "--format", "json")).out).transfers;

it("moves every layer, and leaves both sides with identical vertices", async () => {
  const slanted = {
    a: whole(polygon(ring(0, 0, 970, 0, 1030, 1000, 0, 1000))),
    b: whole(polygon(ring(970, 0, 2000, 0, 2000, 1000, 1030, 1000))),
  };
  const folder = branch(
    await repository(slanted, { extent: polygon(ring(0, 0, 970, 0, 2000, 0, 2000, 1000, 1030, 1000, 0, 1000)) }),
  );
  expect((await folder.run("transfer", areaFile(ANNEXED), "--to", "b")).out).toMatch(
    /4 modified.*provisioning and PSAP: [^\n]* moves from A County to B County/s,
  );
  expect(await folder.check("--base", "main")).toMatchObject({ findings: [], summary: { underTolerance: 0 } });
  expect(await transfers(folder)).toMatchObject([
    { from: "a.example", to: "b.example" },
    { from: "psap.a.example", to: "psap.b.example" },
  ]);
});

it("says when repairing the area fills a hole", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const coordinates = [box(500, 0, 1000, 1000), box(600, 100, 900, 400)].map((part) => part.coordinates);
  const { out } = await folder.run("transfer", areaFile({ type: "MultiPolygon", coordinates }), "--to", "b");
  expect(out).toMatch(/Repaired feature 1.*The repair adds (89|90),\d{3} m²/);
});

it("schedules it: old records expire as successors with new NGUIDs start", async () => {
  const folder = branch(await repository({ a: whole(WEST), b: whole(EAST) }));
  await folder.run("transfer", areaFile(ANNEXED), "--to", "b", "--effective", "2127-07-01");
  const [next, old] = folder.records("psap");
  expect(old).toMatchObject({ geometry: WEST, properties: { ES_NGUID: "PSAP1@a.example", Expire: WHEN } });
  expect(next.properties).toMatchObject({
    ES_NGUID: "PSAP2@a.example",
    Effective: WHEN,
    Expire: null,
    ServiceURI: old.properties.ServiceURI,
  });
  expect(await folder.findings(undefined, "--base", "main")).toEqual([]);
});

it("keeps a service layer's piece in the giver's folder under the receiver's agency, and can give it back", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const before = folder.snapshot();
  await folder.run("transfer", areaFile(box(400, 400, 600, 600)), "--to", "b", "--layer", "psap");
  expect(folder.records("psap")[1]).toMatchObject({
    file: "boundaries/a/psap/b-psap-1.geojson",
    properties: {
      Agency_ID: "psap.b.example",
      ServiceURI: "sip:sos@psap.b.example",
      Source: "a.example",
      ES_NGUID: "PSAP2@a.example",
    },
  });
  expect(Object.keys(before).filter((file) => before[file] !== folder.snapshot()[file])).toEqual([
    "boundaries/a/psap/1.geojson",
  ]);
  expect(await folder.findings()).toEqual([]);
  await folder.run("transfer", areaFile(box(400, 400, 600, 600)), "--to", "a", "--layer", "psap");
  expect(folder.records("psap").map(({ geometry }) => geometry)).toEqual([WEST, EAST]);
});

it("asks for --into when two districts could take the area, and not when one borders it", async () => {
  const folder = await repository({
    a: { ...whole(WEST), fire: WEST },
    b: { ...whole(EAST), fire: [box(1000, 0, 2000, 500), box(1000, 500, 2000, 1000)] },
  });
  const before = folder.snapshot();
  expect(await folder.run("transfer", areaFile(ANNEXED), "--to", "b")).toMatchObject({
    code: 2,
    err: expect.stringContaining("--into FIRE2@b.example"),
  });
  expect((await folder.run("transfer", areaFile(box(900, 0, 1000, 100)), "--to", "b", "--dry-run")).out).toContain(
    "to b fire 1",
  );
  expect(folder.snapshot()).toEqual(before);
  expect((await folder.run("transfer", areaFile(ANNEXED), "--to", "b", "--into", "fire2@b.example")).out).toContain(
    "to b fire 2",
  );
  expect(await folder.findings()).toEqual([]);
});

it("makes no overhang across an old gap in provisioning, and says what it could not move", async () => {
  const providers = { a: whole(WEST), b: { provisioning: box(1002, 0, 2000, 1000), psap: EAST } };
  const folder = branch(await repository(providers, { extent: box(0, 0, 2000, 1000) }));
  expect((await folder.run("transfer", areaFile(box(1000, 700, 1300, 1200)), "--to", "a")).out).toMatch(
    /Of the 0\.15 km² in the file, 60,\d+ m² could not move: (?=.*60\d m² is in no provisioning boundary)(?=.*\d m² is outside the extent)/,
  );
  expect((await folder.check("--base", "main")).summary).toMatchObject({ errors: 0, existing: 2 });
});

it("takes back a piece whose Agency_ID is in no provider's domain", async () => {
  const psap = { geometry: EAST, Agency_ID: "other.example" };
  const folder = await repository({ a: whole(WEST), b: { provisioning: EAST, psap } });
  for (const to of ["b", "a"])
    await folder.run("transfer", areaFile(box(600, 0, 1000, 1000)), "--to", to, "--layer", "psap");
  expect(folder.records("psap").map((record) => area(record))).toEqual(
    [WEST, EAST].map((each) => expect.closeTo(area(each))),
  );
});

it("says so when it leaves a new error", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const [lon, lat] = at(950, 500);
  folder.write(
    "boundaries/a/test-calls.csv",
    `name,lat,lon,layer,Agency_ID\nSchool,${lat},${lon},psap,psap.a.example\n`,
  );
  expect((await folder.run("transfer", areaFile(ANNEXED), "--to", "b")).out).toMatch(
    /This leaves 1 new error: .*School/,
  );
});

it.each([
  [box(1100, 0, 1200, 100), [], "covers no area"],
  [ANNEXED, ["--effective", "2001-01-01"], "has passed"],
  [ANNEXED, ["--into", "PSAP1@a.example"], "not a record of B County"],
  [ANNEXED, ["--to", "c"], "no provider"],
])("refuses bad input (%#)", async (shape, flags, cause) => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  expect(await folder.run("transfer", areaFile(shape), "--to", "b", ...flags)).toMatchObject({
    code: 2,
    err: expect.stringContaining(cause),
  });
});

it.each(Array.from({ length: 30 }, (_, i) => i + 1))(
  "leaves a clean region clean at all instants, with its area, seed %i",
  async (seed) => {
    const [random, folder] = [seeded(seed), await region(seed)];
    const inForce = (layer, when) =>
      folder
        .records(layer)
        .filter(({ properties }) => (properties.Effective ?? "") <= when && when < (properties.Expire ?? "9"));
    const total = (layer, when) => inForce(layer, when).reduce((sum, record) => sum + area(record), 0);
    const before = total("psap", "2100");
    let moves = 0;
    for (let step = 0; step < 4; step++) {
      const [x, y, reach] = [-80 + random() * 0.04, 37.4 + random() * 0.04, 10 ** random.between(-3, -1.6)];
      const corners = Array.from({ length: 3 + random.below(4) }, () => [
        x + random.between(-reach, reach),
        y + random.between(-reach, reach),
      ]);
      const flags = [
        ...random.pick([[], [], ["--layer", "psap"], ["--layer", "fire"]]),
        ...random.pick([[], ["--effective", `${2101 + random.below(3)}-01-01`]]),
      ];
      const args = ["transfer", areaFile(polygon([...corners, corners[0]])), "--to", random.pick(REGION), ...flags];
      let run = await folder.run(...args);
      for (let asked = 0; asked < 6 && run.err.includes("Choose with"); asked++) {
        args.push("--into", /--into (\S+)/.exec(run.err)[1]);
        run = await folder.run(...args);
      }
      if (run.code === 0) moves++;
      else expect(run.err).toMatch(/covers no area|has no \w+ record to say/);
      expect(await folder.findings()).toEqual([]);
    }
    expect(moves).toBeGreaterThan(0);
    for (const layer of ["provisioning", "psap", "fire"]) {
      for (const when of ["2100", "2101-06", "2102-06", "2104"])
        expect(Math.abs(total(layer, when) / before - 1)).toBeLessThan(2e-5);
    }
  },
);
