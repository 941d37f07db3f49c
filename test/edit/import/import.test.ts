import { expect, it } from "vitest";
import { saveAs } from "../../fixtures/gis.js";
import { collection, feature, repository, whole } from "../../fixtures/repository.js";
import { BOW_TIE, box, EAST, polygon, WEST } from "../../fixtures/shapes/drawing.js";
import { FLAGS, LEFT, RIGHT, STATIONS, source, start, TWO_NAMES } from "../../fixtures/stations.js";

it("writes a canonical file for each polygon, fills in what follows, and says so", async () => {
  const folder = await start();
  const { code, out } = await folder.run("import", source(STATIONS), ...FLAGS, "--map", "ServiceNum=NUM");
  expect([code, await folder.findings()]).toMatchObject([0, [TWO_NAMES]]);
  expect(out).toMatch(/2 added.*Filled in .*ES_NGUID \(2\)/s);
  expect(folder.records("fire")).toMatchObject([
    {
      file: "boundaries/a/fire/dona-ana.geojson",
      geometry: LEFT,
      properties: {
        DsplayName: "Doña Ana",
        ServiceNum: "911",
        ES_NGUID: "FIRE1@a.example",
        State: "VA",
        Source: "a.example",
      },
    },
    { file: "boundaries/a/fire/station-2.geojson", properties: { ES_NGUID: "FIRE2@a.example" } },
  ]);
});

it("changes nothing when the same data comes again, in any order", async () => {
  const folder = await start();
  await folder.run("import", source(STATIONS), ...FLAGS);
  const before = folder.snapshot();
  expect((await folder.run("import", source(collection(...STATIONS.features.toReversed())), ...FLAGS)).out).toContain(
    "2 unchanged",
  );
  expect(folder.snapshot()).toEqual(before);
});

it("updates the record with the same NGUID, and deletes only with --replace", async () => {
  const folder = await repository({ a: { ...whole(WEST), fire: [LEFT, RIGHT] } });
  const moved = source(collection(feature(WEST, { nguid: "fire1@A.example", station: "Both" })));
  expect((await folder.run("import", moved, ...FLAGS)).out).toContain("Kept 1 record");
  const [updated] = folder.records("fire");
  expect(updated).toMatchObject({
    file: "boundaries/a/fire/1.geojson",
    geometry: WEST,
    properties: { ServiceURI: "sip:sos@fire.a.example" },
  });
  expect(updated.properties.DateUpdate > "2026-01-01T00:00:00Z").toBe(true);

  expect((await folder.run("import", moved, ...FLAGS, "--replace", "--dry-run")).out).toContain(
    "removed boundaries/a/fire/2.geojson",
  );
  expect(folder.records("fire")).toHaveLength(2);
  await folder.run("import", moved, ...FLAGS, "--replace");
  expect(folder.records("fire")).toEqual([updated]);
});

it("creates the providers that a field names, ignoring case, and gives them CODEOWNERS lines", async () => {
  const folder = await repository({ a: {} }, { requiredLayers: [] });
  const owners = ["A.EXAMPLE", "B.Example", "b.example", "../Con Man\n* @intruder"];
  const rows = owners.map((OWNER, i) => feature(box(1000 * i, 0, 1000 * i + 1000, 1000), { OWNER }));
  await folder.run("import", source(collection(...rows)), "--layer", "provisioning", "--provider-field", "owner");
  expect(folder.records("provisioning").map(({ file }) => file.split("/")[1])).toEqual([
    "a",
    "b-example",
    "b-example",
    "con-man-intruder",
  ]);
  expect(folder.json("boundaries/b-example/provider.json")).toEqual({
    name: "b.example",
    domain: "b.example",
    stewards: [],
  });
  expect(await folder.findings()).toEqual([]);
});

it("says what it repaired and dropped, and keeps a value that it cannot convert", async () => {
  const folder = await start();
  const rows = [feature(BOW_TIE, { station: "Tie", effective: "soon" }), feature(null, { station: "None" })];
  const { out } = await folder.run("import", source(collection(...rows)), ...FLAGS);
  expect(out).toMatch(/Repaired feature 1.*Dropped 1 feature with no area: number 2.*Effective cannot be "soon"/s);
  expect(await folder.findings("invalid-geometry")).toEqual([]);
});

it.each([
  [STATIONS, ["--map", "ServiceNum=PHONE"], "Its fields are: STATION, num"],
  [STATIONS, ["--set", "ServiceUR=x"], "Did you mean ServiceUR"],
  [STATIONS, ["--set", "Effective=soon"], "2027-07-01"],
  [STATIONS, ["--set", "Effective"], "ServiceNum=911"],
  [STATIONS, ["--layer", "water"], "provisioning, psap, police, fire and ems"],
  [STATIONS, ["--provider", "b"], "There are: a"],
  [STATIONS, ["--provider", "../b"], "folder's name"],
  [STATIONS, ["--provider-field", "STATION"], "one of --provider and --provider-field"],
  [collection(), [], "holds no polygon"],
  [collection(feature(EAST), feature({ type: "Point", coordinates: [0, 0] })), [], "feature 2"],
  [
    collection(
      feature(
        polygon([
          [1e6, 1e6],
          [2e6, 1e6],
          [1e6, 2e6],
          [1e6, 1e6],
        ]),
      ),
    ),
    [],
    "--crs",
  ],
  ["{", [], "source.geojson:1"],
])("exits 2 and writes nothing on bad input (%#)", async (content, flags, words) => {
  const folder = await start();
  const before = folder.snapshot();
  expect(await folder.run("import", source(content), ...FLAGS, ...flags)).toMatchObject({
    code: 2,
    out: "",
    err: expect.stringContaining(words),
  });
  expect(folder.snapshot()).toEqual(before);
});

it("keeps a layer seamless through a T-junction on a 50 km edge, and says that the datum shift is approximate", async () => {
  const folder = await repository({ a: {} }, { requiredLayers: [], tolerance: { widthMeters: 0.001 } });
  const km = (...xy) => feature(polygon([...xy, xy[0]].map(([x, y]) => [x * 1000, 150_000 + y * 1000])));
  const layer = collection(
    km([0, 0], [50, 10], [0, 40]),
    km([0, 0], [0, -20], [15, 3]),
    km([15, 3], [0, -20], [50, 10]),
  );
  const { out } = await folder.run(
    "import",
    source(layer),
    "--layer",
    "provisioning",
    "--provider",
    "a",
    "--crs",
    "3968",
  );
  expect(out).toContain("NAD83 is taken as WGS 84");
  expect(await folder.check()).toMatchObject({ findings: [], summary: { underTolerance: 0 } });
});

it("needs no flags the next time, and keeps a record's NGUID when its border moves", async () => {
  const folder = await start();
  await folder.run("import", source(STATIONS), ...FLAGS, "--set", "Effective=1/1/2022 12:00:00 AM");
  const [before] = folder.records("fire");
  expect(before.properties.Effective).toBe("2022-01-01T05:00:00Z");
  const moved = collection(
    feature(box(600, 0, 1000, 1000), { STATION: "Station 2" }),
    feature(box(0, 0, 600, 1000), { STATION: "Renamed" }),
  );
  expect((await folder.run("import", source(moved), "--layer", "fire", "--provider", "a")).out).toMatch(
    /2 modified.*--map DsplayName=station/s,
  );
  expect(folder.records("fire")[0].properties).toMatchObject({
    ES_NGUID: before.properties.ES_NGUID,
    DsplayName: "Renamed",
  });
  expect(folder.records("fire")[0].properties.DateUpdate > before.properties.DateUpdate).toBe(true);
  expect(await folder.findings()).toMatchObject([TWO_NAMES]);
});

it("splits a combined layer by URN, and upgrades version 1's names, URNs and NGUIDs", async () => {
  const folder = await repository({ a: whole(WEST) }, { profile: "nena-3" });
  const row = (service, id) =>
    feature(WEST, {
      es_nguid: id,
      SERVICEURN: `urn:nena:service:responder.${service}`,
      Agency_ID: "a.example",
      "Display Name": "A",
      Expire: "<Null>",
      DateUpdate: 1640995200000,
    });
  const file = source(collection(row("sheriff", "LAW7@a.example"), row("fire", "12"), row("ems", null)));
  expect((await folder.run("import", file, "--layer", "police", "--provider", "a")).out).toContain(
    "Left out its fire and ems features",
  );
  expect((await folder.run("import", file, "--layer", "all", "--provider", "a")).out).toContain(
    "1 unchanged and 2 added",
  );
  expect(["police", "fire", "ems"].map((layer) => folder.records(layer)[0].properties)).toMatchObject([
    {
      NGUID: "urn:emergency:uid:gis:Pol:7:a.example",
      ServiceURN: "urn:emergency:service:responder.police.sheriff",
      DateUpdate: "2022-01-01T00:00:00Z",
    },
    { NGUID: "urn:emergency:uid:gis:Fire:12:a.example" },
    { NGUID: "urn:emergency:uid:gis:Ems:1:a.example" },
  ]);
  expect(await folder.findings()).toEqual([]);
});

it("dissolves zones, and picks no value on which they disagree", async () => {
  const folder = await start();
  const zones = collection(
    feature(LEFT, { FD: "Craig FD", ServiceURI: "tel:1" }),
    feature(RIGHT, { FD: "CRAIG  FD", ServiceURI: "tel:2" }),
  );
  expect(
    (await folder.run("import", source(zones), "--layer", "fire", "--provider", "a", "--dissolve", "fd")).out,
  ).toContain("Left ServiceURI empty");
  expect(folder.records("fire")).toMatchObject([
    { properties: { DsplayName: "Craig FD", ServiceURI: null }, geometry: { type: "Polygon" } },
  ]);
});

it("changes nothing when a record with long edges comes back from State Plane", async () => {
  const folder = await repository({ a: whole(box(0, 0, 20_000, 20_000)) });
  const saved = await saveAs("GPKG", { psap: folder.json("boundaries/a/psap/1.geojson") }, "-t_srs", "EPSG:2284");
  expect((await folder.run("import", saved.path("data.gpkg"), "--layer", "psap", "--provider", "a")).out).toContain(
    "Records: 1 unchanged",
  );
});

it("does not undo a scheduled transfer that the steward's layer knows nothing of", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const exported = source(folder.json("boundaries/a/psap/1.geojson"));
  await folder.run("transfer", source(box(1000, 0, 1100, 100)), "--to", "a", "--effective", "2127-07-01");
  const before = folder.snapshot();
  expect((await folder.run("import", exported, "--layer", "psap", "--provider", "a", "--replace")).out).toContain(
    "Kept the scheduled",
  );
  expect(folder.snapshot()).toEqual(before);
});
