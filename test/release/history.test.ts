import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { area } from "@turf/turf";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { readSource } from "../../scripts/formats/gis/source.js";
import { branched, commit, git, revise } from "../fixtures/git.js";
import { spawnNg911 } from "../fixtures/process.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST, withHole } from "../fixtures/shapes/drawing.js";
import { region } from "../fixtures/shapes/region.js";

async function release(folder, when: string, ...flags: string[]) {
  const out = new Folder();
  const run = await folder.run("release", "--at", when, "--out", out.root, ...flags);
  expect(run).toMatchObject({ code: 0 });
  return Object.assign(out, { manifest: out.json("manifest.json") });
}

it("numbers a month's releases, and gives a tagged commit its own tag again", async () => {
  const folder = await branched({ a: whole(WEST) });
  const tags = [];
  for (const when of ["2127-03-02", "2127-03-09", "2127-03-16", "2127-04-02"]) {
    await revise(folder, { "a/psap/1": { DsplayName: when } });
    const head = commit(folder);
    const { manifest } = await release(folder, when);
    expect(manifest).toMatchObject({
      commit: head,
      profile: "virginia",
      counts: { psap: 1 },
      previous: tags.at(-1) ?? null,
    });
    git(folder, "tag", manifest.tag);
    tags.push(manifest.tag);
  }
  expect(tags).toEqual(["212703", "212703.2", "212703.3", "212704"]);
  git(folder, "switch", "--quiet", "--detach", "212703.2");
  expect((await release(folder, "2127-03-09")).manifest).toMatchObject({ tag: "212703.2", previous: "212703" });
});

it("warns that a shallow clone may not know the earlier releases", async () => {
  const [folder, clone] = [await branched({ a: whole(WEST) }), new Folder()];
  git(clone, "clone", "--quiet", "--depth", "1", "--no-local", folder.root, ".");
  expect(await clone.run("release")).toMatchObject({ code: 0, err: expect.stringContaining("--unshallow") });
});

it("gives the same bytes in another folder and time zone, and sums every file", async () => {
  const folder = await branched({ a: whole({ geometry: WEST, Effective: "2020-01-01T23:30:00.250Z" }) });
  const [clone, other] = [new Folder(), new Folder()];
  git(clone, "clone", "--quiet", folder.root, ".");
  const here = await release(folder, "2027-03-31T23:30:00Z");
  expect(
    spawnNg911(["release", "--at", "2027-03-31T23:30:00Z", "--out", other.root], {
      cwd: clone.root,
      env: { TZ: "Asia/Tokyo" },
    }).code,
  ).toBe(0);
  expect(other.text("SHA256SUMS")).toBe(here.text("SHA256SUMS"));
  const names = Object.keys(here.snapshot()).filter((name) => name !== "SHA256SUMS");
  const sums = names.map(
    (name) =>
      `${createHash("sha256")
        .update(readFileSync(here.path(name)))
        .digest("hex")}  ${name}`,
  );
  expect(here.text("SHA256SUMS").trim().split("\n").sort()).toEqual(sums.sort());
  expect(names.filter((name) => !name.includes("202703"))).toEqual(["manifest.json"]);
});

it("lists the changes that turn the previous release into this one, with those that a date brings", async () => {
  const folder = await region(1);
  git(folder, "init", "--quiet");
  const move = (shape, ...flags) =>
    folder.run("transfer", new Folder().write("area.geojson", shape), "--to", "b", "--layer", "psap", ...flags);
  await move(box(300, 300, 700, 700), "--effective", "2127-03-20");
  commit(folder);
  const old = await release(folder, "2127-03-02");
  expect(old.json("VA_SCHEDULED_212703.geojson").features.map(({ properties }) => properties.layer)).toEqual([
    "psap",
    "psap",
  ]);
  git(folder, "tag", "--annotate", "212703", "--message", `At: ${old.manifest.at}`);
  await move(box(300, 3000, 700, 3400));
  await revise(folder, { "d/fire/1": { ServiceURI: "sip:new@d.example" } });
  commit(folder);

  const next = await release(folder, "2127-04-02");
  const { records, transfers, previous } = next.json("VA_CHANGES_212704.json");
  for (const [layer, name] of Object.entries({ psap: "VA_PSAPS", fire: "VA_RESPONSE_AGENCY_FIRE" })) {
    const byId = (out, tag) =>
      new Map(out.json(`${name}_${tag}.geojson`).features.map((feature) => [feature.properties.ES_NGUID, feature]));
    const applied = byId(old, "212703");
    for (const { nguid, feature } of records.filter((record) => record.layer === layer))
      feature ? applied.set(nguid, feature) : applied.delete(nguid);
    expect(applied).toEqual(byId(next, "212704"));
  }
  expect([previous, ...transfers.map(({ from, to }) => `${from} ${to}`).sort()]).toEqual([
    "212703",
    "psap.a.example psap.b.example",
    "psap.c.example psap.b.example",
  ]);
  expect(next.text("RELEASE_NOTES_212704.md")).toMatch(/0.16 km² moves from.*new address\n\n- d fire 1/s);
});

it("converts to NENA's form, keeps times in shapefiles, and derives the sos boundary and coverage", async () => {
  const police = {
    geometry: WEST,
    Source: "New River Valley",
    ServiceURN: "urn:nena:service:responder.sheriff",
    DsplayName: "Doña Ana",
    Effective: "2020-01-01T01:02:03Z",
  };
  const out = await release(await repository({ a: { ...whole(WEST), police }, b: whole(EAST) }), "2027-03-15");
  const first = async (file, layer) => (await readSource(out.path(file), { layer })).features[0].properties;
  expect(await first("VA_NENA_V3_202703.gpkg", "PolicePolygon")).toMatchObject({
    DiscrpAgID: "a.example",
    NGUID: "urn:emergency:uid:gis:Pol:1:a.example",
    ServiceURN: "urn:emergency:service:responder.police.sheriff",
  });
  expect(await first("VA_SHAPEFILES_202703.zip", "VA_RESPONSE_AGENCY_POLICE")).toMatchObject({
    Effective: "2020-01-01T01:02:03Z",
    DsplayName: "Doña Ana",
  });
  const [sos] = out.json("VA_SOS_202703.geojson").features;
  expect([sos.properties.ServiceURN, sos.geometry.coordinates.length, area(sos)]).toEqual([
    "urn:service:sos",
    1,
    expect.closeTo(2e6, -4),
  ]);
  expect(out.json("VA_COVERAGE_202703.geojson").features[0].properties).toMatchObject({
    provider: "a",
    services: expect.stringContaining("sheriff"),
  });
});

it("describes each layer from the config, as text, and lists exceptions and findings", async () => {
  const metadata = { credits: "A & <B>", layers: { psap: { summary: "Ours" } } };
  const folder = await repository({ a: { provisioning: WEST, psap: withHole(WEST, box(1, 1, 9, 9)) } }, { metadata });
  await folder.run("except", (await folder.findings())[0].id, "--reason", "A [lake](x)");
  const out = await release(folder, "2027-03-15");
  const unzipped = (name) => unzipSync(readFileSync(out.path(name)));
  expect(String(Buffer.from(unzipped("VA_METADATA_202703.zip")["VA_PSAPS.xml"]))).toMatch(
    /<purpose>Ours<.*1:5000.*<westbc>-80<.*<datacred>A &#38; &#60;B&#62;</s,
  );
  expect(String(Buffer.concat(Object.values(unzipped("VA_NG911_SERVICE_BOUNDARY_POLYGONS_202703.gdb.zip"))))).toMatch(
    /<maxScale>5000.*<idPurp>Ours/s,
  );
  expect(out.manifest).toMatchObject({ prerelease: true, exceptions: [{ rule: "gap", reason: "A [lake](x)" }] });
  expect(out.text("RELEASE_NOTES_202703.md")).toContain("A \\[lake\\](x)");
  expect(out.json("VA_FINDINGS_202703.geojson").features).toHaveLength(1);
});

it("leaves nothing when a value does not fit a format", async () => {
  // 254 characters, but more bytes than a shapefile's field can hold.
  const folder = await repository({ a: whole(WEST) }, { profile: "new-mexico" });
  await revise(folder, { "a/psap/1": { NGUID: `${"é".repeat(200)}@a.example` } });
  expect((await folder.run("release")).code).toBe(1);
  const findings = await folder.findings("invalid-attribute");
  await folder.run("except", ...findings.map(({ id }) => id), "--reason", "Kept for now");
  const before = folder.snapshot();
  expect(await folder.run("release")).toMatchObject({
    code: 2,
    err: expect.stringContaining("1.geojson: NGUID is too long"),
  });
  expect(folder.snapshot()).toEqual(before);
});
