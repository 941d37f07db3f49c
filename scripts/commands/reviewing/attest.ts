import { openForWriting } from "../../area/open.js";
import { writeAll } from "../../repository/write.js";
import { planAttest } from "../../status/attest.js";
import { list } from "../../words.js";
import { rootFrom } from "../root.js";
import { EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { attestCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof attestCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const dataset = await openForWriting(root);
  const { provider, file, neighbors, changes } = planAttest(dataset, flags);
  writeAll(root, changes);
  const nameOf = (id: string): string => dataset.providers.get(id)?.name ?? id;
  const borders = neighbors.length > 0 ? `, and its lines where they meet ${list(neighbors.map(nameOf))}` : "";
  terminal.out(
    lines(
      `Recorded in ${file} that ${nameOf(provider)} has reviewed its data${borders}.`,
      `In a pull request, an approver of ${nameOf(provider)} must agree to it. No neighbor is asked.`,
      `Next: ng911 status --provider ${provider}`,
    ),
  );
  return EXIT_OK;
}
