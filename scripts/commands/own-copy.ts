// A repository's pull requests are checked by its own copy of the tool, which may reject what a newer one writes: a
// kind of file that it does not know, or records that it reads differently. Two builds that accept different things
// have both said 0.1.0, so no list is kept of what each version accepts. Any older copy gets the warning.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openArchive } from "../formats/zip.js";
import { TOOL_FILE } from "../github/workflows.js";
import { toolVersion } from "../standards/bundled.js";
import { type RootFlag, rootFrom } from "./root.js";
import { lines, type Terminal } from "./terminal.js";

const PACKAGE_FILE = "package.json";
const CURE = "  Have a coordinator run ng911 workflows, and merge that first, in a pull request of its own.";

/** For a command that is about to write. A repository with no copy gets no warning. */
export async function warnOfOlderCopy(flags: RootFlag, terminal: Terminal): Promise<void> {
  const path = join(rootFrom(flags), TOOL_FILE);
  if (!existsSync(path)) return;
  const copy = await versionIn(path).catch(() => undefined);
  const running = toolVersion();
  if (copy === undefined) {
    terminal.err(lines(`warning: ${TOOL_FILE}, the copy of ng911 that checks pull requests, cannot be read`, CURE));
  } else if (isOlder(copy, running)) {
    terminal.err(
      lines(
        `warning: this is ng911 ${running}, but pull requests are checked by ${copy}, the copy in ${TOOL_FILE}`,
        "  That version may report errors in what this command writes, even if ng911 check passes here.",
        CURE,
      ),
    );
  }
}

async function versionIn(path: string): Promise<string | undefined> {
  const archive = await openArchive(path, readFileSync(path));
  const contentOf = await archive.unpack([PACKAGE_FILE]);
  const { version }: { version?: unknown } = JSON.parse(new TextDecoder().decode(contentOf(PACKAGE_FILE)));
  return typeof version === "string" && /^\d+\.\d+\.\d+/.test(version) ? version : undefined;
}

/** Compares each run of digits as a number, so that 0.9.0 is older than 0.10.0. */
function isOlder(version: string, other: string): boolean {
  return version.localeCompare(other, "en", { numeric: true }) < 0;
}
