import { expect, it } from "vitest";
import { writeFeatureClasses } from "../../scripts/formats/gdal/feature-classes.js";
import { layersInMemory } from "../../scripts/formats/gis/layers.js";
import { zipOf } from "../../scripts/formats/zip.js";
import { domainsOf } from "../../scripts/standards/conventions/domains.js";
import { loadProfile } from "../../scripts/standards/profile.js";

it("adds a value in use to a domain, unless the profile refuses it", () => {
  const profile = loadProfile("virginia", () => undefined);
  const air = "urn:emergency:service:responder.ems.air";
  const codes = (...inUse: unknown[]) => [
    ...domainsOf(profile, () => inUse)
      .get("ems")
      .get("ServiceURN")
      .codes.keys(),
  ];
  expect(codes()).not.toContain(air);
  expect(codes(air, "urn:wrong", null)).toEqual([air, ...codes()]);
});

it("gives no domain to a field that has no codes, or is not text", () => {
  const profile = loadProfile("virginia", () => undefined);
  const release = { ...profile.release, domains: { DsplayName: "Names", FCCID_PSAP: "Numbers" } };
  expect(domainsOf({ ...profile, release }, () => [7]).get("psap").size).toBe(0);
});

it("writes a domain's text as text, in the same bytes each time", async () => {
  const [code, description] = ["O'Neil <&>", 'Doña "Ana"\'); --'];
  const fields = [{ name: "Kind", alias: "Kind", type: "text", width: 20, required: false }];
  const domains = new Map([["Kind", { name: "Kinds", codes: new Map([[code, description]]) }]]);
  const write = async () =>
    zipOf(
      await writeFeatureClasses({ driver: "OpenFileGDB", name: "a", crs: "EPSG:4326", at: 0 }, [
        { name: "zones", fields, rows: [], domains },
      ]),
    );
  const zip = await write();
  const [layer] = await layersInMemory("a.zip", zip);
  expect((await layer.load()).display.get("Kind").describe({ Kind: code })).toBe(description);
  expect(Buffer.compare(await write(), zip)).toBe(0);
});
