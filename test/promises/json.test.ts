import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectKeys, RELEASED } from "./json-keys.js";
import { box, Folder, layerFile, storedRepository } from "./product.js";

async function expectOutput(name: string, code: number, run: ReturnType<Folder["run"]>) {
  const { code: actual, out, err } = await run;
  expect(actual, err).toBe(code);
  expectKeys(name, JSON.parse(out));
  return JSON.parse(out);
}

const inputs = new Folder();
const addressRows = `NGUID,Add_Number,St_Name,St_PosTyp,MSAGComm,ESN,Longitude,Latitude
A1@west.example,101,Main,Street,WEST,1,-78.015,37.507
A1@west.example,101,Main,Street,WEST,1,-78.0151,37.507
A3@west.example,901,Main,Street,WEST,1,-78.005,37.507
A4@west.example,103,Main,Street,WEST,1,-78.0152,37.509
A5@west.example,105,,,WEST,1,-78.0153,37.507
A6@west.example,107,Main,Street,WEST,1,0,0
`;
const addresses = inputs.write("addresses.csv", addressRows);
const msag = inputs.write("msag.csv", "Low,High,Street,Community,ESN\n100,299,MAIN ST,WEST,1\n");
const ali = inputs.write(
  "ali.csv",
  "House Number,Street,Community,ESN\n103,MAIN ST,WEST,1\n101,MAIN ST,WEST,2\nNONE,MAIN ST,WEST,1\n",
);
const road = (St_Name: string, [FromAddr_L, ToAddr_L]: number[], ...coordinates: number[][]): [object, object] => [
  {
    St_Name,
    St_PosTyp: "Street",
    FromAddr_L,
    ToAddr_L,
    FromAddr_R: 100,
    ToAddr_R: 198,
    MSAGComm_L: "WEST",
    MSAGComm_R: "WEST",
    ESN_L: "1",
    ESN_R: "1",
  },
  { type: "LineString", coordinates },
];
const streets = [
  road("Main", [101, 199], [-78.018, 37.507], [-78.012, 37.507]),
  road("Main", [151, 160], [-78.018, 37.507], [-78.012, 37.507]),
  road("Oak", [199, 101], [-78.015, 37.502], [-78.015, 37.508]),
];
const roads = layerFile(...streets);

describe("JSON keeps its keys and their types", () => {
  const stored = storedRepository();
  const changed = storedRepository();
  const later = { DateUpdate: "2024-06-01T00:00:00Z" };
  changed.revise(
    "west/fire/station-2",
    { ...later, DsplayName: "Renamed", State: 7 },
    { geometry: box(-78.02, 37.505, -78.01, 37.508) },
  );
  changed.revise("east/psap/east", { ...later, Expire: "2090-01-01T00:00:00Z" });
  const head = changed.commit();

  it.each([
    ["check --base HEAD~ --format json", 1],
    ["check --base HEAD~ --format geojson", 1],
    ["check --base HEAD~ --format i3", 1],
    ["diff --base HEAD~ --format geojson", 0],
    ["route --lat 37.509 --lon -78.015 --radius 10 --format json", 1],
  ])("in %s", async (line, code) => {
    await expectOutput(line, code, changed.run(line));
  });

  it("in diff", async () => {
    await expectOutput("diff", 1, changed.run("diff --base HEAD~ --format json --addresses", addresses));
  });

  it("in consent", async () => {
    const review = (login: string, state: string, commit_id: string) => ({ user: { login }, state, commit_id });
    const consent = (...reviews: object[]) =>
      changed.run("consent --base HEAD~ --format json --reviews", new Folder().write("reviews.json", reviews));
    const [west, east] = ["sample-west-approver", "sample-east-approver"];
    const earlier = changed.git("rev-parse", "HEAD~");
    await expectOutput(
      "consent withheld",
      1,
      consent(review(west, "APPROVED", earlier), review(east, "CHANGES_REQUESTED", head)),
    );
    await expectOutput("consent given", 0, consent(review(west, "APPROVED", head), review(east, "APPROVED", head)));
  });

  it("in route --points", async () => {
    const places = inputs.write("places.csv", "name,lat,lon\nIn,37.507,-78.015\nOut,40,-78\nBad,north,west\n");
    await expectOutput("route --points", 1, stored.run("route --format json --layer psap --points", places));
  });

  it.each([
    ["103 Main St", 0],
    ["103 Main Ave", 1],
  ])("in route --address %s", async (address, code) => {
    const run = stored.run("route --format json --layer psap --addresses", addresses, "--address", address);
    await expectOutput(`route --address ${address}`, code, run);
  });

  it("in sync, as do the names of its rules", async () => {
    const files = ["--addresses", addresses, "--roads", roads, "--msag", msag, "--ali", ali];
    const { findings } = await expectOutput(
      "sync",
      1,
      storedRepository().run("sync --provider west --format json", ...files),
    );
    const rules = `unreadable-row invalid-geometry invalid-attribute duplicate-nguid duplicate-address duplicate-geometry
      outside-provisioning unsplit-road range-overlap range-backwards range-parity address-outside-range
      ali-not-in-addresses msag-not-in-roads address-not-in-ali road-not-in-msag`;
    expect(findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(rules.split(/\s+/)));
  });

  it("in a release, as do the names of its files", async () => {
    const folder = storedRepository();
    folder.git("tag", "202405");
    folder.revise("west/fire/station-2", { ...later, DsplayName: "Renamed", Agency_ID: "two.west.example" });
    folder.commit();
    expect(await folder.run("release --at 2024-07-15")).toMatchObject({ code: 0 });
    expect(readdirSync(join(folder.root, "release"))).toEqual(expect.arrayContaining(RELEASED["release files"]));
    for (const file of [
      "manifest.json",
      "VA_CHANGES_202407.json",
      ...["PSAPS", "SOS", "COVERAGE", "SCHEDULED", "BORDERS"].map((name) => `VA_${name}_202407.geojson`),
    ])
      expectKeys(file, folder.json(`release/${file}`));
  });

  it("in sync with zones and a neighbor's files, as do the names of their rules", async () => {
    const zones = layerFile([{ ESN: "2" }, box(-78.02, 37.5, -78.01, 37.51)]);
    const files = ["--addresses", addresses, "--roads", roads, "--ali", ali, "--zones", zones];
    const neighbors = [
      "--neighbor-addresses",
      inputs.write("east.csv", addressRows),
      "--neighbor-roads",
      layerFile(...streets),
    ];
    const run = storedRepository().run(
      "sync --provider west --require-ali-to-roads --format json",
      ...files,
      ...neighbors,
    );
    const { findings } = await expectOutput("sync --zones", 1, run);
    const rules = "esn-mismatch zone-mismatch road-in-both address-in-both ali-not-in-roads";
    expect(findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(rules.split(" ")));
  });

  it("in sync, as do the names of the rules about misplaced points and roads", async () => {
    const points = inputs.write(
      "misplaced.csv",
      `Add_Number,St_Name,St_PosTyp,MSAGComm,PSAP,Longitude,Latitude
101,Main,Street,WEST,West County,-78.0195,37.5068
103,Main,Street,WEST,West County,-78.011,37.5072
105,Main,Street,WEST,West County,-78.019,37.5072
107,Main,Street,WEST,East County,-78.0188,37.5072
`,
    );
    const own = layerFile(
      road("Main", [101, 199], [-78.0198, 37.507], [-78.018, 37.507]),
      road("Main", [201, 299], [-78.018, 37.507], [-78.01, 37.507]),
    );
    const next = layerFile(road("Main", [301, 399], [-78.0099, 37.507], [-78.005, 37.507]));
    const files = ["--addresses", points, "--roads", own, "--neighbor-roads", next];
    const { out } = await storedRepository().run("sync --provider west --format json", ...files);
    const rules = "address-wrong-side address-far-from-range psap-mismatch road-gap-at-border";
    expect(JSON.parse(out).findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(rules.split(" ")));
  });

  it("in the rates that sync records", async () => {
    const folder = storedRepository();
    await folder.run("sync --provider west --record", "--addresses", addresses, "--ali", ali);
    expectKeys("sync-rates.json", folder.json("boundaries/west/sync-rates.json"));
  });

  it("in a diff that sends an agency's calls elsewhere", async () => {
    const folder = storedRepository();
    folder.revise("west/psap/west", { ...later, ServiceURI: "sip:new@west.example" });
    folder.revise("west/fire/station-2", { ...later, Agency_ID: "fire.east.example" });
    await expectOutput("diff of calls", 0, folder.run("diff --base main --format json"));
  });

  it("in a diff that a provider is told of", async () => {
    const folder = storedRepository();
    const file = "boundaries/west/provider.json";
    folder.write(file, { ...folder.json(file), approvers: ["@sample-successor"] });
    await expectOutput("diff of logins", 0, folder.run("diff --base main --format json"));
  });

  it("in the status of a border in dispute", async () => {
    await expectOutput("status of a dispute", 0, changed.run("status --provider west --at 2097-12-01 --format json"));
  });
});

describe("JSON about placeholders and attestations keeps its keys and their types", () => {
  const halfReal = storedRepository("half-real");

  it.each([
    "check --format json",
    "status --at 2024-06-01 --format json",
    "status --at 2024-06-01 --format geojson",
    "status --at 2026-06-01 --format json --provider alder",
    "route --lat 37.52 --lon -78.02 --layer psap --format json",
  ])("in %s", async (line) => {
    await expectOutput(`half-real: ${line}`, 0, halfReal.run(line));
  });

  it("in status, as do the columns of its table", async () => {
    const { out } = await halfReal.run("status --format csv");
    const [header] = out.trim().split(/\r?\n/);
    expect(header.split(",")).toEqual(expect.arrayContaining(RELEASED["status columns"]));
  });

  it("in one provider's release, as do the names of its files", async () => {
    const folder = storedRepository("half-real");
    expect(await folder.run("release --at 2024-07-15 --provider birch --margin 1km")).toMatchObject({ code: 0 });
    const files = readdirSync(join(folder.root, "release", "birch"));
    expect(files).toEqual(expect.arrayContaining(RELEASED["half-real: release files"]));
    for (const file of ["manifest.json", "VA_BORDERS_birch_202407.geojson"])
      expectKeys(`half-real: ${file}`, folder.json(`release/birch/${file}`));
  });

  it("in a site's borders, as do the names of its files", async () => {
    const site = new Folder();
    expect(await halfReal.run("map --at 2024-06-01 --site", site.root)).toMatchObject({ code: 0 });
    const files = readdirSync(site.root, { recursive: true, encoding: "utf8" }).map((path) =>
      path.replaceAll("\\", "/"),
    );
    expect(files).toEqual(expect.arrayContaining(RELEASED["site files"]));
    expectKeys("site borders", site.json(files.find((path) => path.endsWith("borders.geojson"))));
  });
});
