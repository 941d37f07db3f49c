import { expect, it } from "vitest";
import { communityIn, parseHouseNumber, splitAddress } from "../../../scripts/civic/parse/house-number.js";
import { parseStreet } from "../../../scripts/civic/parse/street.js";
import { ali, msag, point, road, synced } from "../files.js";

/** How many of the ALI's streets match the point that has the same number. */
async function matched(pairs: string[]): Promise<number> {
  const streets = pairs.map((pair) => pair.split("; "));
  const { rates } = await synced({
    addresses: streets.map(([street], i) => point(i + 1, street)),
    ali: ali(...streets.map(([, street], i) => `${i + 1},${street},ADA,7`)),
  });
  return rates[0].matched;
}

it("matches a pre-type or a route however it is written", async () => {
  const pairs = [
    "Avenida Sol; AVE SOL",
    "Camino Sol; CAM SOL",
    "Camino Vista; CAM VISTA",
    "North Calle Sol; N CLL SOL",
    "Paseo del Norte; PSO DEL NORTE",
    "United States Route 13; US RTE 13",
    "Private Road 12; PVT RD 12",
    "Virginia 7; VA 7",
    "West Virginia Route 9; WV-9",
    "North Carolina Highway 54 East; NC 54 E",
    "County Road 12; CR #12",
    "Fire Road 12; FIRE RD #12",
    "Ranch to Market Road 620; RM 620",
    "County Road 13; CR #13 APT 2",
    "Broadway; BROADWAY #12",
    "Main Road; MAIN RD #12",
    "North West End Boulevard; N WEST END BLVD",
  ];
  expect(await matched(pairs)).toBe(pairs.length);
});

it("takes no road for another", async () => {
  const pairs = [
    ...[
      "CR",
      "Fire Road",
      "Calle",
      "FM",
      "N Farm Road",
      "Twp Rd",
      "Forest Service Road",
      "VA",
      "Road",
      "Old US Hwy",
    ].map((kind) => `${kind} #14; ${kind} #12`),
    "Camino Sol; CLL SOL",
    "Camino Rd; CAM RD",
    "Virginia 7; US 7",
    "Virginia 7; WV 7",
    "Northwest End Blvd; N WEST END BLVD",
  ];
  expect(await matched(pairs)).toBe(0);
});

it.each([
  ["100 Main St, NE, Dover, DE", "100", "Main St NE", "Dover"],
  ["100 Main St Apt 3, NE, Dover, DE", "100", "Main St NE", "Dover"],
  ["100 Main St Apt 3 N, Dover, DE", "100", "Main St", ""],
  ["100N Main St, Dover, DE", "100", "N Main St", "Dover"],
  ["100 Main St Bldg 2 Apt 3 Dover DE", "100", "Main St", "Dover"],
  ["100 Main St, Ste Genevieve, MO", "100", "Main St", "Ste Genevieve"],
  ["100 Main St, Miami FL 33101", "100", "Main St", "Miami"],
  ["14B Oak Dr, 2nd Floor, Dover, DE", "14B", "Oak Dr", "Dover"],
  ["N123 W456 Oak Dr", "N123W456", "Oak Dr", ""],
  ["27W123 Oak Dr", "27W123", "Oak Dr", ""],
  ["94-1001 Oak Dr", "94-1001", "Oak Dr", ""],
  ["12-1/2 Oak Dr", "12 1/2", "Oak Dr", ""],
  ["27 W 123 St", "27", "W 123rd St", ""],
])("reads %s from one column", (text, number, street, community) => {
  const parts = splitAddress(text);
  expect(parseHouseNumber(parts.number)).toEqual(parseHouseNumber(number) ?? "a house number");
  expect([parseStreet(parts.street).key, communityIn(text)]).toEqual([parseStreet(street).key, community]);
});

it.each([
  ["N,WEST END", 1],
  [",NORTH WEST END", 1],
  ["NW,END", 0],
  ["NORTH WEST,END", 0],
])("believes the column of directionals: North | West End against %s", async (street, count) => {
  const { rates } = await synced({
    addresses: [point(150, "West End", { St_PreDir: "North", St_PosTyp: "Boulevard" })],
    ali: `House Number,Pre Dir,Street Name,Suffix,Community\n150,${street},BLVD,ADA`,
  });
  expect(rates[0].matched).toBe(count);
});

it("reads a road's range with its prefix in the numbers or in a column, and prints it so", async () => {
  const run = await synced({
    roads: [
      road("Ash St", ["37-01", "37-99", "37-02", "37-98"]),
      road("Bay St", ["N101", "N199"]),
      road("Elm St", [1, 99], { AdNumPre_L: "38-" }),
    ],
    msag: msag(
      ...["37-01,37-99,B,ASH ST", "N101,N199,O,BAY ST", "38-01,38-99,O,ELM ST"].map((row) => `${row},ADA,7`),
      "39-01,39-09,O,ELM ST,ADA,7",
      "37-01,41-99,B,ASH ST,ADA,7",
    ),
  });
  expect(run.rates[0]).toMatchObject({ compared: 5, matched: 3 });
  expect(run.of("invalid-attribute")).toEqual([]);
  expect(run.of("msag-not-in-roads")[0].message).toContain("39-01–39-09 (odd) ELM ST");
  expect(run.of("unreadable-row")[0].message).toContain("different prefixes");
});
