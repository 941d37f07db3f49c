import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { repository, whole } from "../../fixtures/repository.js";
import { WEST } from "../../fixtures/shapes/drawing.js";
import { data, must } from "../data.js";

const ogrinfo = (...args: string[]) => execFileSync("ogrinfo", ["-ro", "-so", ...args], { encoding: "utf8" });

/** Each field's alias and domain, as system GDAL reads them. */
function fieldsOf(file: string, layer: string) {
  const lines = [...ogrinfo(file, layer).matchAll(/^(?!Shape_)(\w+): \w+ \(.*$/gm)];
  return Object.fromEntries(
    lines.map(([line, name]) => [
      name,
      { alias: /name="(.*)"/.exec(line)?.[1], domain: /domain name=(\w+)/.exec(line)?.[1] },
    ]),
  );
}

const codesOf = (file: string, domain: string) =>
  [...ogrinfo("-q", "-fielddomain", domain, file).matchAll(/^ {4}(\S+): /gm)].map(([, code]) => code);

async function geodatabase(profile: string) {
  const folder = await repository({ a: whole(WEST) }, { profile });
  await must(folder.run("release"));
  return folder.path(`release/${readdirSync(folder.path("release")).find((name) => name.endsWith(".gdb.zip"))}`);
}

it.each([
  ["nena-3", "3.0"],
  ["nena-2", "2.0a"],
])("gives %s the aliases and the domains of NENA's template", async (profile, version) => {
  const template = data(`nena/NG911_GISDataModelTemplate_v${version}.gdb.zip`);
  const ours = await geodatabase(profile);
  for (const layer of ["ProvisioningPolygon", "PsapPolygon", "FirePolygon"]) {
    const expected = fieldsOf(template, layer);
    // The template leaves these lists empty, for each agency to fill.
    for (const field of Object.values(expected))
      if (/^(AgencyID|ServiceURI)$/.test(field.domain)) field.domain = undefined;
    expect(Object.keys(expected)).toContain("NGUID");
    expect(fieldsOf(ours, layer)).toEqual(expected);
  }
  const { domain } = fieldsOf(ours, "FirePolygon").ServiceURN;
  const fire = (file: string) =>
    codesOf(file, domain)
      .filter((code) => code.includes("responder.fire"))
      .sort();
  expect(fire(ours)).toContain("urn:emergency:service:responder.fire.forest");
  expect(fire(ours)).toEqual(fire(template));
});

it("offers Virginia its own URNs, and the states", async () => {
  const file = await geodatabase("virginia");
  expect(fieldsOf(file, "VA_RESPONSE_AGENCY_EMS")).toMatchObject({
    ES_NGUID: { alias: "Emergency Service Boundary NENA Globally Unique ID" },
    ServiceURN: { domain: "ServiceURN" },
    State: { domain: "State" },
  });
  const urns = codesOf(file, "ServiceURN");
  expect(urns).toContain("urn:nena:service:responder.sheriff");
  expect(urns.filter((urn) => !urn.startsWith("urn:nena:"))).toEqual([]);
  expect(ogrinfo("-q", "-fielddomain", "State", file)).toContain("VA: Virginia");
});
