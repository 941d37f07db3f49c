import { expect, it } from "vitest";
import { county, point, road, rules, sync, synced } from "../files.js";

const NO_TOWN = { MSAGComm: undefined };
const FAR = [400, 800];
const pair = (column: string, [a, b]: unknown[], fields = {}, place = FAR) => [
  point(40, "Oak Dr", { ...fields, [column]: a }),
  point(40, "Oak Dr", { ...fields, [column]: b }, place),
  point(42, "Oak Dr", { ...fields, [column]: typeof a === "string" ? a.replace("40", "42") : a }),
];
/** The flags that a note gives for reading a column. */
const advised = (notes: string[]) =>
  /To read it, add (.*?)\.( If|$)/m
    .exec(notes.join("\n"))[1]
    .match(/"[^"]+"|\S+/g)
    .map((word) => word.replaceAll('"', ""));

it.each([
  ["AddNum_Suf", "HALF", [null, "1/2"], {}],
  ["AddNum_Suf", "Q7", ["", "B"], {}],
  ["Unit", "Extra info", ["APT 1", "APT 2"], {}],
  ["Unit", "LOT_NO", [1, 2], {}],
  ["Building", "BLDG_LTR", ["A", "B"], {}],
  ["Address", "TXT", ["40 Oak Dr", "40 1/2 Oak Dr"], {}],
  ["Add_Number", "HSE", ["40", "40A"], {}],
  ["St_PosDir", "COMPASS", ["N", "S"], {}],
  ["St_PreDir", "PRE_D", ["N", "S"], {}],
  ["MSAGComm", "UNINC_COMMUNITY", ["Ada", "Roff"], NO_TOWN],
  ["MSAGComm", "TWP_NAME", ["Ada", "Roff"], NO_TOWN],
  ["MSAGComm", "F12", ["Ada", "Roff"], NO_TOWN],
  ["MSAGComm", "ZIP", ["24001", "24002"], NO_TOWN],
])("takes points that differ in an unread %s, headed %s, for two addresses", async (field, column, values, fields) => {
  const [folder, files] = [await county(), { addresses: pair(column, values, fields) }];
  const first = await sync(folder, files);
  expect([rules(first), advised(first.notes)[1]]).toEqual([[], `addresses.${field}=${column}`]);
  const second = await sync(folder, files, ...advised(first.notes));
  expect([second.code, second.notes.join()]).toEqual([0, expect.not.stringContaining("not reported")]);
});

it.each([
  ["OBJECTID", [1, 2]],
  ["K", [17, 18]],
  ["D", ["2020-01-02", "2021-03-04"]],
  ["E", [1300000.5, 1300100.25]],
  ["last_edited_user", ["Alpha", "Bravo"]],
  ["WHO", ["editor1", "gis_two"]],
  ["S", ["RESIDENTIAL", "GARAGE"]],
  ["OK", ["Y", "N"]],
  ["NatGrid", ["17SNB12345678", "17SNB12355679"]],
  ["INSPECTOR", ["Alpha", "Bravo"]],
  ["BUILT", [null, 1998]],
  ["BUILDING_ID", [7, 8]],
  ["CAPACITY", [20, 40]],
  ["TXT", ["40 Oak Dr", "40 OAK DRIVE"]],
  ["TWP_NAME", ["Ada", ""]],
  ["MAIL_CITY", ["Ada", "Roff"]],
])("still reports copies that differ in %s: %j", async (column, values) => {
  const run = await synced({ addresses: pair(column, values, NO_TOWN) });
  expect(rules(run)).toEqual(["duplicate-address"]);
  expect(run.notes.join()).toMatch(/Communities were not compared.*No column was read for house numbers' suffixes/);
});

it.each([
  ["AddNumSuff", [null, "1/2"], {}],
  ["ZIP_NAME", ["Ada", "Roff"], NO_TOWN],
  ["AddSystem", ["Ada", "Roff"], NO_TOWN],
])("knows the column %s", async (column, values, fields) => {
  const run = await synced({ addresses: pair(column, values, fields) });
  expect([rules(run), Object.values(run.inputs[0].fields)]).toEqual([[], expect.arrayContaining([column])]);
});

it("does not take names for communities when the points are side by side, or the MSAG's is read", async () => {
  const beside = await synced({ addresses: pair("F12", ["Alpha", "Bravo"], NO_TOWN, [110, 100]) });
  const oneCommunity = await synced({ addresses: pair("TWP_NAME", ["Ada", "Roff"]) });
  expect([...rules(beside), ...rules(oneCommunity)]).toEqual(["duplicate-address", "duplicate-address"]);
});

it("reports the true copies among points that differ, and all of them if the field is left out", async () => {
  const addresses = ["", "1/2", "1/2"].map((HALF) => point(40, "Oak Dr", { HALF }));
  expect((await synced({ addresses })).findings).toMatchObject([{ message: expect.stringMatching(/2 points/) }]);
  const { findings } = await synced({ addresses }, "--map", "addresses.AddNum_Suf=");
  expect(findings).toMatchObject([{ message: expect.stringMatching(/3 points/) }]);
});

it("tells ranges apart by an unread community on each side, but not by a ZIP code where they meet", async () => {
  const main = (column: string, value: string, xy: number[]) => {
    const fields = { MSAGComm_L: undefined, MSAGComm_R: undefined, [`L_${column}`]: value, [`R_${column}`]: value };
    return road("Main St", [1, 99, 2, 98], fields, xy);
  };
  const [south, onward, north] = [
    [10, 10, 200, 10],
    [200, 10, 400, 10],
    [10, 900, 200, 900],
  ];
  const roads = [main("TWP", "Ada", south), main("TWP", "Roff", onward), main("TWP", "Roff", north)];
  const run = await synced({ roads });
  expect(run.findings).toMatchObject([{ rule: "range-overlap", line: 3 }]);
  expect(advised(run.notes).join(" ")).toBe("--map roads.MSAGComm_L=L_TWP --map roads.MSAGComm_R=R_TWP");
  const zips = async (xy) => rules(await synced({ roads: [main("ZIP", "24001", south), main("ZIP", "24002", xy)] }));
  expect([await zips(onward), await zips(north)]).toEqual([["range-overlap"], []]);
});

it("tells MSAG records apart by an unread community", async () => {
  const run = await synced({ msag: "Export\nLOW,HIGH,STREET,BORO\n1,99,MAIN ST,ADA\n\n1,99,MAIN ST,ROFF" });
  expect([rules(run), advised(run.notes)]).toEqual([[], ["--map", "msag.MSAGComm=BORO"]]);
});

it("reads a field by its alias, and a coded value by its description", async () => {
  const coded = (...pairs) => ({ type: "codedValue", codedValues: pairs.map(([code, name]) => ({ code, name })) });
  const fields = [
    { name: "F1", alias: "House Number" },
    { name: "F2", alias: "Street Name" },
    { name: "F3", alias: "Street Type", domain: coded([1, "Drive"]) },
    { name: "F4", alias: "Community", domain: coded(["A1", "Ada"]) },
    { name: "ESN", domain: coded([7, "Ada Fire"]) },
  ];
  const [x, y] = point(1, "").geometry.coordinates;
  const features = [{ attributes: { F1: 40, F2: "Oak", F3: 1, F4: "A1", ESN: 7 }, geometry: { x, y } }];
  const folder = await county();
  const layer = { geometryType: "esriGeometryPoint", spatialReference: { wkid: 4326 }, fields, features };
  const ali = "HOUSE NUMBER,STREET NAME,COMMUNITY,ESN\n40,OAK DR,ADA,7";
  const run = await sync(folder, { ali }, "--addresses", folder.write("points.json", JSON.stringify(layer)));
  expect([run.findings, run.rates[0].matched]).toEqual([[], 1]);
});

it("takes an unread column's word that a side has both parities, but not a column of one-way streets", async () => {
  const roads = (column: string, marks: string[]) =>
    [
      [1, 99],
      [101, 198],
      [201, 298],
    ].map((range, i) => road("Main St", range, { [column]: marks[i] }));
  const lines = ({ findings }) => findings.map(({ rule, line }) => `${rule} ${line}`);
  const files = { roads: roads("SCHEME_L", ["O", "B", ""]) };
  const run = await synced(files);
  expect([lines(run), run.notes.join()]).toEqual([
    ["range-parity 3"],
    expect.stringContaining("roads.Parity_L=SCHEME_L"),
  ]);
  const both = ["range-parity 2", "range-parity 3"];
  expect(lines(await synced(files, "--map", "roads.Parity_L="))).toEqual(both);
  expect(lines(await synced({ roads: roads("ONEWAY", ["", "B", "B"]) }))).toEqual(both);
  expect(lines(await synced({ roads: roads("KIND", ["E", "B", "B"]) }))).toEqual(both);
});

it.each(["addresses", "roads"])("makes no error of a directional that is unread in the %s", async (kind) => {
  const named = (own: string, directional: string, name: string): [string, object] =>
    own === kind ? [name, { COMPASS: directional }] : [`${directional} ${name}`, {}];
  const [street, fields] = named("roads", "N", "Main St");
  const roads = [road(street, [1, 99], fields), road("West Shore Dr", [1, 99])];
  const addresses = [1, 3, 501].map((number) => point(number, ...named("addresses", "N", "Main St")));
  addresses.push(point(1, "West Shore Dr"));
  const misses = async (...flags: string[]) =>
    (await synced({ addresses, roads }, ...flags)).of("address-outside-range");
  expect(await misses()).toMatchObject([
    { severity: "error", line: 3 },
    { severity: "warning", lines: [1, 2], help: expect.stringContaining(`${kind}.St_PreDir=COMPASS`) },
  ]);
  expect(await misses("--map", `${kind}.St_PreDir=COMPASS`)).toMatchObject([{ severity: "error", line: 3 }]);
});
