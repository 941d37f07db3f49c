import { openDataset } from "../../area/open.js";
import { providerNamed } from "../../repository/dataset.js";
import { check } from "../../rules/engine/check.js";
import { now } from "../../standards/dates.js";
import { firstUpdatesOf, shallowWarning } from "../../status/first-updates.js";
import { statusOf } from "../../status/status.js";
import { renderStatus } from "../library/render-status.js";
import { deliver } from "../output.js";
import { rootFrom } from "../root.js";
import { EXIT_ERROR, EXIT_OK, instantFrom, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { statusCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof statusCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const dataset = await openDataset(root);
  const provider = flags.provider === undefined ? undefined : providerNamed(dataset, flags.provider).id;
  const at = (await instantFrom("--at", flags.at, dataset.config.timeZone)) ?? now();
  const report = await check(dataset, { at });
  const firstUpdates = await firstUpdatesOf(root, dataset);
  const warning = await shallowWarning(root, firstUpdates);
  if (warning) terminal.err(lines(`warning: ${warning}`));
  const status = statusOf(dataset, report, { at, firstUpdates });
  deliver(renderStatus(status, dataset, report, { format: flags.format, provider }), flags, terminal);
  if (report.summary.unfinished === 0) return EXIT_OK;
  terminal.err(
    lines("error: the check could not finish, so this status is not complete", "  To see why, run: ng911 check"),
  );
  return EXIT_ERROR;
}
