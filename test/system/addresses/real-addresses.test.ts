// Real addresses as people write them, and decoys that differ in one part. The right answer comes from the file's own
// columns.

import { expect, it } from "vitest";
import { openGeocoder } from "../../../scripts/civic/geocode/geocoder.js";
import { readLayer } from "../../../scripts/formats/gis/layers.js";
import { seeded } from "../../fixtures/random.js";
import { data } from "../data.js";

interface Address {
  number: number;
  street: string;
  town: string;
  zip: string;
}

const LONG = {
  ST: "Street",
  RD: "Road",
  DR: "Drive",
  AVE: "Avenue",
  LN: "Lane",
  CT: "Court",
  PL: "Place",
  HWY: "Highway",
  N: "North",
  S: "South",
  E: "East",
  W: "West",
};
const clean = (...words: unknown[]) => words.join(" ").replace(/\s+/g, " ").trim().toUpperCase();
const side = (from: number, to: number, rest: Omit<Address, "number">): Address[] =>
  from > 0 && to > 0 ? [{ number: from, ...rest }] : [];

const FILES = {
  "civic/address-points-vergennes-vt.geojson": {
    kind: "addresses",
    state: "VT",
    hasTowns: true,
    addressesOf: (p): Address[] =>
      p.HOUSE_NUMBER > 0 && !p.HOUSE_NUMBERSUFFIX?.trim() && !p.HOUSE_NUMBERPREFIX?.trim()
        ? [{ number: p.HOUSE_NUMBER, street: clean(p.PRIMARYNAME), town: p.TOWNNAME, zip: p.ZIP }]
        : [],
  },
  "cambridge/TRANS_Centerlines.geojson": {
    kind: "roads",
    state: "MA",
    hasTowns: false,
    addressesOf: (p) => side(p.L_From, p.L_To, { street: clean(p.Street), town: "Cambridge", zip: p.ZIP_Left ?? "" }),
  },
  "tennessee/streets.shp": {
    kind: "roads",
    state: "TN",
    hasTowns: true,
    addressesOf: (p) =>
      side(Number(p.l_f_add), Number(p.l_t_add), {
        street: clean(p.predir, p.pretype, p.name, p.type, p.sufdir),
        town: p.city_l ?? "",
        zip: "",
      }),
  },
};

function written(random, { number, street, town, zip }: Address, state: string, withTown: boolean): string {
  const words = street.split(" ").map((word, i, all) => {
    const long = (i === all.length - 1 || (i === 0 && word.length === 1 && all.length > 2)) && LONG[word];
    return long ? random.pick([word, `${word}.`, long]) : word;
  });
  const unit = random.pick(["", "", "", "", "Apt 2", "Unit B", "Ste. 100", "2nd Fl", "PO Box 12"]);
  const places = withTown ? random.pick([[town], [town, state], [town, `${state} ${zip}`]]) : random.pick([[], [zip]]);
  const text = [`${number} ${words.join(" ")}`, unit, ...places].filter(Boolean).join(random.pick([", ", " "]));
  return random.pick([text, text.toLowerCase()]);
}

it.each(Object.keys(FILES))("finds the addresses of %s, and none of the decoys", async (file) => {
  const { kind, state, hasTowns, addressesOf } = FILES[file];
  const { features } = await readLayer(data(file), kind === "roads" ? "line" : "point", {});
  const geocoder = await openGeocoder({ [kind]: { path: data(file) }, at: Date.now(), timeZone: "UTC", state });
  const all = features.flatMap(({ properties }, i) => addressesOf(properties).map((each) => ({ ...each, row: i + 1 })));
  const streets = new Set(all.map(({ street }) => street));
  const random = seeded(5);
  const [wrong, missed]: string[][] = [[], []];
  for (let i = 0; i < 120; i++) {
    const address = random.pick(all);
    const text = written(random, address, state, random() < 0.5);
    // Real files have duplicates and overlaps, so the right record may be one of several.
    const { status, candidates } = geocoder.locateText(text);
    if (status === "not-found") missed.push(text);
    else if (!candidates.some(({ row }) => row === address.row)) wrong.push(`${text} → ${candidates[0].address}`);

    const { street, town } = address;
    const otherStreets = [`NW ${street}`, `${street} SE`, `${street} EXT`, `OLD ${street}`, `${street} TRCE`];
    const otherTowns = hasTowns ? [`W ${town}`, `${town} Center`, "Wyoming"] : [];
    for (const decoy of [
      ...otherStreets
        .filter((other) => !streets.has(other))
        .map((other) => written(random, { ...address, street: other }, state, random() < 0.5)),
      ...otherTowns.map((other) => written(random, { ...address, town: other }, state, true)),
    ]) {
      if (random() < 0.7) continue;
      const answer = geocoder.locateText(decoy);
      if (answer.status === "found") wrong.push(`${decoy} → ${answer.candidates[0].address}`);
    }
  }
  expect(wrong).toEqual([]);
  expect(missed).toEqual([]);
});
