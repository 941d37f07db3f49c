import { beforeEach, describe, expect, it } from "vitest";
import { type Geocoder, openGeocoder } from "../../../scripts/civic/geocode/geocoder.js";
import { county, flagsFor, point, road } from "../files.js";

async function geocoderOf(files, state?: string): Promise<Geocoder> {
  const folder = await county();
  const paths = Object.keys(files).map((role) => [role, { path: flagsFor(folder, { [role]: files[role] })[1] }]);
  return openGeocoder({ ...Object.fromEntries(paths), at: Date.now(), timeZone: "UTC", state });
}

/** Each is "number|street|community|unit", and is in a place of its own. */
const points = (fields, ...rows: string[]) =>
  rows.map((row, i) => {
    const [number, street, MSAGComm, Unit] = row.split("|");
    return point(number, street, { MSAGComm, Unit, ...fields }, [100 + i, 100]);
  });

describe("with communities", () => {
  let geocoder: Geocoder;
  beforeEach(async () => {
    if (geocoder) return;
    const addresses = [
      ...points({ Post_Code: "19947", County: "Sussex County" }, "100|Main St|Georgetown"),
      ...points(
        { Post_Code: "19901", County: "Kent County" },
        ...["100|Main St NE", "200|Main St SE", "300|N Main St", "55|CR #14", "57|Fire Road #14", "59|Calle #7"]
          .concat("27W123|Oak Dr", "94-1001|Oak Dr", "N123W456|Oak Dr", "12 1/2|Oak Dr", "14B|Oak Dr", "37-01|Oak Dr")
          .concat("A17|Calle 1", "1|Elm St", "7|Elm St N", "9|Delaware 7", "9|US Hwy 7", "61|Lake Loop #14")
          .concat("150|N West End Blvd", "150|NW End Blvd", "152|N West End Blvd", "10|Avenida Sol", "3|25 1/2 Rd")
          .map((row) => `${row}|Dover`),
        "7|Elm St|North Dover",
        "8|Elm St|Wyoming",
        "20|Elm St|Dover|PH",
      ),
    ];
    const roads = [road("Main St", [1, 199, 2, 198], { MSAGComm_L: "Georgetown", MSAGComm_R: "Georgetown" })];
    geocoder = await geocoderOf({ addresses, roads }, "DE");
  });

  it.each([
    ["100 Main St, NE, Dover", "100 Main St NE"],
    ["200 Main St., S.E., Dover", "200 Main St SE"],
    ["100 Main St, NE", "100 Main St NE"],
    ["100 Main St, NE Dover DE", "100 Main St NE"],
    ["100 Main St Apt 3, NE, Dover", "100 Main St NE"],
    ["300N Main St", "300 N Main St"],
    ["300 N.Main St.,Dover,Del. 19901", "300 N Main St"],
    ["100 Main St, 19947, Georgetown", "100 Main St, Georgetown"],
    ["100 Main St\nGeorgetown, Sussex County, Delaware 19947-1234, USA", "100 Main St, Georgetown"],
    ["100 Main St, Georgetown, Sussex, DE", "100 Main St, Georgetown"],
    ["Apt 1B 100 Main St Georgetown", "100 Main St, Georgetown"],
    ["8 Elm St, Wyoming, DE", "8 Elm St, Wyoming"],
    ["8 Elm St Wyoming", "8 Elm St, Wyoming"],
    ["7 Elm St, North Dover", "7 Elm St, North Dover"],
    ["7 Elm St North, Dover", "7 Elm St N, Dover"],
    ["1 Elm St, Dover 19901", "1 Elm St"],
    ["7 Elm St, N. Dover", "7 Elm St, North Dover"],
    ["55 County Road 14", "55 CR #14"],
    ["57 Fire Rd No. 14, Dover", "57 Fire Road #14"],
    ["N123 W456 Oak Dr", "N123W456 Oak Dr"],
    ["27 W 123 Oak Dr", "27W123 Oak Dr"],
    ["94-1001 Oak Dr", "94-1001 Oak Dr"],
    ["37–01 Oak Dr", "37-01 Oak Dr"],
    ["14 B Oak Dr", "14B Oak Dr"],
    ["14 Oak Dr Apt B", "14B Oak Dr"],
    ["14B Oak Dr, 2nd Floor, Dover", "14B Oak Dr"],
    ["12-1/2 Oak Dr", "12 1/2 Oak Dr"],
    ["12½ Oak Dr", "12 1/2 Oak Dr"],
    ["A-17 Cll 1", "A17 Calle 1"],
    ["1 Elm St PO Box 12 Dover", "1 Elm St"],
    ["1 Elm St Apt 3 N, Dover", "1 Elm St"],
    ["1 Elm St Apt 2 Rear Dover", "1 Elm St"],
    ["1 Elm St, Ground Floor", "1 Elm St"],
    ["1 Elm St Apartment Two", "1 Elm St"],
    ["1 Elm St Suites 100 & 101", "1 Elm St"],
    ["1 Elm St-Apt 2, Dover DE19901", "1 Elm St"],
    ["3 25½ Rd", "3 25 1/2 Rd"],
    ["One Elm Street", "1 Elm St"],
    ["9 DE-7", "9 Delaware 7"],
    ["9 State Route 7, Dover", "9 Delaware 7"],
    ["9 U.S. Route 7", "9 US Hwy 7"],
    ["10 Ave Sol", "10 Avenida Sol"],
    ["152 North West End Blvd", "152 N West End Blvd"],
    ["150 Northwest End Blvd", "150 NW End Blvd"],
  ])("finds %j", (text, address) => {
    const { status, candidates } = geocoder.locateText(text);
    expect([status, candidates.length, candidates[0]?.address.slice(0, address.length)]).toEqual(["found", 1, address]);
  });

  it.each([
    ["100 Main St, Wyoming, DE", "community"],
    ["100 Main St, Washington", "community"],
    ["100 Main St Bldg 2 Apt 3 Dover DE", "community"],
    ["100 Main St, Ste Genevieve", "community"],
    ["7 Elm St, N. Wyoming", "community"],
    ["100 Main St, E Georgetown", "community"],
    ["100 Main St, Upper Georgetown", "community"],
    ["100 Main St, Unit Town", "community"],
    ["100 Main St, Georgetown, MD", "state"],
    ["100 Main St Georgetown FL 19947", "state"],
    ["100 Main St, Georgetown, DE 19901", "zip"],
    ["100 Main St, Kent County", "county"],
    ["100N Main St, Georgetown", "street"],
    ["100 Main St, NW, Georgetown", "street"],
    ["55 CR #12, Dover", "street"],
    ["57 Fire Road #12", "street"],
    ["9 MD 7", "street"],
    ["14A Oak Dr", "number"],
    ["12 Oak Dr", "number"],
    ["27W124 Oak Dr", "number"],
    ["38-01 Oak Dr", "number"],
  ])("says of %j that the %s differs", (text, part) => {
    expect(geocoder.locateText(text)).toMatchObject({ status: "not-found", differs: [part] });
  });

  it.each([
    "100 Main St, 19901, Dover",
    "100 Main St, Georgetown, Dover",
    "100 Main St, Georgetown, DE 19947 Dover",
    "100 Main St Ext, Georgetown",
    "100 Main St & Elm St",
    "100 Main St Ste 406 W Georgetown",
    "100 Main St St Georgetown",
    "100 Main St Apt 2 Front Georgetown",
    "9 US Hwy 7 Lot Rd",
    "100 J Main St",
    "100 Main St 4B",
    "61 Lake Loop #12",
  ])("drops no word of %j", (text) => {
    expect(geocoder.locateText(text).status).toBe("not-found");
  });

  it.each(["7 Elm St North Dover", "150 North West End Blvd"])("cannot choose between the readings of %j", (text) => {
    expect(geocoder.locateText(text)).toMatchObject({ status: "ambiguous", candidates: [{}, {}] });
  });

  it("refuses text that is no address, however long", () => {
    for (const text of ["", "Main St", "100", "PO Box 12", `1 ${"A ".repeat(500)}`])
      expect(() => geocoder.locateText(text)).toThrow(/is not a house number and a street/);
  });

  const main = { number: "100", name: "Main", type: "Street", community: "Georgetown", state: "DE", zip: "19947" };
  const valid = Object.fromEntries(Object.keys(main).map((part) => [part, "valid"]));

  it.each([
    [{ county: "Sussex" }, "found", { county: "valid" }],
    [{ county: "10005" }, "found", { county: "unchecked" }],
    [{ unit: "4" }, "found", { unit: "invalid" }],
    [{ number: "102", unit: "4" }, "found", { unit: "unchecked", zip: "unchecked" }],
    [{ zip: "19901" }, "not-found", { zip: "invalid" }],
    [{ state: "MD" }, "not-found", { state: "invalid" }],
    [{ community: "Dover" }, "not-found", { community: "invalid" }],
    [{ number: "900" }, "not-found", { number: "invalid" }],
    [{ number: "ten dozen" }, "not-found", { number: "invalid" }],
    [{ type: "Avenue" }, "not-found", { type: "invalid", number: "unchecked" }],
    [{ name: "Mian" }, "not-found", { name: "invalid", type: "unchecked", number: "unchecked" }],
  ])("judges each part when %j", (change, status, parts) => {
    const answer = geocoder.locate({ ...main, ...change });
    expect([answer.status, answer.parts]).toEqual([status, { ...valid, ...parts }]);
  });

  it("believes parts that are already split", () => {
    const found = (preDirectional: string, name: string) =>
      geocoder.locate({ number: "150", preDirectional, name, type: "Blvd" }).candidates.map(({ address }) => address);
    expect(found("North", "West End")).toEqual(["150 N West End Blvd, Dover"]);
    expect(found("North West", "End")).toEqual(["150 NW End Blvd, Dover"]);
    for (const [numberPrefix, number] of [
      ["N123W", "456"],
      ["N123W4", "56"],
      ["37-", "1"],
    ])
      expect(geocoder.locate({ numberPrefix, number, name: "Oak Dr" }).status).toBe("found");
    expect(geocoder.locate({ community: "Dover" })).toMatchObject({
      status: "not-found",
      parts: { community: "valid" },
    });
  });
});

it("holds each side of a road to its own ZIP code and state", async () => {
  const fields = { PostCode_L: "1201", PostCode_R: "01202-0001", State_L: "MA", State_R: "NY" };
  const geocoder = await geocoderOf({ roads: [road("Line Rd", [1, 99, 2, 98], fields)] }, "MA");
  const texts = ["1 Line Rd, MA 01201", "2 Line Rd, NY 01202", "1 Line Rd 01202", "2 Line Rd, MA"];
  expect(texts.map((text) => geocoder.locateText(text).differs)).toEqual([undefined, undefined, ["zip"], ["state"]]);
});

it("takes a community from any column of them, and no town for part of a county's name", async () => {
  const addresses = [
    ...points({ Inc_Muni: "Town of Camden", Post_Code: "05491" }, "1|Oak Dr|Dover", "40|Second St|Dover"),
    ...points({ Inc_Muni: "Town of Dover" }, "9|Oak Dr|Wyoming"),
    ...points({ Inc_Muni: "UNINCORPORATED", Uninc_Comm: "Rising Sun" }, "3|Oak Dr|Dover"),
  ];
  const geocoder = await geocoderOf({ addresses }, "DE");
  const isFound = (text: string) => geocoder.locateText(text).status === "found";
  const right = [
    "1 Oak Dr, Camden",
    "3 oak dr rising sun",
    "1 Oak Dr, Dover, Prince George County",
    "1 Oak Dr DE 5491",
  ];
  const wrong = [
    "3 Oak Dr, Camden",
    "9 Oak Dr, Dover",
    "1 Oak Dr Lewes Kent County",
    "1 Oak Dr Dover Heights Kent County",
  ];
  expect([...right, ...wrong].filter(isFound)).toEqual(right);
  expect(() => geocoder.locateText("Forty Second Street")).toThrow(/is not a house number/);
  expect(geocoder.locateText("2 Oak Dr, Camden").differs).toEqual(["number"]);

  const townships = await geocoderOf({ addresses: points({ TWP_NAME: "Ada" }, "1|Oak Dr") });
  expect(["Ada", "Roff"].map((town) => townships.locateText(`1 Oak Dr, ${town}`).status)).toEqual([
    "found",
    "not-found",
  ]);
});

it("says what a file with no communities could not check, and takes no part of a street for one", async () => {
  const geocoder = await geocoderOf({ addresses: points({}, "100|Main St", "100|Oak") });
  expect(geocoder.locateText("100 Main St, Dover, DE 19901")).toMatchObject({
    status: "found",
    message: expect.stringMatching(/Not checked.*community Dover, state DE and ZIP code 19901\.$/),
    parts: { community: "unchecked", state: "unchecked", zip: "unchecked" },
  });
  expect(geocoder.locateText("100 oak dover de").status).toBe("found");
  for (const text of [
    "100 Oak Leaf Rd DE",
    "100 Main St NE",
    "100 Main St, NE",
    "100 Main St Ext",
    "100 Oak Hill Rd",
    "100 Oak Ct",
  ])
    expect(geocoder.locateText(text).status, text).toBe("not-found");
});
