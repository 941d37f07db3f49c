import { cpSync, readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { openDataset } from "../../../scripts/area/open.js";
import { sha256 } from "../../../scripts/release/manifest.js";
import { openRelease } from "../../../scripts/release/open/dataset.js";
import { createRouter } from "../../../scripts/routing/router.js";
import { PROJECT } from "../../fixtures/process.js";
import { Folder, repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { CRAIG, findService, post, started, uriAt } from "./client.js";

const LATER = "sip:later@psap.craig.example";
const SWITCH = "2126-07-01T04:00:00Z";
const PSAPS = "VA_PSAPS_202603.geojson";
const PROVIDERS = {
  craig: {
    provisioning: WEST,
    psap: [
      { geometry: WEST, Expire: SWITCH },
      { geometry: WEST, Effective: SWITCH, ServiceURI: LATER },
    ],
  },
  giles: whole(EAST),
};

async function released(folder: Folder, ...flags: string[]) {
  const out = new Folder();
  const result = await folder.run("release", "--at", "2026-03-15", "--allow-errors", "--out", out.root, ...flags);
  expect(result).toMatchObject({ code: 0 });
  return out;
}

function sumAgain(out: Folder) {
  const sum = (name: string) => sha256(readFileSync(out.path(name)));
  out.write(
    "SHA256SUMS",
    out.text("SHA256SUMS").replace(/^\w+ {2}(.*)/gm, (_, name) => `${sum(name)}  ${name}`),
  );
}

function editManifest(out: Folder, change: (manifest) => unknown) {
  out.edit("manifest.json", change);
  sumAgain(out);
}

it("serves a release with its scheduled records, and a provider's part of one", async () => {
  const folder = await repository(PROVIDERS);
  for (const flags of [[], ["--provider", "craig"]]) {
    const { url, health } = await started({ release: (await released(folder, ...flags)).root });
    expect(health().serving).toMatchObject({ tag: "202603", provider: flags[1], records: 5 });
    expect(await uriAt(url, 10)).toBe(CRAIG);
    const asOf = (instant: string) => `<asOf>${instant}</asOf>`;
    expect(await uriAt(url, 10, asOf(SWITCH))).toBe(LATER);
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.parse(SWITCH) - 60_000);
    const reply = await post(url, findService(10)).finally(() => clock.mockRestore());
    expect(await reply.text()).toMatch(new RegExp(`expires="${SWITCH}".*${CRAIG}`, "s"));
  }
});

it("answers for the instant of a release that is still to come, as it lacks today's records", async () => {
  const { url } = await started({ release: (await released(await repository(PROVIDERS), "--at", SWITCH)).root });
  expect(await (await post(url, findService(10))).text()).toMatch(new RegExp(`${LATER}.*${SWITCH}</asOf>`, "s"));
});

it("routes as the repository does, with its own profile, layers, tolerance and placeholders", async () => {
  const folder = await repository(
    {
      craig: { ...whole(WEST), poison: box(0, 0, 999.5, 1000) },
      giles: { ...whole({ geometry: EAST, Placeholder: true }), poison: EAST },
    },
    { extraLayers: { poison: { name: "PoisonCenters" } }, tolerance: { widthMeters: 1 } },
  );
  cpSync(`${PROJECT}/schemas/virginia`, folder.path("own"), { recursive: true });
  folder.edit("ng911.config.json", (config) => Object.assign(config, { profile: "own" }));
  const answers = (dataset, places: number[]) =>
    places.map((x) => at(x, 500)).map(([lon, lat]) => createRouter(dataset).route(lat, lon));
  const [dataset, out] = [await openDataset(folder.root), await released(folder)];
  const places = [10, 1500, 3000, 999.6];
  expect(answers((await openRelease(out.root)).dataset, places)).toEqual(answers(dataset, places));

  // An earlier version's manifest does not give the tolerance, on which the last place depends.
  editManifest(out, (manifest) => delete manifest.routing);
  const older = (await openRelease(out.root)).dataset;
  expect(answers(older, places.slice(0, -1))).toEqual(answers(dataset, places.slice(0, -1)));
  expect(older.records.map(({ nguid }) => nguid).sort()).toEqual(dataset.records.map(({ nguid }) => nguid).sort());
});

it("refuses a changed, missing or unlisted file, and needs no file that it does not read", async () => {
  const original = await released(await repository(PROVIDERS));
  const opened = (change: (out: Folder) => unknown) => {
    const out = new Folder();
    cpSync(original.root, out.root, { recursive: true });
    change(out);
    return openRelease(out.root);
  };
  const unlist = (out: Folder, name: string) =>
    out.write("SHA256SUMS", out.text("SHA256SUMS").replace(new RegExp(`.*${name}\n`), ""));
  for (const name of [PSAPS, "VA_SCHEDULED_202603.geojson", "VA_COVERAGE_202603.geojson", "manifest.json"]) {
    await expect(opened((out) => out.write(name, `${out.text(name)} `))).rejects.toThrow(`${name} does not match`);
    await expect(opened((out) => out.remove(name))).rejects.toThrow(`${name} cannot be read: it does not exist`);
    await expect(opened((out) => unlist(out, name))).rejects.toThrow(`does not list ${name}`);
  }
  const refusals: [(out: Folder) => unknown, string][] = [
    [(out) => out.write("VA_NENA_V3_202603.gpkg", "half"), "gpkg does not match"],
    [(out) => out.write("SHA256SUMS", ""), "does not list manifest.json"],
    [(out) => out.write(PSAPS, out.text(PSAPS).replace(CRAIG, LATER)) && sumAgain(out), `disagree on ${PSAPS}`],
    [(out) => editManifest(out, (manifest) => delete manifest.counts), "is not a release's manifest"],
    [(out) => editManifest(out, (manifest) => manifest.counts.psap++), "it has 2 records, and manifest.json says 3"],
    [(out) => editManifest(out, (manifest) => manifest.files.splice(5, 1)), "a GeoJSON file for each layer"],
  ];
  for (const [change, message] of refusals) await expect(opened(change)).rejects.toThrow(message);

  const { dataset } = await opened((out) => {
    out.remove("VA_NENA_V3_202603.gpkg");
    out.write("VA_PSAPS_202602.geojson", "an earlier release's");
    out.write("SHA256SUMS", out.text("SHA256SUMS").replaceAll("\n", "\r\n").replaceAll("  ", " *"));
  });
  expect(dataset.records).toHaveLength(5);
});
