// Known addresses, written in many ways, beside decoys that differ in one part. The forms are listed here, and none
// comes from the parser's tables.

import { expect, it } from "vitest";
import { openGeocoder } from "../../../scripts/civic/geocode/geocoder.js";
import { seeded } from "../../fixtures/random.js";
import { county } from "../files.js";

/** The ways to write one thing. The file has the first. */
type Forms = string[];
const choices = (text: string): Forms[] => text.split("; ").map((forms) => forms.split("|"));

const NONE = [""];
const DIRECTIONS = choices(
  "North|N|N.; South|S|S.; East|E|E.; West|W|W.; Northeast|NE|N.E.; Northwest|NW|N.W.; Southeast|SE|S.E.",
);
const NAMES = choices(
  "Main; Washington; Virginia; Park; Court; Lake Shore; 2nd|Second; 21st|Twenty-First; Saint James|St. James|St James; " +
    "O'Brien|OBrien; Mount Vernon|Mt. Vernon; Martin Luther King Junior|Martin Luther King, Jr.; Peña|Pena; Front; Unity",
);
const TYPES = choices(
  "Street|St|St.|Str; Avenue|Ave|Av.; Road|Rd; Court|Ct; Boulevard|Blvd.; Lane|Ln; Parkway|Pkwy|Pky; Terrace|Ter|Terr",
);
const ROUTE_KINDS = choices(
  "County Road |CR |CR #|Co. Rd. |County Rd #|CR-; United States Highway |US |U.S. Route |US-|US Hwy ; " +
    "Virginia |VA |VA-|Virginia Route |Va. ; Private Road |Pvt Rd |Pvt. Rd. #; Calle |Cll |Calle #; " +
    "Farm to Market Road |FM |F.M. ; Fire Road |Fire Rd #|Fire Road No. ; Interstate |I-",
);
const SPANISH = choices("Avenida |Ave |Avda. ; Camino |Cam ; Paseo |Pso ; Calle |Cll ; Vereda |Ver ");
const TOWNS = choices(
  "Dover; Washington; Wyoming; Sainte Genevieve|Ste Genevieve|Ste. Genevieve; Front Royal; West Point; " +
    "Fort Lee|Ft. Lee; Saint Paul|St. Paul; Virginia Beach; Lot",
);
const NUMBERS: ((n: number) => Forms)[] = [
  (n) => [`${n}`],
  (n) => [`${n}`],
  (n) => [`${n}B`, `${n} B`, `${n}-B`],
  (n) => [`${n} 1/2`, `${n}-1/2`, `${n}½`],
  (n) => [`N88W${n}`, `N88 W${n}`],
  (n) => [`27W${n}`],
  (n) => [`37-${n}`],
  (n) => [`94-1${n}`],
  (n) => [`W${n}`],
];
const UNITS = ["Apt 3", "Apt. 3B", "Suite 200", "Unit C", "Bldg 2 Apt 3", "2nd Floor", "Fl 4", "Rear", "Ste #5", "#12"];

const random = seeded(17);
const maybe = (share: number, all: Forms[]): Forms => (random() < share ? random.pick(all) : NONE);

/** Makes each part of an address. */
function partMakers(): Record<string, () => Forms> {
  const [kind, number] = [random(), random.pick(NUMBERS)];
  const street =
    kind < 0.7
      ? { preType: () => NONE, name: () => random.pick(NAMES), type: () => random.pick(TYPES) }
      : kind < 0.9
        ? { preType: () => random.pick(ROUTE_KINDS), name: () => [`${1 + random.below(40)}`], type: () => NONE }
        : {
            preType: () => random.pick(SPANISH),
            name: () => [random.pick(["del Sol", "Luna", "Vista"])],
            type: () => NONE,
          };
  return {
    number: () => number(100 + random.below(900)),
    before: () => maybe(0.4, DIRECTIONS),
    ...street,
    after: () => maybe(0.3, DIRECTIONS),
    town: () => random.pick(TOWNS),
    zip: () => [`2400${random.below(5)}`],
  };
}

type Address = Record<string, Forms>;
const COLUMNS = ["number", "before", "preType", "name", "type", "after", "town", "zip"];
const rowOf = (address: Address): string => COLUMNS.map((part) => address[part][0].trim()).join();

/** The parts that a writer may leave out. */
const OMISSIONS = [[], ["zip"], ["town"], ["town", "zip"]];

function written(address: Address, omitted: string[]): string {
  const { number, before, preType, name, type, after, town, zip } = Object.fromEntries(
    COLUMNS.map((part) => [part, random.pick(address[part])]),
  );
  const comma = () => random.pick([", ", ", ", " "]);
  const street = [number, before, preType + name, type].filter(Boolean).join(" ");
  const text = [
    street,
    after && random.pick([" ", " ", ", "]) + after,
    random() < 0.3 ? comma() + random.pick(UNITS) : "",
    omitted.includes("town") ? "" : comma() + town,
    omitted.includes("zip")
      ? random.pick(["", "", `${comma()}VA`])
      : random.pick([`${comma()}VA ${zip}`, `${comma()}Virginia ${zip}`, ` ${zip}-1234`, `, VA, ${zip}, USA`]),
  ].join("");
  return random.pick([text, text.toUpperCase(), text.toLowerCase()]);
}

it("finds at least 98% of known addresses, and never another in their place", async () => {
  const [listed, absent] = [new Map<string, Address>(), [] as Address[]];
  for (let i = 0; i < 200; i++) {
    const makers = partMakers();
    const address = Object.fromEntries(COLUMNS.map((part) => [part, makers[part]()]));
    listed.set(rowOf(address), address);
    for (const part of COLUMNS) {
      const decoy = { ...address, [part]: makers[part]() };
      if (random() < 0.5) listed.set(rowOf(decoy), decoy);
      else absent.push(decoy);
    }
  }
  const rows = [...listed.keys()];
  const header = "Add_Number,St_PreDir,St_PreTyp,St_Name,St_PosTyp,St_PosDir,MSAGComm,Post_Code,Longitude,Latitude";
  const table = [header, ...rows.map((row, i) => `${row},-80,${37 + i / 10_000}`)].join("\n");
  const addresses = { path: (await county()).write("points.csv", table) };
  const geocoder = await openGeocoder({ addresses, at: Date.now(), timeZone: "UTC", state: "VA" });

  const wrong: string[] = [];
  const missed: string[] = [];
  for (const address of [...listed.values(), ...absent.filter((each) => !listed.has(rowOf(each)))]) {
    const omitted = random.pick(OMISSIONS);
    const text = written(address, omitted);
    const given = COLUMNS.filter((part) => !omitted.includes(part));
    const meant = [...listed.values()]
      .filter((each) => given.every((part) => each[part][0] === address[part][0]))
      .map(rowOf);
    const { status, candidates } = geocoder.locateText(text);
    const matched = status === "found" ? candidates.map(({ row }) => rows[row - 2]) : [];
    // Without its town or ZIP code, it may be any of several, and then must not be found.
    if (matched.some((row) => meant.length > 1 || row !== meant[0])) wrong.push(`${text} → ${matched}`);
    else if (meant.length > 0 && status !== (meant.length > 1 ? "ambiguous" : "found")) missed.push(text);
  }
  expect(wrong).toEqual([]);
  expect(missed.length, missed.join("\n")).toBeLessThanOrEqual(0.02 * listed.size);
});
