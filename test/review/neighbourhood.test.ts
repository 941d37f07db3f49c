// The check of a change's neighbourhood against the full check.

import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { openProposal } from "../../scripts/repository/comparison.js";
import { checkChange } from "../../scripts/review/check-change.js";
import { writeState } from "../bench/state.js";
import { branch } from "../fixtures/git.js";
import { seeded } from "../fixtures/random.js";
import { Folder } from "../fixtures/repository.js";

const AT = Date.parse("2030-01-01T00:00:00Z");
let partial = 0;

const run = async (folder: Folder, least: number) =>
  checkChange(await openProposal(folder.root, "main"), { at: AT, least: { files: least, bytes: least } });
const fresh = ({ findings }) =>
  findings
    .filter(({ status }) => status === "new")
    .map(({ id, providers, from, until, areaM2 }) => [id, providers, from, until, Math.round(areaM2 ?? 0)]);

function disturb(folder: Folder, random, provider: number) {
  const own = `boundaries/county-${provider}`;
  const layer = random.pick(readdirSync(folder.path(own)).filter((name) => !name.includes(".")));
  const name = random.pick(readdirSync(folder.path(`${own}/${layer}`)));
  if (!name) return;
  const file = `${own}/${layer}/${name}`;
  const shake = ({ geometry }) => {
    const [ring] = geometry.coordinates;
    const [vertex, reach] = [1 + random.below(ring.length - 2), 10 ** random.between(-7, -0.5)];
    ring[vertex] = ring[vertex].map((value) => value + random.between(-reach, reach));
  };
  const set = (values) => () => folder.edit(file, ({ properties }) => Object.assign(properties, values));
  random.pick([
    ...Array(6).fill(() => folder.edit(file, shake)),
    () => folder.remove(file),
    set({ ES_NGUID: "PSAP0@county-35.example" }),
    set({ Agency_ID: "psap0.county-35.example", FCCID_PSAP: 1000 }),
    set({ Expire: "2040-01-01T00:00:00Z" }),
  ])();
}

it.each(Array.from({ length: 40 }, (_, i) => i + 1))(
  "finds the same new findings as a full check, seed %i",
  async (seed) => {
    const [random, folder] = [seeded(seed), new Folder()];
    writeState(folder.root, {
      columns: 6,
      rows: 6,
      side: 2,
      steps: 3,
      cuts: { provisioning: 1, psap: 1, fire: 2 },
      seed,
    });
    if (seed % 3 === 0) folder.remove("boundaries/extent.geojson");
    for (let old = random.below(12); old > 0; old--) disturb(folder, random, random.below(36));
    branch(folder);
    const first = random.below(35);
    for (let edits = 1 + random.below(4); edits > 0; edits--) disturb(folder, random, first + random.below(2));

    const [full, cold, warm] = [await run(folder, Infinity), await run(folder, 0), await run(folder, 0)];
    expect(fresh(cold)).toEqual(fresh(full));
    expect(warm).toEqual(cold);
    if (cold.summary.features < full.summary.features) partial++;
  },
);

it("read only part of the repository for most of those", () => expect(partial).toBeGreaterThan(20));

const far = "boundaries/county-35";
const near = "boundaries/county-0/fire/0.geojson";
const copyOfNear = (folder: Folder) => {
  const record = folder.json(near);
  return { ...record, properties: { ...record.properties, ES_NGUID: "FIRE9@county-35.example" } };
};
const shrink = (folder: Folder) => folder.edit(near, ({ geometry }) => geometry.coordinates[0].splice(1, 4));

it.each([
  [
    "a distant provider's stray polygon",
    (folder) => folder.write(`${far}/fire/stray.geojson`, copyOfNear(folder)),
    (folder) => folder.remove(near),
    "gap",
    false,
  ],
  [
    "a distant provider's test call",
    (folder) =>
      folder.write(
        `${far}/test-calls.csv`,
        "name,lat,lon,layer,Agency_ID\nHall,36.62,-82.98,fire,fire0.county-0.example\n",
      ),
    (folder) => folder.remove(near),
    "test-call",
    true,
  ],
  [
    "a new file that Git ignores",
    (folder) => folder.write(".gitignore", "*copy*\n"),
    (folder) => folder.write(`${far}/fire/copy.geojson`, copyOfNear(folder)),
    "overlap",
    true,
  ],
  [
    "a stray file that Git ignores",
    (folder) => folder.write(".gitignore", "*.shp\n"),
    (folder) => folder.write(`${far}/fire.shp`, ""),
    "unreadable-file",
    true,
  ],
  [
    "a CODEOWNERS that shadows",
    () => {},
    (folder) => [shrink(folder), folder.write(".github/CODEOWNERS", "")],
    "codeowners",
    true,
  ],
  [
    "a folder with no provider",
    () => {},
    (folder) => folder.write("boundaries/new/fire/0.geojson", copyOfNear(folder)),
    "codeowners",
    true,
  ],
])("sees %s", async (_, before, change, rule, expected) => {
  const folder = new Folder();
  writeState(folder.root, { columns: 6, rows: 6, side: 2, steps: 3, cuts: { provisioning: 1, psap: 1, fire: 2 } });
  before(folder);
  change(branch(folder));
  const [full, cold, warm] = [await run(folder, Infinity), await run(folder, 0), await run(folder, 0)].map(fresh);
  expect([cold, warm]).toEqual([full, full]);
  expect(full.some(([id]) => id.startsWith(rule))).toBe(expected);
});
