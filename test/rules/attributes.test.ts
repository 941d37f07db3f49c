import { describe, expect, it } from "vitest";
import { BUILT_IN_PROFILES } from "../../scripts/standards/profile.js";
import { findingsOf, kinds, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const OLD = "urn:nena:service:";
const NEW = "urn:emergency:service:";

async function faultyFields(profile: string, layer: string, fields, settings = {}) {
  const providers = { a: { provisioning: WEST, [layer]: { geometry: WEST, ...fields } } };
  const findings = await findingsOf(providers, { profile, requiredLayers: [], ...settings });
  return findings.map(({ rule, field }) => (rule === "invalid-attribute" ? field : rule));
}

it.each(BUILT_IN_PROFILES)("%s passes a record with only its required fields in each layer", async (profile) => {
  expect(await findingsOf({ a: { ...whole(WEST), police: WEST, fire: WEST, ems: WEST } }, { profile })).toEqual([]);
});

it.each([
  ["virginia", "psap", { DateUpdate: "2017-04-26T18:31:29-04", Effective: "2017-04-26T18:31:29.1+05:30" }],
  ["virginia", "psap", { ServiceURN: "urn:service:sos", ServiceURI: "tel:+12025551212", ServiceNum: "911" }],
  ["virginia", "psap", { ServiceURI: "sips:psap.a.example:5061;transport=tls", Source: "New River Valley" }],
  ["virginia", "psap", { ES_NGUID: "PSAP7@911Authority_domain.state.us", Expire: "", ServiceNum: null, OBJECTID: 7 }],
  ["virginia", "psap", { DsplayName: "é".repeat(60), ServiceURI: null, AVcard_URI: " ", FCCID_PSAP: null }],
  ["virginia", "fire", { ServiceURI: "urn:emergency:servicenotimplemented" }],
  ["virginia", "police", { ServiceURN: `${OLD}responder.federal_police.fbi` }],
  ["virginia", "police", { ServiceURN: `${NEW}responder.police.stateProvincial` }],
  [
    "new-mexico",
    "police",
    { ServiceURN: `${NEW}responder.sheriff`, DsplayName: "Doña Ana", ServiceNum: "1-555-555-5555" },
  ],
  ["nena-2", "provisioning", { NGUID: "urn:emergency:uid:gis:Prov:1:a.example" }],
  ["nena-3", "ems", { NGUID: "urn:emergency:uid:gis:Ems:{AD873541-F41C-409E-A0BE-1B0C583902A4}:other.example" }],
])("%s passes a %s record with %j", async (profile, layer, fields) => {
  expect(await faultyFields(profile, layer, fields)).toEqual([]);
});

it.each([
  ["virginia", "psap", "DsplayName", null],
  ["virginia", "psap", "DsplayName", "  "],
  ["virginia", "psap", "DsplayName", "x".repeat(61)],
  ["virginia", "psap", "DsplayName", "Craig\u00a0County"],
  ["virginia", "psap", "DsplayName", "Craig\nCounty"],
  ["virginia", "psap", "DsplayName", ["Craig"]],
  ["virginia", "psap", "State", "Va"],
  ["virginia", "psap", "Agency_ID", "Craig County"],
  ["virginia", "psap", "ServiceURI", "https://a.example"],
  ["virginia", "psap", "ServiceURI", "sip:"],
  ["virginia", "psap", "ServiceURN", `${OLD}responder.fire`],
  ["virginia", "police", "ServiceURN", `${OLD}responder.ems`],
  ["virginia", "psap", "ServiceNum", "call us"],
  ["virginia", "psap", "FCCID_PSAP", "7160"],
  ["virginia", "psap", "FCCID_PSAP", 71600],
  ["virginia", "psap", "DateUpdate", "2017-12-21T17:58.03.1-05:00"],
  ["virginia", "psap", "DateUpdate", "2017-12-21T17:58:03"],
  ["virginia", "psap", "DateUpdate", "2017-02-30T00:00:00Z"],
  ["virginia", "psap", "DateUpdate", "2999-01-01T00:00:00Z"],
  ["virginia", "provisioning", "DiscrpAgID", null],
  ["pennsylvania", "fire", "DsplayName", "Doña Ana"],
  ["new-mexico", "fire", "Loc_UID", null],
  ["new-mexico", "psap", "Country", null],
  ["nena-3", "psap", "NGUID", "PSAP1@a.example"],
  ["nena-3", "fire", "NGUID", "urn:emergency:uid:gis:Ems:1:a.example"],
  ["nena-3", "fire", "ServiceURN", `${OLD}responder.fire`],
])("%s refuses a %s record whose %s is %j", async (profile, layer, field, value) => {
  expect(await faultyFields(profile, layer, { [field]: value })).toEqual([field]);
});

it("refuses an Expire that is not after Effective, or that is misspelled", async () => {
  const instant = "2030-01-01T00:00:00Z";
  expect(await faultyFields("virginia", "psap", { Effective: instant, Expire: instant })).toEqual(["Expire"]);
  expect(await faultyFields("virginia", "psap", { Expires: instant })).toEqual(["Expire"]);
});

it("points at the field's line, shows what cannot be seen, and spots a field in the wrong case", async () => {
  const psap = { geometry: WEST, DsplayName: "Craig\u00a0County", Agency_ID: null, AGENCY_ID: "a.example" };
  const folder = await repository({ a: { provisioning: WEST, psap } });
  const [agency, name] = await folder.findings();
  expect(agency.help).toContain('"AGENCY_ID"');
  expect(name.message).toContain("U+00A0");
  expect(folder.text(name.files[0]).split("\n")[name.line - 1]).toContain('"DsplayName"');
});

it("allows placeholders and empty routing fields only while preliminary", async () => {
  const final = { preliminary: false, metadata: { summary: "S", credits: "C", useLimits: "U" } };
  const fields = { ServiceURI: null, AVcard_URI: null, FCCID_PSAP: null };
  const faults = await faultyFields("virginia", "psap", fields, final);
  expect(faults.sort()).toEqual([
    "AVcard_URI",
    "Agency_ID",
    "DiscrpAgID",
    "ES_NGUID",
    "FCCID_PSAP",
    "PB_NGUID",
    "ServiceURI",
    "Source",
  ]);
  const real = { DiscrpAgID: "placeholder.va.us", PB_NGUID: "PROV1@placeholder.va.us" };
  expect(await faultyFields("virginia", "provisioning", real, final)).toEqual([]);
});

it("holds a layer that the config adds to its own service", async () => {
  const settings = { extraLayers: { coast_guard: {} } };
  expect(await faultyFields("nena-3", "coast_guard", { ServiceURN: `${NEW}responder.coast_guard` }, settings)).toEqual(
    [],
  );
  expect(await faultyFields("nena-3", "coast_guard", { ServiceURN: `${NEW}responder.fire` }, settings)).toEqual([
    "ServiceURN",
  ]);
  expect(kinds(await findingsOf({ a: whole(WEST) }, { requiredLayers: ["poison-control"] }))).toEqual([
    "gap poison-control",
  ]);
});

it("finds one NGUID across layers and providers, ignoring case, and names every file", async () => {
  const named = (geometry, ES_NGUID) => ({ geometry, ES_NGUID });
  const findings = await findingsOf({
    a: { provisioning: WEST, psap: named(WEST, "X1@a.example"), fire: named(WEST, "x1@A.example") },
    b: { provisioning: EAST, psap: named(EAST, "X1@a.example") },
  });
  const files = ["boundaries/a/fire/1.geojson", "boundaries/a/psap/1.geojson", "boundaries/b/psap/1.geojson"];
  expect(findings).toMatchObject([{ rule: "duplicate-nguid", providers: ["a", "b"], files }]);
});

describe("warnings", () => {
  const halves = (first = {}, second = {}) => [
    { geometry: box(0, 0, 500, 1000), ...first },
    { geometry: box(500, 0, 1000, 1000), ...second },
  ];

  it("agency-conflict: two ServiceURIs for one agency and service, which does not fail the check", async () => {
    const psap = halves({}, { Agency_ID: "PSAP.A.example", ServiceURI: "sip:other@a.example" });
    const { code, findings } = await (await repository({ a: { provisioning: WEST, psap } })).check();
    expect(findings).toMatchObject([{ rule: "agency-conflict", severity: "warning", field: "ServiceURI" }]);
    expect(code).toBe(0);
  });

  it("agency-conflict: not for a scheduled change of address", async () => {
    const when = "2127-01-01T00:00:00Z";
    const psap = [
      { geometry: WEST, Expire: when },
      { geometry: WEST, Effective: when, ServiceURI: "sip:new@a.example" },
    ];
    expect(await findingsOf({ a: { provisioning: WEST, psap } })).toEqual([]);
  });

  it("agency-conflict: one FCC ID for two agencies", async () => {
    const findings = await findingsOf({
      a: { provisioning: WEST, psap: halves({}, { Agency_ID: "other.a.example" }) },
    });
    expect(findings).toMatchObject([{ rule: "agency-conflict", field: "FCCID_PSAP" }]);
  });

  it.each([
    [1, undefined],
    [2, "in MD"],
    [3, "orphaned"],
    [4, "secondary"],
    [5, "secondary"],
    [6, "not in"],
  ])("unknown-fcc-id: ID %i gives %s", async (id, complaint) => {
    const folder = await repository(
      { a: { provisioning: WEST, psap: { geometry: WEST, FCCID_PSAP: id } } },
      { fccRegistry: "fcc.csv" },
    );
    const rows = ["1,One,VA,M", "2,Two,MD,NC", "3,Three,VA,O", '4,Four,VA,"M, S"', "5,Five,VA,M-S"];
    folder.write("fcc.csv", ["A title", "", "PSAP ID,PSAP Name,State,Type of Change", ...rows].join("\r\n"));
    expect(await folder.findings()).toMatchObject(
      complaint ? [{ rule: "unknown-fcc-id", message: expect.stringContaining(complaint) }] : [],
    );
  });

  it("broken-reference: a response order that names a district which is not there", async () => {
    const withOrder = (RespOrder) =>
      findingsOf(
        { a: { ...whole(WEST), fire: halves({ District_ID: "1", RespOrder }, { District_ID: "2" }) } },
        { profile: "new-mexico" },
      );
    expect(await withOrder("1, 2")).toEqual([]);
    expect(await withOrder("2,5,1")).toMatchObject([
      { rule: "broken-reference", message: expect.stringContaining('"5"') },
    ]);
  });

  it("psap-police-mismatch: in New Mexico, police area that another PSAP dispatches", async () => {
    const dispatchedBy = (DispPSAP, profile = "new-mexico") =>
      findingsOf(
        { a: { ...whole(WEST), police: halves({}, { DispPSAP }) }, b: { ...whole(EAST), police: EAST } },
        { profile },
      );
    expect(await dispatchedBy("psap.a.example")).toEqual([]);
    expect(await dispatchedBy("psap.b.example", "nena-3")).toEqual([]);
    const findings = await dispatchedBy("psap.b.example");
    expect(kinds(findings)).toEqual(["psap-police-mismatch psap", "psap-police-mismatch psap"]);
    expect(findings.map(({ areaM2 }) => Math.round(areaM2 / 1000))).toEqual([500, 500]);
  });

  it("empty-provider: with no extent, a provider whose records have all expired", async () => {
    const over = whole({ geometry: EAST, Expire: "2020-01-01T00:00:00Z" });
    expect(await findingsOf({ a: whole(WEST), b: over })).toMatchObject([{ rule: "empty-provider", providers: ["b"] }]);
    expect(await findingsOf({ a: whole(WEST), b: over }, { extent: WEST })).toEqual([]);
  });

  it("split-provisioning: in Pennsylvania, two provisioning records at once", async () => {
    const split = { a: { provisioning: halves(), psap: WEST } };
    expect(kinds(await findingsOf(split, { profile: "pennsylvania" }))).toEqual(["split-provisioning provisioning"]);
    expect(await findingsOf(split, { profile: "nena-1" })).toEqual([]);
  });
});
