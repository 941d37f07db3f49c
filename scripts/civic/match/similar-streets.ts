// Streets that a misspelled name may have meant. They are only suggested, never matched.

import { remember, unique } from "../../collections.js";
import { nearest } from "../../words.js";
import { type Street, spelledOut } from "../parse/street.js";

/** How many of the names with the most trigrams in common are compared in full. */
const SHORTLIST = 12;
/** A server is asked for new misspellings without end. */
const MAX_REMEMBERED = 10_000;

function trigramsOf(name: string): Set<string> {
  const padded = `  ${name} `;
  return new Set(Array.from({ length: padded.length - 2 }, (_, i) => padded.slice(i, i + 3)));
}

const bare = (name: string): string => name.replaceAll(" ", "");
const formsOf = (street: Street): string[] => unique([street.name, spelledOut(street)].map(bare));

/** Gives the streets with the same name but another directional or type, then those spelled nearly the same. */
export function similarStreets(streets: readonly Street[]): (street: Street) => Street[] {
  const byName = new Map<string, Street[]>();
  for (const street of streets) for (const form of formsOf(street)) remember(byName, form, () => []).push(street);
  const names = [...byName.keys()].sort();
  const namesByTrigram = new Map<string, number[]>();
  for (const [i, name] of names.entries())
    for (const trigram of trigramsOf(name)) remember(namesByTrigram, trigram, () => []).push(i);
  const shared = new Uint16Array(names.length);

  const spelledLike = (name: string): string[] => {
    const trigrams = trigramsOf(name);
    const touched: number[] = [];
    for (const trigram of trigrams)
      for (const i of namesByTrigram.get(trigram) ?? []) if (shared[i]++ === 0) touched.push(i);
    // Two typos change six trigrams at most. And COUNTY RD 1560 is not a typo for COUNTY RD 1570.
    const digits = name.replace(/\D/g, "");
    const shortlist = touched
      .filter((i) => shared[i] >= trigrams.size - 6 && Math.abs(names[i].length - name.length) <= 2)
      .sort((a, b) => shared[b] - shared[a] || a - b)
      .map((i) => names[i])
      .filter((other) => other !== name && other.replace(/\D/g, "") === digits)
      .slice(0, SHORTLIST);
    for (const i of touched) shared[i] = 0;
    const best = nearest(name, shortlist);
    return best ? [best, ...shortlist.filter((other) => other !== best && nearest(name, [other]))] : [];
  };

  const known = new Map<string, Street[]>();
  return (street) => {
    if (known.size >= MAX_REMEMBERED) known.clear();
    return remember(known, street.key, () => {
      const unlike = (other: Street): number =>
        Number(other.type !== street.type) + Number(other.before + other.after !== street.before + street.after);
      // A last word may be a type in one file and part of the name in the other: OAK HILL and OAK HILL RD.
      const regrouped = [street.name + street.type, street.name.replace(/ \S+$/, "")].map(bare);
      return unique([...formsOf(street), ...formsOf(street).flatMap(spelledLike), ...regrouped])
        .flatMap((name) => (byName.get(name) ?? []).toSorted((a, b) => unlike(a) - unlike(b)))
        .filter(({ key }) => key !== street.key);
    });
  };
}
