import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { causeOf, InputError } from "../../errors.js";
import { GitHub, variable } from "../../github/api.js";
import { tellOfConflicts } from "../../github/assist/conflicts.js";
import { deliver } from "../../github/assist/deliver.js";
import { openPull } from "../../github/assist/open-pulls.js";
import type { Proposal, PullProposal } from "../../github/assist/proposal.js";
import { eventOf, requestOf } from "../../github/assist/request.js";
import { rootFrom } from "../root.js";
import { EXIT_ERROR, EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { assistCommand } from "../usage/automating.js";
import type { FlagsOf } from "../usage/commander.js";

type Flags = FlagsOf<typeof assistCommand>;

/** The parsers are loaded only by the steps that cannot write. */
export async function run(step: string, flags: Flags, terminal: Terminal): Promise<number> {
  const { env } = process;
  const [root, event] = [rootFrom(flags), eventOf(env)];
  const file = join(variable(env, "RUNNER_TEMP"), "proposal.json");
  const handOn = (proposal: Proposal | PullProposal[]): void => {
    writeFileSync(file, JSON.stringify(proposal));
    appendFileSync(variable(env, "GITHUB_OUTPUT"), "proposed=true\n");
  };
  let exitCode = EXIT_OK;
  const fail = (provider: string, error: unknown): void => {
    const help = error instanceof InputError ? ` ${error.help}` : "";
    // On one line, so that a server's words cannot start a workflow command.
    terminal.err(lines(`error: ${provider}: ${causeOf(error)}.${help}`.replace(/\s+|##(?=\[)/g, " ")));
    exitCode = EXIT_ERROR;
  };

  if (step === "read") {
    const request = await requestOf(new GitHub(env), event);
    const proposal = request && (await (await import("./assist/propose.js")).propose(root, request));
    if (proposal) handOn(proposal);
  } else if (step === "write") {
    await deliver(root, new GitHub(env), event, existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined);
  } else if (step === "pull") {
    const proposals = await (await import("./assist/propose-pulls.js")).proposePulls(root, fail);
    if (proposals.length > 0) handOn(proposals);
  } else if (step === "open") {
    for (const proposal of JSON.parse(readFileSync(file, "utf8")) as PullProposal[])
      await openPull(root, new GitHub(env), event, proposal).then(
        (done) => terminal.out(lines(`${proposal.provider}: ${done}`)),
        (error) => fail(proposal.provider, error),
      );
  } else if (step === "conflicts") await tellOfConflicts(root, new GitHub(env), event);
  else throw new InputError("assist has no such step", "Give read, write, pull, open or conflicts.");
  return exitCode;
}
