// Who must agree follows where calls go, however the edit is written.

import { describe, expect, it } from "vitest";
import { openComparison, openDataset } from "../../scripts/area/open.js";
import { speakersOfAgency } from "../../scripts/repository/speakers.js";
import { diff } from "../../scripts/review/diff.js";
import { destinationOf } from "../../scripts/standards/service-uri.js";
import { branch, branched, revise } from "../fixtures/git.js";
import { Folder, feature, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const [WHEN, LATER] = ["2127-07-01T04:00:00Z", "2128-07-01T04:00:00Z"];
const [LEFT, RIGHT, FAR] = [box(0, 0, 500, 1000), box(500, 0, 1000, 1000), box(50_000, 0, 51_000, 1000)];
const [A_URI, B_URI] = ["sip:sos@psap.a.example", "sip:sos@psap.b.example"];
const OF_B = { Agency_ID: "psap.b.example", ServiceURI: B_URI };
const UNCLAIMED = { Agency_ID: "bravo911.example", ServiceURI: "sip:sos@bravo911.example", FCCID_PSAP: 2 };

const partiesOf = async (folder) => diff(await openComparison(folder.root, "main")).parties.map(({ party }) => party);
const county = (geometry, fields) => ({ provisioning: geometry, psap: { geometry, ...fields } });
/** County a, whose right half is answered by these records. */
const host = (...pieces) => ({
  provisioning: WEST,
  psap: [LEFT, ...pieces.map((fields) => ({ geometry: RIGHT, ...fields }))],
});
const claim = (folder, id, details) =>
  folder.edit(`boundaries/${id}/provider.json`, (provider) => Object.assign(provider, details));

function addCopy(folder, fields) {
  const { geometry, properties } = folder.json("boundaries/a/psap/2.geojson");
  const copy = { ...properties, ES_NGUID: "copy@a.example", Expire: null, ...fields };
  folder.write("boundaries/a/psap/copy.geojson", feature(geometry, copy));
}

describe("an agency's piece in a neighbor's folder", () => {
  const scheduled = async (fields) => {
    const folder = await branched({ a: host(OF_B), b: whole(EAST) });
    await revise(folder, { "a/psap/2": { Expire: WHEN } });
    addCopy(folder, { Effective: WHEN, ...fields });
    return folder;
  };

  it("needs its provider when a successor sends its calls elsewhere, and diff says so", async () => {
    const folder = await scheduled({ ServiceURI: A_URI });
    expect(diff(await openComparison(folder.root, "main"))).toMatchObject({
      transfers: [],
      reroutes: [{ layer: "psap", agency: "psap.b.example", from: B_URI, to: A_URI, effective: WHEN }],
      parties: [{ party: "a" }, { party: "b" }],
    });
    expect((await folder.run("diff", "--base", "main")).out).toMatch(
      new RegExp(`PSAP: calls from .* of a psap 2 go to "${A_URI}" instead of "${B_URI}" on .*2127`),
    );
  });

  it.each([
    [{ DsplayName: "Renamed" }, ["a"]],
    [{ ServiceURN: "urn:service:sos" }, ["a"]],
    [{ ServiceURN: "urn:emergency:service:responder.fire" }, ["a", "b"]],
    [{ ServiceURI: null }, ["a", "b"]],
    [{ ServiceURI: `${B_URI};transport=tcp` }, ["a", "b"]],
  ])("with a successor that has %j needs %j", async (fields, expected) => {
    expect(await partiesOf(await scheduled(fields))).toEqual(expected);
  });

  it("needs its provider when it is deleted and added again with another ServiceURI", async () => {
    const folder = await branched({ a: host(OF_B), b: whole(EAST) });
    addCopy(folder, { ServiceURI: "tel:5405550100" });
    folder.remove("boundaries/a/psap/2.geojson");
    expect(await partiesOf(folder)).toEqual(["a", "b"]);
  });

  it("needs its provider when only the date of a new ServiceURI moves", async () => {
    const next = { ...OF_B, ServiceURI: "tel:5405550100", Effective: LATER };
    const folder = await branched({ a: host({ ...OF_B, Expire: LATER }, next), b: whole(EAST) });
    await revise(folder, { "a/psap/2": { Expire: WHEN }, "a/psap/3": { Effective: WHEN } });
    expect(diff(await openComparison(folder.root, "main"))).toMatchObject({
      reroutes: [{ effective: WHEN, until: LATER }],
      parties: [{ party: "a" }, { party: "b" }],
    });
  });

  it("needs its provider even when it is narrower than the tolerance", async () => {
    const strip = { geometry: box(0, 0, 0.03, 1000), ...OF_B };
    const folder = await branched({ a: { provisioning: WEST, psap: strip }, b: whole(EAST) });
    await revise(folder, { "a/psap/1": { ServiceURI: A_URI } });
    expect(await partiesOf(folder)).toEqual(["a", "b"]);
  });

  it("does not need a third provider that holds another piece", async () => {
    const folder = await branched({ a: host(OF_B), b: whole(EAST), c: county(FAR, OF_B) });
    await revise(folder, { "a/psap/2": { ServiceURI: A_URI } });
    expect(await partiesOf(folder)).toEqual(["a", "b"]);
  });
});

describe("a ServiceURI", () => {
  const VENDOR = "sip:bravo@vendor.example";
  it.each([
    [B_URI, { ServiceURI: B_URI }, ["a", "b"]],
    [B_URI, { ServiceURI: "sip:unused@other.b.example" }, ["a", "b"]],
    [B_URI, { ServiceURI: B_URI, Agency_ID: "new.a.example" }, ["a", "b"]],
    [B_URI, { ServiceURI: "sip:sos@notb.example" }, ["a"]],
    [VENDOR, { ServiceURI: "SIPS:Bravo@VENDOR.example:5061;transport=tls" }, ["a", "b"]],
    [VENDOR, { ServiceURI: "sip:alpha@vendor.example" }, ["a"]],
    ["sip:sos@bravo-cpe.example", { ServiceURI: "sip:911@bravo-cpe.example" }, ["a", "b"]],
    ["sip:bravo@cpe.c.example", { ServiceURI: "sip:bravo@cpe.c.example" }, ["a", "b", "c"]],
    ["tel:+1-540-555-0100", { ServiceURI: "tel:5405550100" }, ["a", "b"]],
  ])("when b's is %s and a changes to %j, needs %j", async (ServiceURI, fields, expected) => {
    const c = county(FAR, { ServiceURI: "sip:charlie@vendor.example" });
    const folder = await branched({ a: whole(WEST), b: county(EAST, { ServiceURI }), c });
    await revise(folder, { "a/psap/1": fields });
    expect(await partiesOf(folder)).toEqual(expected);
  });

  it("needs the neighbor whose address stops getting the calls, and says why", async () => {
    const folder = await branched({ a: county(WEST, { ServiceURI: B_URI }), b: whole(EAST) });
    await revise(folder, { "a/psap/1": { ServiceURI: A_URI } });
    expect((await folder.run("diff", "--base", "main")).out).toContain(`Because it answers for "${B_URI}", and calls`);
  });

  it("does not need the neighbor that dispatches both sides of a line that moves", async () => {
    const district = (geometry, n) => ({ geometry, Agency_ID: `fire${n}.a.example`, ServiceURI: B_URI });
    const folder = await branched({
      a: { ...whole(WEST), fire: [district(LEFT, 1), district(RIGHT, 2)] },
      b: whole(EAST),
    });
    await revise(folder, { "a/fire/1": box(0, 0, 600, 1000), "a/fire/2": box(600, 0, 1000, 1000) });
    expect(await partiesOf(folder)).toEqual(["a"]);
  });

  it.each([
    ["sip:%73os@B.example.?subject=x", "sos@b.example"],
    ["sip:sos;x=1@b.example;lr", "sos@b.example"],
    ["sip:sos@a.example;maddr=b.example", "sos@b.example"],
    ["sip:b.example:5060", "@b.example"],
    ["sip:sos@[2001:db8::1]:5060", "sos@[2001:db8::1]"],
    ["sip:+15405550100@gateway.example;user=phone", "5405550100"],
    ["https://b.example:443/calls/?from=x@a.example", "@b.example/calls"],
    ["urn:service:sos", "urn:service:sos"],
  ])("%s leads to %s", (uri, address) => expect(destinationOf(uri).address).toBe(address));
});

describe("an agency that no provider claims", () => {
  it("needs the provider that holds it when it gains area", async () => {
    const folder = await branched({ a: whole(WEST), b: county(EAST, UNCLAIMED) });
    await folder.run("transfer", new Folder().write("area.geojson", feature(RIGHT)), "--to", "b", "--layer", "psap");
    expect(await partiesOf(folder)).toEqual(["a", "b"]);
  });

  it.each([
    [{}, ["a", "b", "c"]],
    [{ agencies: [UNCLAIMED.Agency_ID] }, ["a", "b", "c", "coordinators"]],
  ])("needs every holder when it loses area, though the taker adds %j", async (details, expected) => {
    const folder = await branched({ a: host(UNCLAIMED), b: county(EAST, UNCLAIMED), c: county(FAR, UNCLAIMED) });
    if (details.agencies) claim(folder, "a", details);
    await revise(folder, { "a/psap/2": { Agency_ID: "psap.a.example", ServiceURI: A_URI } });
    expect(await partiesOf(folder)).toEqual(expected);
  });

  it("belongs to the provider that holds most of it, until another claims it", async () => {
    const folder = await repository({ a: host(UNCLAIMED), b: county(EAST, UNCLAIMED) });
    const speakers = async (agency) => speakersOfAgency(await openDataset(folder.root), agency, Date.now());
    expect([await speakers("Bravo911.example"), await speakers("unknown.example")]).toEqual([["b"], []]);
    claim(folder, "a", { agencies: [UNCLAIMED.Agency_ID] });
    expect(await speakers("bravo911.example")).toEqual(["a"]);
  });

  it("is a warning, which its advice cures", async () => {
    const agency = { ...UNCLAIMED, DsplayName: "Bravo 911" };
    const folder = await repository({ a: host(agency), b: county(EAST, agency) });
    expect(await folder.check()).toMatchObject({
      code: 0,
      findings: [{ rule: "unclaimed-agency", help: expect.stringContaining("boundaries/b/provider.json") }],
    });
    claim(folder, "b", { agencies: [UNCLAIMED.Agency_ID] });
    expect(await folder.findings()).toEqual([]);
  });

  it.each([
    ["unused.c.example", []],
    ["listed.example", []],
    ["unknown.example", ["unclaimed-agency"]],
  ])("is told from %s under --base", async (Agency_ID, rules) => {
    const [a, d] = [host({ Agency_ID: "other.d.example", FCCID_PSAP: 2 }), whole(box(0, 50_000, 1000, 51_000))];
    const folder = await repository({ a, c: whole(FAR), d }, { extent: WEST });
    claim(folder, "c", { agencies: ["listed.example"] });
    await revise(branch(folder), { "a/psap/1": { Agency_ID, FCCID_PSAP: 1 } });
    const findings = await folder.findings("unclaimed-agency", "--base", "main");
    expect(findings.filter(({ status }) => status === "new").map(({ rule }) => rule)).toEqual(rules);
  });
});

it.each([
  [UNCLAIMED, { agencies: [UNCLAIMED.Agency_ID] }, ["a", "b", "coordinators"]],
  [{}, { agencies: ["psap.b.example"] }, ["a", "b", "coordinators"]],
  [{}, { domain: "psap.b.example" }, ["a", "b", "coordinators"]],
  [{}, { agencies: ["unused.example"] }, ["a", "coordinators"]],
])("when b's PSAP has %j, a claim by a of %j needs %j", async (fields, details, expected) => {
  const folder = await branched({ a: whole(WEST), b: county(EAST, fields) });
  claim(folder, "a", details);
  expect(await partiesOf(folder)).toEqual(expected);
});

it("needs a provider that a claim would stop answering for its ServiceURI", async () => {
  const shared = { ServiceURI: "sip:sos@esinet.example" };
  const folder = await branched({ a: county(WEST, shared), b: county(EAST, shared) });
  claim(folder, "a", { agencies: ["esinet.example"] });
  expect(await partiesOf(folder)).toEqual(["a", "b", "coordinators"]);
});
