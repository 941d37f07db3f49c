import { done } from "../fixtures/edits.js";
import type { Folder } from "../fixtures/repository.js";

export const status = async (folder: Folder, ...flags: string[]) =>
  JSON.parse(await done(folder, "status", "--format", "json", ...flags));

/** `{ "a b": "matched" }`, or another key of each border. */
export async function borders(folder: Folder, key = "state", ...flags: string[]) {
  const all = (await status(folder, ...flags)).borders;
  return Object.fromEntries(all.map((border) => [border.providers.join(" "), border[key]]));
}

export async function attest(folder: Folder, ...ids: string[]) {
  for (const id of ids) await done(folder, "attest", "--provider", id);
}
