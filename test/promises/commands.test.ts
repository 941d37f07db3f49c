import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { box, CLI, Folder, layerFile, node, storedRepository } from "./product.js";

/** Each command, its flags and its formats. A flag that ends in "=" takes a value. */
const COMMANDS = [
  [
    "init",
    "--profile= --state= --coordinator= --time-zone= --from= --name-field= --source-layer= --crs= --roster= --empty",
    "",
  ],
  [
    "import",
    "--layer= --provider= --provider-field= --map= --set= --source-layer= --crs= --dissolve= --fit= --within= --outside= --forget --replace --dry-run",
    "",
  ],
  ["pull", "--provider= --replace --dry-run", ""],
  ["transfer", "--to= --from= --layer= --into= --effective= --source-layer= --crs= --dry-run", ""],
  ["snap", "--provider= --all --within= --dry-run", ""],
  ["resolve", "--between= --to= --split --dry-run", ""],
  ["fmt", "--check", ""],
  ["check", "--base= --at= --provider= --all --out= --format=", "text json geojson csv markdown github i3"],
  ["except", "--reason= --until= --at=", ""],
  ["status", "--provider= --at= --out= --format=", "text json csv markdown geojson"],
  ["attest", "--provider=", ""],
  [
    "diff",
    "--base= --at= --addresses= --map= --source-layer= --crs= --all --out= --format=",
    "text json geojson markdown",
  ],
  ["consent", "--base= --reviews= --format=", "text json"],
  ["map", "--base= --at= --out= --site= --overlay= --source-layer= --crs= --label=", ""],
  ["release", "--out= --at= --previous= --provider= --margin= --allow-errors", ""],
  [
    "route",
    "--lat= --lon= --points= --address= --addresses= --roads= --map= --source-layer= --crs= --radius= --layer= --at= --ref= --out= --format=",
    "text json csv",
  ],
  ["serve", "--port= --host= --ref= --release= --addresses= --roads= --map= --source-layer= --crs= --name=", ""],
  [
    "sync",
    "--provider= --addresses= --roads= --msag= --ali= --zones= --neighbor-addresses= --neighbor-roads= --require-ali-to-roads --map= --source-layer= --crs= --within= --at= --all --record --out= --format=",
    "text json csv geojson markdown i3 html",
  ],
  ["workflows", "", ""],
  ["gate", "", ""],
  ["assist", "", ""],
  ["publish", "--allow-errors --reissue", ""],
];

const words = (text: string) => text.match(/\S+/g) ?? [];

it.each(COMMANDS)("%s keeps its flags and formats", async (command, flags, formats) => {
  const { code, out } = await new Folder().run(`${command} --help`);
  expect([code, out]).toEqual([0, expect.stringContaining(`ng911 ${command}`)]);
  const listed = [...out.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)( <)?/gm)].map(([, flag, value]) =>
    value ? `${flag}=` : flag,
  );
  expect(listed).toEqual(expect.arrayContaining([...words(flags), "--root=", "--version", "--help"]));
  for (const format of words(formats)) expect(out).toContain(`"${format}"`);
});

describe("exit codes", () => {
  const folder = storedRepository();
  const ng911 = (args: string[], cwd: string) => node([CLI, ...args], cwd);

  it.each([
    ["--version", 0],
    ["route --lat 40 --lon -78", 1],
    ["check --no-such-flag", 2],
  ])("%s gives %i", async (line, code) => {
    expect(await ng911(words(line), folder.root)).toMatchObject({ code });
  });

  it("are 0 for each edit, and 1 for what it fixes", async () => {
    const edited = storedRepository();
    const north = box(-78.02, 37.50501, -78.01, 37.51);
    edited.revise("west/fire/station-2", {}, { geometry: north });
    expect(await edited.run("fmt --check")).toMatchObject({ code: 1 });
    expect(await edited.run("fmt")).toMatchObject({ code: 0 });
    const { code, out } = await edited.run("check --format json");
    const gap = JSON.parse(out).findings.find(({ rule, status }) => rule === "gap" && status === "new");
    expect(code).toBe(1);
    expect(await edited.run("snap --provider west --within 2 --dry-run")).toMatchObject({ code: 0 });
    expect(await edited.run(`except ${gap.id} --reason Agreed --until 2100-01-01`)).toMatchObject({ code: 0 });
    expect(edited.json("boundaries/west/exceptions.json")).toMatchObject([{ id: gap.id, reason: "Agreed" }]);
  });

  it("are 0 for a new repository and its map", async () => {
    const parent = new Folder();
    const counties = layerFile([{ NAME: "Only County" }, box(-78.02, 37.5, -78, 37.51)]);
    const init = "init state --profile nena-3 --state VA --coordinator sample --name-field NAME --from";
    expect(await ng911([...words(init), counties], parent.root)).toMatchObject({ code: 0 });
    expect(await ng911(["map", "--root", "state"], parent.root)).toMatchObject({ code: 0 });
    expect(existsSync(join(parent.root, "state", "map.html"))).toBe(true);
  });
});
