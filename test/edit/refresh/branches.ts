// Two branches of one repository, as folders.

import { cpSync } from "node:fs";
import { expect } from "vitest";
import { planRefresh } from "../../../scripts/edit/refresh/refresh.js";
import { workTree } from "../../../scripts/repository/tree.js";
import { writeAll } from "../../../scripts/repository/write.js";
import { done } from "../../fixtures/edits.js";
import { Folder, feature } from "../../fixtures/repository.js";
import { sourceFile } from "../../fixtures/shapes/disturb.js";

export type Edit = (folder: Folder) => unknown;

export async function edited(source: Folder, edit?: Edit) {
  const folder = new Folder();
  cpSync(source.root, folder.root, { recursive: true });
  await edit?.(folder);
  return folder;
}

/** Makes each edit on its own branch, and merges them. */
export async function refreshed(ancestor: Folder, ourEdit: Edit, theirEdit: Edit) {
  const [ours, theirs] = [await edited(ancestor, ourEdit), await edited(ancestor, theirEdit)];
  const plan = await planRefresh({
    ancestor: workTree(ancestor.root),
    ours: workTree(ours.root),
    theirs: workTree(theirs.root),
  });
  // This is where an edit that fails `stale-date` would show.
  expect(plan.notes.join()).not.toMatch(/DateUpdate/);
  return { ...plan, ours, theirs, merged: await edited(theirs, ({ root }) => writeAll(root, plan.changes)) };
}

export const transfer =
  (shape, to: string, effective?: string): Edit =>
  (folder) =>
    done(folder, "transfer", sourceFile(feature(shape)), "--to", to, ...(effective ? ["--effective", effective] : []));
