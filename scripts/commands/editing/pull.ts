import { planPull, pulledProviders } from "../../edit/import/pull.js";
import { causeOf, InputError } from "../../errors.js";
import { count, list } from "../../words.js";
import { EXIT_ERROR, EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { pullCommand } from "../usage/editing.js";
import { applyPlan, closingLine, edit, openForEdit, progress } from "./edits.js";

type Flags = FlagsOf<typeof pullCommand>;

export function run(flags: Flags, terminal: Terminal): Promise<number> {
  const { provider, replace } = flags;
  if (provider !== undefined)
    return edit(flags, terminal, (dataset, onProgress) => planPull(dataset, { provider, replace, onProgress }));
  if (replace) throw new InputError("--replace needs --provider", "Delete records for one provider at a time.");
  return pullAll(flags, terminal);
}

/** Each provider is written by itself, so that one dead server stops no other. */
async function pullAll(flags: Flags, terminal: Terminal): Promise<number> {
  let dataset = await openForEdit(flags);
  const providers = pulledProviders(dataset);
  if (providers.length === 0) {
    terminal.out(lines("No provider has a URL to pull from. ng911 import URL remembers one."));
    return EXIT_OK;
  }
  const failed: string[] = [];
  for (const provider of providers) {
    terminal.out(lines(`${provider}:`));
    const plan = await planPull(dataset, { provider, onProgress: progress(terminal) }).catch((error) => {
      const help = error instanceof InputError ? error.help.split("\n") : [];
      terminal.err(lines(`error: ${provider}: ${causeOf(error)}`, ...help.map((line) => `  ${line}`)));
      failed.push(provider);
    });
    terminal.out(lines(...(plan ? applyPlan(plan, flags) : ["Not pulled."]).map((line) => `  ${line}`)));
    if (plan && plan.changes.size > 0 && !flags.dryRun) dataset = await openForEdit(flags);
  }
  const pulled = `Pulled ${providers.length - failed.length} of ${count(providers.length, "provider")}.`;
  terminal.out(lines(failed.length > 0 ? `${pulled} Failed: ${list(failed)}.` : pulled, closingLine(flags)));
  return failed.length > 0 ? EXIT_ERROR : EXIT_OK;
}
