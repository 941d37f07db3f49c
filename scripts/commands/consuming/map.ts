import { basename, dirname, join, resolve } from "node:path";
import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { openComparison, openDataset } from "../../area/open.js";
import { InputError } from "../../errors.js";
import type { Overlay } from "../../map/overlay/features.js";
import { mapPage } from "../../map/page.js";
import { verdict } from "../../report/summary.js";
import { type Changes, writeAll } from "../../repository/write.js";
import { diff } from "../../review/diff.js";
import { check } from "../../rules/engine/check.js";
import { now } from "../../standards/dates.js";
import { firstUpdatesOf, shallowWarning } from "../../status/first-updates.js";
import { statusOf } from "../../status/status.js";
import { refuseAmongData } from "../output.js";
import { rootFrom } from "../root.js";
import { EXIT_OK, instantFrom, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { mapCommand } from "../usage/consuming.js";

type Flags = FlagsOf<typeof mapCommand>;

/** Findings do not fail it: they are what the map is for. */
export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const { site } = flags;
  const out = site === undefined ? resolve(flags.out ?? join(root, "map.html")) : resolve(site, "index.html");
  refuseAmongData(out, flags, site === undefined ? "--out" : "--site");
  const overlays = await overlaysFrom(flags, terminal);
  const comparison = flags.base === undefined ? undefined : await openComparison(root, flags.base);
  const opened = comparison?.head ?? (await openDataset(root));
  const at = (await instantFrom("--at", flags.at, opened.config.timeZone)) ?? now();
  const dataset = withBackdrop(opened, at);
  const report = await check(dataset, { at, base: comparison?.base });
  const change = comparison && { base: comparison.base, diff: diff(comparison, { at }) };
  const firstUpdates = await firstUpdatesOf(root, dataset);
  const warning = await shallowWarning(root, firstUpdates);
  if (warning) terminal.err(lines(`warning: ${warning}`));
  const status = statusOf(dataset, report, { at, firstUpdates });
  const downloads =
    site === undefined ? undefined : (await import("../../map/site.js")).downloadsOf(dataset, status, at);

  const files: Changes = new Map(downloads?.map(({ path, text }) => [path, text]));
  writeAll(
    dirname(out),
    files.set(basename(out), mapPage(dataset, report, at, { change, overlays, status, downloads })),
  );
  terminal.out(lines(verdict(report), `Open ${out} in a browser.`));
  return EXIT_OK;
}

async function overlaysFrom({ overlay, sourceLayer, crs, label }: Flags, terminal: Terminal): Promise<Overlay[]> {
  if (!overlay) {
    if ((sourceLayer ?? crs ?? label) === undefined) return [];
    throw new InputError(
      "--source-layer, --crs and --label say how to read an overlay, and none is given",
      "Name its file with --overlay.",
    );
  }
  const { readOverlay } = await import("../../map/overlay/read.js");
  const overlays: Overlay[] = [];
  for (const path of overlay) {
    const read = await readOverlay(path, { layer: sourceLayer, crs, label });
    terminal.out(lines(...read.notes));
    overlays.push(read);
  }
  return overlays;
}
