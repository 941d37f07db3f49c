import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { loadProfile } from "../../scripts/standards/profile.js";
import { attributes, feature, repository } from "../fixtures/repository.js";
import { box, WEST } from "../fixtures/shapes/drawing.js";
import { data } from "./data.js";

/** JTS's polygon cases, less those with an empty or non-numeric part, which GeoJSON cannot spell. */
function jtsCases() {
  const xml = ["TestValid.xml", "TestValid2.xml"]
    .map((file) => readFileSync(data(`validity/${file}`), "utf8"))
    .join("");
  const cases = xml
    .replace(/<!--.*?-->/gs, "")
    .matchAll(/<a>\s*(MULTI)?POLYGON\s*(\([-\d\s.,()eE+]*\))\s*<\/a>.*?name="isValid".*?>\s*(true|false)/gs);
  return [...cases].map(([, multi, body, verdict]) => ({
    type: multi ? "MultiPolygon" : "Polygon",
    body,
    valid: verdict === "true",
  }));
}

it.each([64, 0.25])("gives JTS's verdict on each polygon, scaled to within %s°", async (reach) => {
  const folder = await repository({ a: {} }, { requiredLayers: [] });
  const cases = jtsCases().map(({ type, body, valid }, i) => {
    const largest = Math.max(1, ...body.match(/[-\d.eE+]+/g).map((value) => Math.abs(value)));
    const scale = 2 ** Math.floor(Math.log2(reach / largest));
    const text = body.replace(/([-\d.eE+]+)\s+([-\d.eE+]+)/g, (_, x, y) => `[${x * scale},${y * scale}]`);
    const file = `boundaries/a/provisioning/${i}.geojson`;
    // Expired, so that hundreds of polygons in one place are not also overlaid.
    const properties = { ...attributes("virginia", "provisioning", "a.example", i), Expire: "2000-01-01T00:00:00Z" };
    folder.write(
      file,
      feature({ type, coordinates: JSON.parse(text.replaceAll("(", "[").replaceAll(")", "]")) }, properties),
    );
    return { file, body, valid };
  });
  const errors = (await folder.findings()).filter(({ severity }) => severity === "error");
  const invalid = new Set(errors.map(({ files }) => files[0]));
  console.log(`${cases.length} JTS cases, ${invalid.size} invalid`);
  expect(cases.length).toBe(317);
  expect(errors.filter(({ rule }) => rule !== "invalid-geometry")).toEqual([]);
  expect(cases.filter(({ file, valid }) => invalid.has(file) === valid)).toEqual([]);
});

it("gives each GeoJSON example a sensible verdict", async () => {
  const folder = await repository({ a: {} }, { requiredLayers: [] });
  const examples = readdirSync(data("geojson/examples"), { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".geojson"),
  );
  const name = (file: string) => file.replace(/.*[/\\]|\.geojson/g, "");
  for (const file of examples)
    folder.write(`boundaries/a/fire/${name(file)}.geojson`, readFileSync(data(`geojson/examples/${file}`)));
  const { findings, summary } = await folder.check();
  const having = (rule) => findings.filter((finding) => finding.rule === rule).map(({ files }) => name(files[0]));
  const refused = [...having("unreadable-file"), ...having("invalid-geometry")];

  expect(summary.unfinished).toBe(0);
  expect(findings.filter(({ message }) => message.includes("cannot be read"))).toEqual([]);
  expect(
    examples
      .map(name)
      .filter((example) => example.startsWith("invalid") && !refused.includes(example))
      .sort(),
  ).toEqual(["invalid_exterior_not_ccw", "invalid_interior_not_cw"]);
  expect(having("format")).toEqual(
    expect.arrayContaining(["invalid_exterior_not_ccw", "problematic_3d_coordinates", "valid_featurecollection"]),
  );
  expect(having("invalid-geometry")).toEqual(
    expect.arrayContaining([
      "invalid_unclosed",
      "problematic_self_intersection_small",
      "problematic_inner_and_exterior_ring_intersect",
    ]),
  );
});

it("agrees with NENA's schema file on nena-3's fields, NGUID indicators and URNs", () => {
  const nena = parse(readFileSync(data("nena/flatfile_schema_v3.yaml"), "utf8"), { uniqueKeys: false });
  const { layers } = loadProfile("nena-3", () => ({}));
  for (const layer of layers.values()) {
    const theirs = nena.feature_classes
      .find(({ name }) => name === layer.name)
      .fields.map((field) => ({
        name: field.field_name,
        alias: field.field_alias,
        type: { TEXT: "text", DATETIME: "date" }[field.field_type],
        width: field.field_length ?? undefined,
        required: !field.field_is_nullable,
      }));
    expect(layer.fields.map((field) => ({ ...field, choices: undefined }))).toEqual(theirs);
    expect(nena.gis_data_layers_registry).toContainEqual({ layer_name: layer.name, layer_indicator: layer.indicator });
  }
  const urns = nena.domains
    .filter(({ domain_name }) => domain_name.startsWith("ServiceURN"))
    .flatMap(({ values }) => Object.keys(values));
  for (const [id, service] of Object.entries({ psap: ":sos.", police: ".police", fire: ".fire", ems: ".ems" })) {
    const accepted = urns.filter(
      (ServiceURN) =>
        !layers
          .get(id)
          .validate({ ServiceURN })
          .some(({ key }) => key === "ServiceURN"),
    );
    expect(accepted).toEqual(urns.filter((urn) => urn.includes(service)));
  }
});

it("reads the FCC's own workbook", async () => {
  const psap = [7160, 7111, 8928, 9999].map((FCCID_PSAP, i) => ({
    geometry: box(250 * i, 0, 250 * i + 250, 1000),
    FCCID_PSAP,
  }));
  const folder = await repository({ a: { provisioning: WEST, psap } }, { fccRegistry: "fcc.xlsx" });
  copyFileSync(data("fcc/masterpsapregistryv2_295.xlsx"), folder.path("fcc.xlsx"));
  expect((await folder.findings("unknown-fcc-id")).map(({ message }) => message)).toEqual([
    expect.stringMatching(/7111.*secondary/),
    expect.stringMatching(/8928.* in NH/),
    expect.stringMatching(/9999 is not in/),
  ]);
});
