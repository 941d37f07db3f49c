import { openForWriting } from "../../area/open.js";
import { planRecalledException } from "../../civic/last-run.js";
import { unique } from "../../collections.js";
import { writeAll } from "../../repository/write.js";
import { changesFor, planExceptions } from "../../review/except.js";
import type { Finding } from "../../rules/engine/finding.js";
import { layerWord } from "../../standards/profile.js";
import { list } from "../../words.js";
import { rootFrom } from "../root.js";
import { EXIT_OK, instantFrom, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { exceptCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof exceptCommand>;

export async function run(findings: string[], flags: Flags, terminal: Terminal): Promise<number> {
  const ids = unique(findings.map((id) => id.trim()));
  const root = rootFrom(flags);
  const dataset = await openForWriting(root);
  const { timeZone } = dataset.config;
  const [until, at] = [
    await instantFrom("--until", flags.until, timeZone),
    await instantFrom("--at", flags.at, timeZone),
  ];
  const options = { reason: flags.reason, until, at };
  const ofSync = ids.flatMap((id) => planRecalledException(root, dataset, id, options) ?? []);
  const others = ids.filter((id) => !ofSync.some(({ entry }) => entry.id === id));
  const { plans: ofCheck, remaining } = await planExceptions(dataset, others, options);
  const plans = [...ofSync, ...ofCheck];
  writeAll(root, changesFor(dataset, plans));
  const providers = unique(plans.flatMap(({ entry }) => entry.providers));
  terminal.out(
    lines(
      ...plans.map(
        ({ file, entry }) => `Excepted in ${file}${entry.until ? ` until ${entry.until}` : ""}: ${entry.message}`,
      ),
      `In a pull request, ${list([...providers, "the coordinators"])} must agree to ${plans.length === 1 ? "it" : "them"}.`,
      ...remainingAdvice(remaining, flags),
    ),
  );
  return EXIT_OK;
}

function remainingAdvice(remaining: readonly Finding[], flags: Flags): string[] {
  if (remaining.length === 0) return [];
  const layers = unique(remaining.map(({ layer }) => layerWord(layer ?? "")));
  const repeated = (["reason", "until", "at"] as const).flatMap((name) => {
    const value = flags[name];
    // No quoting of the other characters is right in every shell.
    return value === undefined
      ? []
      : `--${name} "${value
          .replaceAll('"', "'")
          .replace(/[$`\\%!\u201c-\u201e\s]+/g, " ")
          .trim()}"`;
  });
  return [
    `The same problem still fails the check in the ${list(layers)} ${layers.length === 1 ? "layer" : "layers"}. To except it there too:`,
    `  ng911 except ${[...remaining.map(({ id }) => id), ...repeated].join(" ")}`,
  ];
}
