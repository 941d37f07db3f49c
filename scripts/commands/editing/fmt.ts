import { openDataset, openForWriting } from "../../area/open.js";
import { planFormat } from "../../edit/format.js";
import { hasStewardsOnlyCodeowners } from "../../repository/files/codeowners.js";
import { CODEOWNERS_FILE } from "../../repository/files/layout.js";
import { differing, writeAll } from "../../repository/write.js";
import { count } from "../../words.js";
import { rootFrom } from "../root.js";
import { EXIT_FINDINGS, EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { fmtCommand } from "../usage/editing.js";

type Flags = FlagsOf<typeof fmtCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const dataset = await (flags.check ? openDataset(root) : openForWriting(root));
  const changes = planFormat(dataset);
  // Either form of CODEOWNERS passes `check`, so a script that runs `fmt --check` must not fail for the older one.
  if (flags.check && hasStewardsOnlyCodeowners(dataset)) changes.delete(CODEOWNERS_FILE);
  const paths = flags.check ? differing(root, changes) : writeAll(root, changes);
  const skipped = dataset.unreadable.map(({ file, line, cause, cure }) => `Skipped ${file}:${line}: ${cause}. ${cure}`);

  const files = count(paths.length, "file");
  const outcome = flags.check ? `${files} would change. Run: ng911 fmt` : `Rewrote ${files}.`;
  terminal.out(lines(...paths, ...skipped, paths.length > 0 ? outcome : "Nothing to rewrite."));
  return skipped.length > 0 || (flags.check && paths.length > 0) ? EXIT_FINDINGS : EXIT_OK;
}
