// A cache of where each record lies and what it is known by, so that a small change to a very large repository need
// not read every file to find the few that it can affect. An entry is filed under its file's Git object ID, so it
// can be missing but never out of date. It is kept inside `.git`, where no pull request can put anything.

import { readFileSync, renameSync, writeFileSync } from "node:fs";
import type { Box } from "../geometry/box.js";
import { keyOf, type Properties } from "../standards/values.js";
import type { Config } from "./config.js";

/** A record's box, then the values that rules compare across providers. */
export type Digest = [...Box, ...string[]];

const VERSION = 1;

export function digestOf({ box, properties }: { box: Box; properties: Properties }, { profile }: Config): Digest {
  const fields = new Set([...[...profile.layers.values()].map(({ idField }) => idField), "Agency_ID", "FCCID_PSAP"]);
  return [...box, ...[...fields].flatMap((field) => keyOf(properties[field]) ?? [])];
}

function header({ profile }: Config): string {
  return [VERSION, ...[...profile.layers.values()].map(({ idField }) => idField)].join(" ");
}

export function readIndex(path: string, config: Config): Map<string, Digest> {
  try {
    const [written, entries] = JSON.parse(readFileSync(path, "utf8"));
    return new Map(written === header(config) ? entries : []);
  } catch {
    // There is none yet, or it is damaged. Either way it is made again.
    return new Map();
  }
}

export function writeIndex(path: string, config: Config, index: Map<string, Digest>): void {
  try {
    writeFileSync(`${path}.${process.pid}`, JSON.stringify([header(config), [...index]]));
    renameSync(`${path}.${process.pid}`, path);
  } catch {
    // A clone that cannot be written to is only slower.
  }
}
