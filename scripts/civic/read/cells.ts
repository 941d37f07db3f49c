// Reads the parts that every kind of record has. A county has few names and many records, so each is parsed once.

import { remember } from "../../collections.js";
import { type HouseNumber, joinHouseNumber, splitAddress, splitStreet } from "../parse/house-number.js";
import { type Name, parseCommunity, parseStreet, parseStreetWith, type Street } from "../parse/street.js";
import type { Columns, Row, Sheet } from "./columns.js";

const PARTS = ["St_PreMod", "St_PreDir", "St_PreTyp", "St_PreSep", "St_Name", "St_PosTyp", "St_PosDir", "St_PosMod"];
const LEGACY_PARTS = ["LSt_PreDir", "LSt_Name", "LSt_Typ", "LSt_PosDir"];

function parsedOnce<T>(parse: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => known.get(text) ?? remember(known, text, () => parse(text));
}

/** The parts as one text, which is empty when the name itself is. */
function joined({ fields, reader }: Columns, parts: string[], name: string): (row: Row) => string {
  const readers = parts.filter((part) => part in fields).map(reader);
  const nameOf = reader(name);
  return (row) => (nameOf(row) ? readers.map((read) => read(row)).join(" ") : "");
}

export function streetReader(columns: Columns): (row: Row) => { street: Street; legacy?: Street } {
  const [current, old] = [joined(columns, PARTS, "St_Name"), joined(columns, LEGACY_PARTS, "LSt_Name")];
  const [modifier, directional, oldDirectional] = ["St_PreMod", "St_PreDir", "LSt_PreDir"].map(columns.reader);
  const parserFor = parsedOnce((stated) => parsedOnce((text) => parseStreetWith(stated, text)));
  return (row) => {
    const text = current(row);
    const legacy = parserFor(oldDirectional(row))(old(row));
    const street = text ? parserFor(modifier(row) ? "" : directional(row))(text) : legacy;
    return { street, legacy: legacy.key && legacy.key !== street.key ? legacy : undefined };
  };
}

export interface Address {
  house?: HouseNumber;
  /** The house number as the file has it. */
  written: string;
  street: Street;
  legacy?: Street;
  /** A unit that was written after the street. */
  unit: string;
}

/** The fields that an address cannot be read without, given those that were found. */
export function addressFields({ fields }: Columns): string[] {
  if (fields.Address) return [];
  return ["Add_Number", fields.LSt_Name ? "LSt_Name" : "St_Name"];
}

/** From the columns for the parts or, if the file lacks them, from the one for the whole address. */
export function addressReader(columns: Columns): (row: Row) => Address {
  const { fields, reader } = columns;
  const [whole, number, prefix, suffix] = ["Address", "Add_Number", "AddNum_Pre", "AddNum_Suf"].map(reader);
  const inParts = !fields.Address || (fields.Add_Number && (fields.St_Name || fields.LSt_Name));
  const streetOf = streetReader(columns);
  const bare = parsedOnce((text) => {
    const { street, unit } = splitStreet(text);
    return { street: parseStreet(street || text), unit, whole: street === text };
  });
  return (row) => {
    const split = inParts ? undefined : splitAddress(whole(row));
    const named = split ? undefined : streetOf(row);
    const parsed = bare(split?.street ?? named?.street.text ?? "");
    // With no unit to take off, the street stays as its columns have it.
    const street = named && parsed.whole ? named.street : parsed.street;
    const written = split?.number || number(row);
    const house = joinHouseNumber(prefix(row), written, suffix(row));
    return { house, written, street, legacy: named?.legacy, unit: split?.unit ?? parsed.unit };
  };
}

/** Reads the postal community, where the file has one besides the MSAG's. */
export function postalReader({ fields, reader }: Columns, side = ""): (row: Row) => Name | undefined {
  const field = side ? `PostComm${side}` : "Post_Comm";
  if (!fields[field] || fields[field] === fields[`MSAGComm${side}`]) return () => undefined;
  const [read, parse] = [reader(field), parsedOnce(parseCommunity)];
  return (row) => parse(read(row));
}

/** `side` is "_L" or "_R" for a road. */
export function zoneReader({ reader }: Columns, side = ""): (row: Row) => { community: Name; esn: string } {
  const [community, esn] = [reader(`MSAGComm${side}`), reader(`ESN${side}`)];
  const [communityOf, esnOf] = [parsedOnce(parseCommunity), parsedOnce(esnKey)];
  return (row) => ({ community: communityOf(community(row)), esn: esnOf(esn(row)) });
}

function esnKey(text: string): string {
  return text.toUpperCase().replace(/^'?0*(?=\w)|[.,]0{1,2}$|(?<=\d)[,\s](?=\d{3}$)/g, "");
}

export function zonesIn({ fields }: Columns): { community: boolean; esn: boolean } {
  const has = (name: string): boolean => [name, `${name}_L`, `${name}_R`].some((field) => field in fields);
  return { community: has("MSAGComm"), esn: has("ESN") };
}

export function noCommunityNote({ kind, path }: Pick<Sheet, "kind" | "path">): string {
  return `Communities were not compared, because none were found in ${path}. Name the column with --map ${kind}.MSAGComm=COLUMN.`;
}

export function noCommunityNotes(sheet: Sheet, columns: Columns): string[] {
  return zonesIn(columns).community ? [] : [noCommunityNote(sheet)];
}
