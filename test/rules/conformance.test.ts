import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PROJECT } from "../fixtures/process.js";
import { findingsOf, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";

const NEW = "urn:emergency:service:";
const withRecords = (layer: string, records, settings = {}) =>
  findingsOf({ a: { provisioning: WEST, [layer]: records } }, { requiredLayers: [], ...settings });
const withFields = (profile: string, layer: string, fields) =>
  withRecords(layer, { geometry: WEST, ...fields }, { profile });
const halves = (first, second) => [
  { geometry: box(0, 0, 500, 1000), ...first },
  { geometry: box(500, 0, 1000, 1000), ...second },
];

describe("unqualified-nguid", () => {
  it.each(["1", "PSAP1", "PSAP1@", "@a.example", "1@Craig County", "{AD873541-F41C}", "urn:emergency:uid:gis:Psap:1"])(
    "warns of %s",
    async (ES_NGUID) => {
      expect(await withFields("virginia", "psap", { ES_NGUID })).toMatchObject([
        { rule: "unqualified-nguid", severity: "warning", help: expect.stringContaining("PSAP1@a.example") },
      ]);
    },
  );

  it.each(["1@other.example", "urn:emergency:uid:gis:Psap:1:other.example"])("passes %s", async (ES_NGUID) => {
    expect(await withFields("virginia", "psap", { ES_NGUID })).toEqual([]);
  });

  it("warns once for a provider's layer, and not where the schema refuses the NGUID", async () => {
    expect(await withRecords("fire", halves({ ES_NGUID: "1" }, { ES_NGUID: "2" }))).toMatchObject([
      { message: 'A County has 2 NGUIDs with no authority: "1" and "2"' },
    ]);
    expect(await withFields("nena-3", "psap", { NGUID: "1" })).toMatchObject([{ rule: "invalid-attribute" }]);
  });
});

describe("agency-conflict", () => {
  const named = (first: string, second: string, more = {}) =>
    withRecords("fire", halves({ DsplayName: first }, { DsplayName: second, ...more }));

  it("warns of one Agency_ID under two names, in one provider or two", async () => {
    const warning = { rule: "agency-conflict", severity: "warning", field: "DsplayName" };
    expect(await named("Craig Fire", "Giles Fire", { Agency_ID: "FIRE.a.example" })).toMatchObject([warning]);
    const guest = { geometry: EAST, Agency_ID: "fire.a.example", ServiceURI: "sip:sos@fire.a.example" };
    expect(await findingsOf({ a: { ...whole(WEST), fire: WEST }, b: { ...whole(EAST), fire: guest } })).toMatchObject([
      { ...warning, providers: ["a", "b"] },
    ]);
  });

  it("passes numbered districts, placeholders and a scheduled change of name", async () => {
    expect(await named("Craig Fire, Station 1", "CRAIG FIRE STATION 12")).toEqual([]);
    expect(await named("Craig Fire", "Giles Fire", { Placeholder: true })).toEqual([]);
    const when = "2127-01-01T00:00:00Z";
    const renamed = [
      { geometry: WEST, Expire: when },
      { geometry: WEST, Effective: when, DsplayName: "Regional Fire" },
    ];
    expect(await withRecords("fire", renamed)).toEqual([]);
  });

  it("warns of one Agency_ID with two FCC IDs", async () => {
    expect(await withRecords("psap", halves({ FCCID_PSAP: 7001 }, { FCCID_PSAP: 7002 }))).toMatchObject([
      { rule: "agency-conflict", message: '"psap.a.example" has 2 FCC IDs: 7001 and 7002' },
    ]);
    expect(await withRecords("psap", halves({ FCCID_PSAP: 7001 }, { FCCID_PSAP: null }))).toEqual([]);
  });
});

describe("nonstandard-urn", () => {
  it.each([
    ["virginia", "fire", "responder.fire.forest", /no equivalent.*Releases keep it, so/],
    ["pennsylvania", "psap", "sos.call_taker", /no equivalent.*Use urn:nena:service:sos.psap/],
    ["virginia", "police", "responder.police.countyParish", /no equivalent.*widen the field beyond 50/],
    ["new-mexico", "police", "responder.police.stateProvincial", /too long.*widen the field beyond 50/],
  ])("warns under %s of the %s URN %s", async (profile, layer, service, text) => {
    const findings = await withFields(profile, layer, { ServiceURN: NEW + service });
    expect(findings).toMatchObject([{ rule: "nonstandard-urn", severity: "warning" }]);
    expect(`${findings[0].message} ${findings[0].help}`).toMatch(text);
  });

  it.each([
    ["virginia", "police", "responder.police.sheriff"],
    ["nena-3", "fire", "responder.fire.forest"],
  ])("passes under %s the %s URN %s", async (profile, layer, service) => {
    expect(await withFields(profile, layer, { ServiceURN: NEW + service })).toEqual([]);
  });
});

describe("nonstandard-value", () => {
  it.each([
    ["Country", "MX"],
    ["PSAP_zip", 8703],
    ["PSAP_zip", 23219],
    ["PSAP_loc", "Village of Los Lunas"],
    ["PSAP_loc", "Santa Fe, CITY OF"],
    ["PSAP_cnty", "Valencia County"],
    ["PSAP_cnty", "Valencia Co."],
    ["PSAP_addr", "123 Don Pasqual Rd NW"],
    ["PSAP_addr", "800 E Main Street"],
    ["PSAP_addr", "800 Main St."],
  ])("warns in New Mexico of the %s %s", async (field, value) => {
    expect(await withFields("new-mexico", "psap", { [field]: value })).toMatchObject([
      { rule: "nonstandard-value", severity: "warning", field },
    ]);
  });

  it.each([
    { PSAP_loc: "Silver City", PSAP_cnty: "Colfax", PSAP_addr: "12 E Street", PSAP_zip: 88401 },
    { PSAP_loc: "Española", PSAP_cnty: "Doña Ana", PSAP_addr: "5 St. Francis Drive Northwest", PSAP_zip: null },
  ])("passes %j", async (fields) => {
    expect(await withFields("new-mexico", "psap", fields)).toEqual([]);
  });

  it("warns once for a provider whose records name another state", async () => {
    const findings = await findingsOf({ a: { ...whole(WEST), fire: WEST } }, { profile: "new-mexico", state: "NM" });
    expect(findings).toMatchObject([
      { rule: "nonstandard-value", field: "State", help: expect.stringContaining("It should be NM.") },
    ]);
    expect(findings[0].files).toHaveLength(2);
  });

  it("takes its conventions from a profile of the user's own, and refuses a broken pattern", async () => {
    const folder = await repository({ a: whole(WEST) });
    cpSync(join(PROJECT, "schemas", "virginia"), folder.path("own"), { recursive: true });
    folder.edit("ng911.config.json", (config) => Object.assign(config, { profile: "own" }));
    const demand = (match: string) =>
      folder.edit("own/profile.json", (profile) => {
        profile.conventions = { DsplayName: { description: "a name that ends in ECC", match } };
      });
    demand(" ECC$");
    const [finding] = await folder.findings();
    expect(finding).toMatchObject({ rule: "nonstandard-value", field: "DsplayName" });
    await folder.run("except", finding.id, "--reason", "Its legal name");
    expect(await folder.findings()).toMatchObject([{ status: "excepted" }]);
    demand("(");
    expect(await folder.run("check")).toMatchObject({
      code: 2,
      err: expect.stringContaining("own/profile.json: conventions.DsplayName"),
    });
  });
});

describe("missing-metadata", () => {
  const provisioning = { geometry: WEST, DiscrpAgID: "placeholder.va.us", PB_NGUID: "1@placeholder.va.us" };
  const withMetadata = (metadata, profile = "virginia") =>
    findingsOf({ a: { provisioning } }, { profile, preliminary: false, requiredLayers: [], metadata });

  it("names what Virginia prescribes and the config lacks, and says where it goes", async () => {
    expect(await withMetadata(undefined)).toMatchObject([
      {
        rule: "missing-metadata",
        severity: "warning",
        files: ["ng911.config.json"],
        message: expect.stringContaining("summary, credits and useLimits"),
        help: expect.stringMatching(/section 4 of VITA OTH 705-00.*"metadata"/),
      },
    ]);
    expect(await withMetadata({ credits: " ", useLimits: "U", layers: { psap: { summary: "S" } } })).toMatchObject([
      { message: expect.stringContaining("summary (for police, fire and EMS) and credits,") },
    ]);
  });

  it("is silent once they are set, and under a standard that prescribes none", async () => {
    expect(await withMetadata({ summary: "S", credits: "C", useLimits: "U" })).toEqual([]);
    expect(await withMetadata(undefined, "pennsylvania")).toEqual([]);
  });
});
