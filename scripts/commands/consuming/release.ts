import { join, resolve } from "node:path";
import { openDataset } from "../../area/open.js";
import { InputError } from "../../errors.js";
import { overdueWarning } from "../../release/overdue.js";
import { textReport } from "../../report/text.js";
import { providerNamed } from "../../repository/dataset.js";
import { Git } from "../../repository/git/git.js";
import { unsetMetadata } from "../../rules/missing-metadata.js";
import { count, list } from "../../words.js";
import { progress } from "../editing/edits.js";
import { buildRelease, releaseHistory } from "../library/release.js";
import { strayFiles, writeRelease } from "../library/release-folder.js";
import { exitCodeOf, refuseAmongData } from "../output.js";
import { rootFrom } from "../root.js";
import { EXIT_OK, instantFrom, lines, metersFrom, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { releaseCommand } from "../usage/consuming.js";

type Flags = FlagsOf<typeof releaseCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const marginMeters = metersFrom("--margin", flags.margin);
  if (marginMeters !== undefined && flags.provider === undefined)
    throw new InputError("--margin needs --provider", "Name the provider whose area the margin goes around.");
  const dataset = await openDataset(root);
  const provider = flags.provider === undefined ? undefined : providerNamed(dataset, flags.provider).id;
  const out = flags.out === undefined ? join(root, "release", provider ?? "") : resolve(flags.out);
  refuseAmongData(out, flags);
  const at = await instantFrom("--at", flags.at, dataset.config.timeZone);
  const history = await releaseHistory(root, dataset, { at, previous: flags.previous });

  const git = new Git(root);
  const unreadable = await git.whyUnreadable();
  if (unreadable)
    terminal.err(
      lines(
        `The tags of this clone cannot be read (${unreadable}), so ${history.tag} may be taken, and no changes are counted. To be sure, run this where git tag works.`,
      ),
    );
  if (await git.isShallow())
    terminal.err(
      lines(
        `This clone is shallow and may lack earlier releases, so ${history.tag} may be taken, and no error counts as overdue. To be sure, run: git fetch --unshallow --tags`,
      ),
    );

  const { report, release } = await buildRelease(dataset, {
    ...history,
    allowErrors: flags.allowErrors,
    provider,
    marginMeters,
    reports: true,
    asBytes: true,
    onProgress: progress(terminal),
  });
  if (!release) {
    terminal.out(textReport(report, false, dataset.config.units));
    terminal.err(lines("No release was built. Correct the errors above first."));
    return exitCodeOf(report);
  }
  if (report.summary.existing > 0) terminal.err(lines(overdueWarning(report)));
  const removed = writeRelease(out, release).filter((name) => !release.files.has(name));
  if (removed.length > 0)
    terminal.err(lines(`Removed ${count(removed.length, "file")} of the release that was there.`));
  const strays = strayFiles(out, release);
  if (strays.length > 0) {
    terminal.err(lines(`These seem to be from another release, so move them out of ${out}: ${list(strays, 5)}`));
  }
  const unset = unsetMetadata(dataset.config);
  if (unset) terminal.err(lines(`Warning: ${unset.message}. ${unset.help}`));
  terminal.out(lines(release.title, ...[...release.files.keys()].map((name) => `  ${join(out, name)}`)));
  return EXIT_OK;
}
