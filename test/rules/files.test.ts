import { symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { RULES } from "../../scripts/rules/engine/registry.js";
import { runRules } from "../../scripts/rules/engine/run-rules.js";
import { collection, feature, findingsOf, kinds, repository, whole } from "../fixtures/repository.js";
import { BOW_TIE, box, EAST, outline, parts, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";

const FILE = "boundaries/a/fire/1.geojson";
/** One fault far from the file under test, to show that the rest is still checked. */
const withOtherFault = () => repository({ a: whole(WEST), b: { provisioning: EAST } });
const mapped = (change) => polygon(WEST.coordinates[0].map(change));

describe("unreadable-file", () => {
  it.each([
    ["", "empty"],
    ['{"type": "Feature",\n"properties": {},\n"geometry": {"type"', "ends too soon"],
    ['{"type": "Feature",\n"properties": {} "geometry": null}', "comma is missing"],
    ['{\n<<<<<<< HEAD\n"a": 1\n=======\n"a": 2\n>>>>>>> theirs\n}', "merge conflict"],
    ['{"type": "Feature", "properties": {"A": 1, "\\u0041": 2}}', '"A" is given twice'],
    ["[".repeat(100_000), "deeper than the limit"],
    [new Uint8Array([0x50, 0x4b, 3, 4, 0, 0xff]), "not valid JSON"],
    ["null", "not a GeoJSON Feature"],
    [WEST, "not a GeoJSON Feature"],
    [collection(), "0 features"],
    [collection(feature(WEST), feature(EAST)), "2 features"],
    [feature(null), "no geometry"],
    [feature({ type: "Point", coordinates: [0, 0] }), "Point"],
    [feature(polygon()), "empty"],
    [feature(WEST, []), "properties"],
    [feature({ type: "MultiPolygon", coordinates: WEST.coordinates }), "where [longitude, latitude] belongs"],
    [feature(mapped(([x, y]) => [String(x), y])), "where [longitude, latitude] belongs"],
    [feature(mapped(([x, y]) => [x * 1e4, y * 1e4])), "projected"],
    [feature(mapped(([x, y]) => [x, y + 60])), "out of range"],
    [{ ...feature(WEST), crs: { type: "name", properties: { name: "EPSG:4267" } } }, "EPSG:4267"],
  ])("names a broken file and checks the rest (%#)", async (content, cause) => {
    const folder = await withOtherFault();
    folder.write(FILE, content);
    const { code, findings } = await folder.check();
    expect([code, ...kinds(findings)]).toEqual([1, "unreadable-file fire", "gap psap"]);
    expect(findings[0]).toMatchObject({ files: [FILE], providers: ["a"], message: expect.stringContaining(cause) });
  });

  it("gives the line of a syntax error", async () => {
    const folder = await withOtherFault();
    folder.write(FILE, '{\r\n"type": "Feature",\r\n"properties": {"a": 1,},\r\n"geometry": null}');
    expect((await folder.findings())[0].line).toBe(3);
  });

  it.each([
    "boundaries/loose.geojson",
    "boundaries/a/psap/x.shp",
    "boundaries/a/polce/1.geojson",
    "boundaries/a/psap/old/1.geojson",
  ])("refuses %s, where no file belongs", async (path) => {
    const folder = await repository({ a: whole(WEST) });
    folder.write(path, feature(WEST));
    folder.write("boundaries/a/README.md", "Notes are welcome.");
    expect(await folder.findings()).toMatchObject([{ rule: "unreadable-file", files: [path] }]);
  });

  it("follows no link", async () => {
    const folder = await repository({ a: whole(WEST) });
    symlinkSync(folder.path("boundaries/a/psap"), folder.path("boundaries/a/fire"), "junction");
    expect(await folder.findings()).toMatchObject([
      { files: ["boundaries/a/fire"], message: expect.stringContaining("link") },
    ]);
  });

  it("reports a missing or broken provider.json, and still checks that provider", async () => {
    const folder = await withOtherFault();
    folder.edit("boundaries/b/provider.json", (provider) => provider.stewards.push("@x\n* @intruder"));
    folder.remove("boundaries/a/provider.json");
    const findings = await folder.findings("unreadable-file");
    expect(findings.map(({ files }) => files[0])).toEqual(["boundaries/a/provider.json", "boundaries/b/provider.json"]);
    expect(await folder.findings("gap")).toHaveLength(1);
    await folder.run("fmt");
    expect(folder.text("CODEOWNERS")).toContain("/boundaries/b/ @b-steward\n");
  });
});

describe("invalid-geometry", () => {
  it.each([
    [BOW_TIE, "crosses"],
    [polygon(WEST.coordinates[0].slice(0, -1)), "not closed"],
    [polygon(ring(0, 0, 1000, 0)), "too few points"],
    [polygon(ring(0, 0, 1000, 0, 1000, 1000, 500, 0, 0, 1000)), "touches itself"],
    [polygon(outline(0, 0, 100, 100), outline(200, 200, 300, 300)), "hole lies outside"],
    [parts(WEST, box(100, 100, 200, 200)), "inside another"],
    [parts(box(0, 0, 500, 500), box(500, 0, 900, 500)), "runs along itself"],
  ])("gives the reason and the place (%#)", async (fire, reason) => {
    const [finding] = await findingsOf({ a: { ...whole(WEST), fire } });
    expect(finding).toMatchObject({
      rule: "invalid-geometry",
      files: [FILE],
      message: expect.stringContaining(reason),
    });
    expect(finding.point).toHaveLength(2);
  });

  it("finds an edge across 180°, and a fault in the extent", async () => {
    const provisioning = polygon([
      [179, 51],
      [-179, 51],
      [-179, 52],
      [179, 52],
      [179, 51],
    ]);
    expect(kinds(await findingsOf({ a: { provisioning } }, { requiredLayers: [] }))).toEqual([
      "invalid-geometry provisioning",
    ]);
    expect((await findingsOf({}, { extent: BOW_TIE }))[0]).toMatchObject({
      rule: "invalid-geometry",
      files: ["boundaries/extent.geojson"],
    });
  });
});

describe("any honest form of a file", () => {
  const text = (content) => JSON.stringify(content, null, 4);
  const rings = (change) => (content) =>
    text({ ...content, geometry: polygon(...content.geometry.coordinates.map(change)) });

  it.each(
    Object.entries({
      "a byte-order mark and CRLF": (content) => `\uFEFF${text(content).replaceAll("\n", "\r\n")}`,
      "UTF-16": (content) => Buffer.from(`\uFEFF${text(content)}`, "utf16le"),
      "UTF-16, big-endian and unmarked": (content) => Buffer.from(text(content), "utf16le").swap16(),
      "Windows-1252": (content) => Buffer.from(text(content).replace("’", "\x92"), "latin1"),
      "UTF-8 with one Windows-1252 quote": (content) =>
        Buffer.from(Buffer.from(text(content)).toString("latin1").replace("\xe2\x80\x99", "\x92"), "latin1"),
      "a collection of one": (content) =>
        text({ ...collection(content), crs: { properties: { name: "urn:ogc:def:crs:OGC:1.3:CRS84" } } }),
      "a MultiPolygon of one": (content) => text({ ...content, geometry: parts(content.geometry) }),
      "15 decimals": rings((positions) => positions.map(([x, y]) => [x + 3e-12, y - 2e-12])),
      "Z values": rings((positions) => positions.map((position) => [...position, 12.5])),
      "clockwise rings": rings((positions) => positions.toReversed()),
      "another start vertex": rings((positions) => [...positions.slice(2, -1), ...positions.slice(0, 3)]),
      "fields reordered, nulls left out, a local time": ({ properties, ...rest }) => {
        const entries = Object.entries({ ...properties, DateUpdate: "2025-12-31T19:00:00-05" }).filter(
          ([, value]) => value !== null,
        );
        return text({ ...rest, properties: Object.fromEntries(entries.reverse()) });
      },
    }),
  )("%s gives the same findings besides format, and formats to the same bytes", async (_, save) => {
    const fire = { geometry: withHole(box(0, 0, 1010, 1000), box(400, 400, 600, 600)), DsplayName: "Doña Ana’s" };
    const folder = await repository({ a: { ...whole(WEST), fire } }, { requiredLayers: ["fire"] });
    const placeless = async () => (await folder.findings()).map(({ line: _line, ...finding }) => finding);
    const [clean, before] = [await placeless(), folder.snapshot()];
    expect(clean).toHaveLength(2);

    folder.write(FILE, save(folder.json(FILE)));
    expect(await placeless()).toEqual([
      ...clean,
      expect.objectContaining({ rule: "format", severity: "warning", files: [FILE] }),
    ]);
    expect((await folder.run("fmt")).code).toBe(0);
    expect(folder.snapshot()).toEqual(before);
  });
});

describe("codeowners", () => {
  it.each([
    ["missing", (folder) => folder.remove("CODEOWNERS")],
    [
      "out of date",
      (folder) => folder.edit("boundaries/a/provider.json", (provider) => provider.stewards.push("@new")),
    ],
    ["out of date", (folder) => folder.write("CODEOWNERS", `${folder.text("CODEOWNERS")}* @intruder\n`)],
    ["hides", (folder) => folder.write(".github/CODEOWNERS", "* @intruder\n")],
  ])("fails when it is %s", async (cause, spoil) => {
    const folder = await repository({ a: whole(WEST) });
    spoil(folder);
    expect(await folder.findings()).toMatchObject([{ rule: "codeowners", message: expect.stringContaining(cause) }]);
  });

  it("passes comments and Windows line ends", async () => {
    const folder = await repository({ a: whole(WEST) });
    folder.write("CODEOWNERS", `# A note\n${folder.text("CODEOWNERS")}`.replaceAll("\n", "\r\n"));
    expect(await folder.findings()).toEqual([]);
  });
});

it("makes an error of a rule that throws, even a warning's, and runs the others", async () => {
  const broken = {
    ...RULES.find(({ name }) => name === "format"),
    check: () => Promise.reject(new Error("out of memory")),
  };
  const { results } = await runRules([broken, ...RULES], await openDataset((await withOtherFault()).root), Date.now());
  expect(results).toMatchObject([
    { severity: "error", unfinished: true, message: expect.stringContaining("out of memory") },
    { rule: "gap" },
  ]);
});
