// Rule names, which exceptions and scripts refer to, and the keys of the config and provider files.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { box, type Folder, storedRepository } from "./product.js";

async function rulesBroken(folder: Folder, flags = ""): Promise<string[]> {
  const { out, err } = await folder.run(`check --format json ${flags}`.trim());
  expect(out, err).not.toBe("");
  return JSON.parse(out).findings.map(({ rule, severity }) => `${severity} ${rule}`);
}

function configure(folder: Folder, settings: object): void {
  folder.write("ng911.config.json", { ...folder.json("ng911.config.json"), ...settings });
}

describe("check", () => {
  it("keeps its rules' names and severities", async () => {
    const folder = storedRepository();
    const bowTie = {
      type: "Polygon",
      coordinates: [
        [
          [-78.02, 37.5],
          [-78.01, 37.51],
          [-78.01, 37.5],
          [-78.02, 37.51],
          [-78.02, 37.5],
        ],
      ],
    };
    folder.write("boundaries/west/notes.txt", "Stray");
    folder.write("CODEOWNERS", "* @someone-else\n");
    folder.write("registry.csv", "PSAP ID,PSAP Name,State,Type of Change\n1,Sample,VA,\n");
    configure(folder, { fccRegistry: "registry.csv" });
    folder.commit();
    folder.revise("west/police/west", {}, { geometry: bowTie });
    folder.revise("west/ems/west", {}, { as: "west/ems/copy" });
    folder.revise("west/psap/west", { Agency_ID: "other.west.example", FCCID_PSAP: 2, DateUpdate: "never" });
    folder.revise(
      "west/fire/west",
      { ServiceURI: "sip:one@west.example" },
      { geometry: box(-78.02, 37.5, -78.005, 37.506) },
    );
    folder.revise("west/fire/station-2", { ServiceURI: "sip:two@west.example" });
    folder.revise("east/police/east", { ES_NGUID: "LAW99@east.example" });
    folder.revise("east/provisioning/east", {}, { geometry: box(-78.01, 37.5, -77.99, 37.51) });
    const errors = `unreadable-file invalid-geometry invalid-attribute duplicate-nguid duplicate-geometry overlap gap
      outside-provisioning outside-extent stale-date test-call codeowners stale-exception`;
    const warnings = "nguid-changed agency-conflict unknown-fcc-id format";
    folder.write("boundaries/east/exceptions.json", [
      { id: "gap-0000000000", rule: "gap", reason: "Old", providers: ["east"] },
    ]);
    expect(await rulesBroken(folder, "--base main")).toEqual(
      expect.arrayContaining([
        ...errors.split(/\s+/).map((rule) => `error ${rule}`),
        ...warnings.split(" ").map((rule) => `warning ${rule}`),
      ]),
    );
  });

  it("keeps the names of Pennsylvania's rules, and of the one for no extent", async () => {
    const folder = storedRepository();
    configure(folder, { profile: "pennsylvania" });
    rmSync(join(folder.root, "boundaries", "extent.geojson"));
    folder.write("boundaries/north/provider.json", { name: "North County", domain: "north.example", stewards: [] });
    folder.revise(
      "west/provisioning/west",
      {},
      { as: "west/provisioning/island", geometry: box(-78.04, 37.5, -78.03, 37.51) },
    );
    expect(await rulesBroken(folder)).toEqual(
      expect.arrayContaining(["warning split-provisioning", "warning empty-provider"]),
    );
  });

  it("keeps the names of New Mexico's rules", async () => {
    const folder = storedRepository();
    configure(folder, { profile: "new-mexico" });
    folder.revise("west/police/west", {}, { geometry: box(-78.02, 37.5, -78.005, 37.51) });
    folder.revise("west/fire/west", { RespOrder: "7", State: "MD" });
    expect(await rulesBroken(folder)).toEqual(
      expect.arrayContaining(["warning psap-police-mismatch", "warning broken-reference", "warning nonstandard-value"]),
    );
  });

  it("keeps the names of the rules about people, agencies and attestations", async () => {
    const folder = storedRepository("half-real");
    const [attestation, provider] = ["boundaries/alder/attestation.json", "boundaries/birch/provider.json"];
    folder.write(attestation, { ...folder.json(attestation), date: "2999-01-01T00:00:00Z" });
    folder.write(provider, { ...folder.json(provider), approvers: ["@sample-org/board"] });
    folder.revise("alder/psap/alder", { Agency_ID: "nobody.example" });
    expect(await rulesBroken(folder)).toEqual(
      expect.arrayContaining(["error invalid-attestation", "warning team-only", "warning unclaimed-agency"]),
    );
  });

  it("keeps the names of the rules about conventions, metadata and an older CODEOWNERS", async () => {
    const folder = storedRepository();
    configure(folder, { preliminary: false });
    folder.revise("west/psap/west", { State: "MD", ES_NGUID: "1" });
    folder.revise("west/fire/west", { ServiceURN: "urn:emergency:service:responder.fire.forest" });
    expect(await rulesBroken(folder)).toEqual(
      expect.arrayContaining([
        "warning wrong-state",
        "warning unqualified-nguid",
        "warning nonstandard-urn",
        "warning missing-metadata",
        "warning old-codeowners",
      ]),
    );
  });

  it("takes every key of the config, a provider and saved import options", async () => {
    const folder = storedRepository();
    const text = {
      summary: "S",
      description: "D",
      credits: "C",
      useLimits: "U",
      scaleRange: { min: 50000, max: 5000 },
    };
    const contact = {
      organization: "Sample Office",
      person: "Sample Person",
      address: "1 Sample St",
      city: "Sample",
      state: "VA",
      postalCode: "00000",
      phone: "555-0100",
      email: "gis@state.example",
    };
    folder.write("registry.csv", "PSAP ID,PSAP Name,State,Type of Change\n1,Sample,VA,\n");
    folder.write("ng911.config.json", {
      $schema: "config.schema.json",
      profile: "virginia",
      state: "VA",
      timeZone: "America/New_York",
      coordinators: ["@sample-coordinator"],
      requiredLayers: ["psap", "ems"],
      extraLayers: { towing: { name: "Towing", indicator: "Tow", serviceUrn: "urn:nena:service:responder.tow" } },
      tolerance: { widthMeters: 0.05, areaSquareMeters: 1 },
      preliminary: true,
      units: "us",
      attestEveryDays: 92,
      sos: { domain: "911.state.example", serviceUri: "sip:sos@esrp.state.example" },
      metadata: { ...text, contact, layers: { psap: text } },
      baseMap: { tileUrl: "https://tiles.example/{z}/{x}/{y}.png", attribution: "Sample" },
      matchThreshold: 99,
      reporter: { name: "state.example", resolutionUri: "https://state.example/reports", email: "gis@state.example" },
      fccRegistry: "registry.csv",
    });
    folder.write("boundaries/west/provider.json", {
      $schema: "provider.schema.json",
      name: "West County",
      domain: "west.example",
      stewards: ["@sample-org/gis"],
      approvers: ["@sample-west-approver"],
      maintainers: { fire: ["@sample-keeper"], "psap/west.geojson": ["@sample-keeper"] },
      agencies: ["rescue.example"],
    });
    folder.write("boundaries/west/import.json", {
      fire: {
        map: { DsplayName: "STATION" },
        set: { ServiceNum: "911" },
        dissolve: "STATION",
        sourceLayer: "Fire",
        crs: "EPSG:2283",
        url: "https://gis.west.example/arcgis/rest/services/Safety/FeatureServer",
        serviceLayer: "Fire",
        byServiceUrn: false,
        fit: "self",
        within: 2,
        outside: "trim",
        serviceFingerprint: "0",
        uploadFingerprint: "0",
        fingerprint: "0",
      },
    });
    expect(await folder.run("fmt")).toMatchObject({ code: 0 });
    expect(await folder.run("check")).toMatchObject({ code: 0 });
  });
});
