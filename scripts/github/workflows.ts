// What a repository needs on GitHub. The files are this project's own, so every state runs the flow that is tested
// here. With them goes a copy of the built tool, so that the code which checks a pull request is fixed by the
// default branch and owes nothing to a registry but its locked dependencies.

import { existsSync, readdirSync, readFileSync } from "node:fs";

import { InputError } from "../errors.js";
import { zipOf } from "../formats/zip.js";
import type { Changes } from "../repository/write.js";

const PACKAGE = new URL("../../", import.meta.url);
export const TOOL_FILE = ".github/ng911.zip";
/** The rest of `.github/` is for working on the tool, and would fail or mislead in a repository with no source. */
const FILES = [
  ".github/actions/install-ng911/action.yml",
  ".github/workflows/check.yml",
  ".github/workflows/review.yml",
  ".github/workflows/gate.yml",
  ".github/workflows/assist.yml",
  ".github/workflows/conflicts.yml",
  ".github/workflows/pull.yml",
  ".github/workflows/release.yml",
  ".github/workflows/pages.yml",
  ".github/workflows/schedule.yml",
  ".github/ruleset.json",
  ".github/pull_request_template.md",
  ".github/ISSUE_TEMPLATE/discrepancy.yml",
];

const read = (path: string): Buffer => readFileSync(new URL(path, PACKAGE));

/** The workflows, ruleset and forms, and the tool that the workflows run. */
export function planWorkflows(): Changes {
  return new Map<string, Uint8Array>([...FILES.map((path) => [path, read(path)] as const), [TOOL_FILE, toolArchive()]]);
}

function toolArchive(): Uint8Array {
  if (!existsSync(new URL("dist/lock.json", PACKAGE))) {
    throw new InputError(
      "ng911 has not been built, so it cannot copy itself into the repository",
      "Run npm run build in its folder.",
    );
  }
  const below = (folder: string): string[] =>
    readdirSync(new URL(folder, PACKAGE), { recursive: true, encoding: "utf8" }).map(
      (path) => `${folder}/${path.replaceAll("\\", "/")}`,
    );
  const built = ["dist/cli.js", "dist/lock.json", ...below("dist/bin"), ...below("dist/map/browser")];
  const paths = ["package.json", "LICENSE", ...built, ...below("schemas").filter((path) => path.endsWith(".json"))];
  return zipOf(paths.sort().map((path) => [path === "dist/lock.json" ? "package-lock.json" : path, read(path)]));
}
