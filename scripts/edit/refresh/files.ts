// Merges the files that hold no boundary: JSON key by key, test calls row by row, and other text line by line.

import { isUtf8 } from "node:buffer";
import { diff3Merge } from "node-diff3";
import { isObject, unique } from "../../collections.js";
import { ContentError, parseJson } from "../../formats/json.js";
import { decodeText } from "../../formats/text.js";
import { parseAttestation } from "../../repository/files/attestation.js";
import { exceptionsText, parseExceptions } from "../../repository/files/exceptions.js";
import { BOUNDARIES, CONFIG_FILE, kindOfFile } from "../../repository/files/layout.js";
import { jsonText } from "../../repository/files/provider.js";
import { parseSyncRates } from "../../repository/files/sync-rates.js";
import { parseInstant } from "../../standards/dates.js";
import { quote } from "../../words.js";
import { allOf, mapVersions, mergeLists, prevailing, type Versions } from "./three-way.js";

type Contents = Versions<Buffer | undefined>;
/** Is told what both sides changed. */
type Refuse = (what: string) => void;

/** For a file that both sides changed, in different ways. Null deletes it. */
export function mergeFile(path: string, contents: Contents, conflicts: string[]): string | null {
  const refuse: Refuse = (what) => conflicts.push(`both changed ${what} ${path}`);
  const role = path.startsWith(`${BOUNDARIES}/`) ? kindOfFile(path).role : undefined;
  try {
    if (role === "exceptions") return mergeExceptions(path, contents, refuse);
    if (!contents.ours || !contents.theirs) {
      conflicts.push(`one deleted ${path}, and the other edited it`);
      return null;
    }
    if (role === "attestation") return later(contents.ours, contents.theirs, (bytes) => parseAttestation(bytes).date);
    if (role === "sync-rates")
      return later(contents.ours, contents.theirs, (bytes) => parseInstant(parseSyncRates(bytes).date) ?? 0);
    if (role === "test-calls") return mergeRows(contents, refuse);
    if (role !== "provider" && role !== "import" && path !== CONFIG_FILE) return mergeLines(contents, refuse);
    // With no fingerprint, the next import of a layer that both sides imported is done in full.
    const merged = mergeJson(
      mapVersions(contents, (bytes) => (bytes ? parseJson(bytes) : {})),
      (keys) =>
        role === "import" && /^(uploadF|f)ingerprint$/.test(keys.at(-1) ?? "")
          ? undefined
          : refuse(`${quote(keys.join("."))} in`),
    );
    return jsonText(merged as object);
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    conflicts.push(`both changed ${path}, and one version cannot be read (${error.message})`);
    return null;
  }
}

/** A file that tells of one moment is taken whole: a mix of two would be what nobody recorded. */
function later(ours: Buffer, theirs: Buffer, dateOf: (bytes: Buffer) => number): string {
  return decodeText(dateOf(ours) > dateOf(theirs) ? ours : theirs);
}

/** A value that both sides changed is left out. */
function mergeJson(values: Versions<unknown>, onConflict: (keys: string[]) => void, keys: string[] = []): unknown {
  const side = prevailing(values);
  if (side) return values[side];
  const { ancestor, ours, theirs } = values;
  if (isObject(ours) && isObject(theirs)) {
    const objects = { ancestor: isObject(ancestor) ? ancestor : {}, ours, theirs };
    const entries = unique([...Object.keys(theirs), ...Object.keys(ours)]).map((key) => {
      const members = mapVersions(objects, (object) => (Object.hasOwn(object, key) ? object[key] : undefined));
      return [key, mergeJson(members, onConflict, [...keys, key])];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  const lists = { ancestor: ancestor ?? [], ours, theirs };
  if (allOf(lists).every((list) => Array.isArray(list) && list.every((item) => typeof item === "string")))
    return mergeLists(lists as Versions<string[]>);
  onConflict(keys);
  return undefined;
}

function mergeExceptions(path: string, contents: Contents, refuse: Refuse): string | null {
  const byId = mapVersions(contents, (bytes) =>
    Object.fromEntries((bytes ? parseExceptions(bytes, path, "") : []).map(({ entry }) => [entry.id, entry])),
  );
  const merged = mergeJson(byId, ([id]) => refuse(`the exception ${quote(id)} in`)) as typeof byId.ours;
  const entries = Object.values(merged);
  return entries.length > 0 ? exceptionsText(entries) : null;
}

/** A line of CSV, which goes on past a line end that is in quotes. */
const ROW = /(?:"[^"]*"|[^\r\n])+/g;

/** Rows have no order, so both sides may add some at the end. */
function mergeRows(contents: Contents, refuse: Refuse): string {
  const rows = mapVersions(contents, (bytes): string[] => (bytes && decodeText(bytes).match(ROW)) ?? []);
  const { ancestor, ours, theirs } = rows;
  if (ours[0] !== theirs[0]) return mergeLines(contents, refuse);
  const dropped = ancestor.slice(1).find((row) => !ours.includes(row) && !theirs.includes(row));
  const addsRows = (side: string[], other: string[]): boolean =>
    side.some((row) => !ancestor.includes(row) && !other.includes(row));
  if (dropped && (addsRows(ours, theirs) || addsRows(theirs, ours))) refuse(`the row ${quote(dropped)} of`);
  return `${mergeLists(rows).join("\n")}\n`;
}

function mergeLines(contents: Contents, refuse: Refuse): string {
  if (allOf(contents).some((bytes) => bytes && (!isUtf8(bytes) || bytes.includes(0)))) {
    refuse("the file");
    return "";
  }
  const { ancestor, ours, theirs } = mapVersions(contents, (bytes) => bytes?.toString().split(/(?<=\n)/) ?? []);
  const regions = diff3Merge(ours, ancestor, theirs);
  for (const { conflict } of regions) if (conflict) refuse(`line ${conflict.bIndex + 1} of`);
  return regions.flatMap(({ ok }) => ok ?? []).join("");
}
