import { CommanderError } from "commander";
import { causeOf, InputError } from "../errors.js";
import { toolVersion } from "../standards/bundled.js";
import type { RootFlag } from "./root.js";
import { EXIT_ERROR, EXIT_OK, lines, type Terminal } from "./terminal.js";
import { assistCommand, gateCommand, publishCommand, workflowsCommand } from "./usage/automating.js";
import { Command, type Program } from "./usage/commander.js";
import { mapCommand, releaseCommand, routeCommand, serveCommand, syncCommand } from "./usage/consuming.js";
import {
  confirmExtentCommand,
  fmtCommand,
  importCommand,
  initCommand,
  pullCommand,
  resolveCommand,
  snapCommand,
  transferCommand,
} from "./usage/editing.js";
import { example } from "./usage/options.js";
import {
  attestCommand,
  checkCommand,
  consentCommand,
  diffCommand,
  exceptCommand,
  statusCommand,
} from "./usage/reviewing.js";

/** Runs `ng911` with the given arguments and gives its exit code. It never throws. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode = EXIT_OK;
  try {
    await createProgram(terminal, (code) => {
      exitCode = code;
    }).parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_OK : EXIT_ERROR;
    terminal.err(errorText(error));
    return EXIT_ERROR;
  }
}

export function errorText(error: unknown): string {
  if (error instanceof InputError)
    return lines(`error: ${error.message}`, ...error.help.split("\n").map((line) => `  ${line}`));
  const stack = process.env.NG911_DEBUG && error instanceof Error ? `${error.stack}\n` : "";
  const help = "  If the cause is not clear, please report it. Setting NG911_DEBUG=1 shows where it happened.";
  return lines(`error: ng911 could not finish: ${causeOf(error)}`, help) + stack;
}

/** The parts of a commander command that its code is given. */
interface Definition<Args, Flags> {
  processedArgs: Args;
  optsWithGlobals(): Flags;
  action(handler: () => Promise<void>): unknown;
}

/** A command's code. `run` takes the arguments, then the flags and the terminal, and gives the exit code. */
interface Implementation<Args extends unknown[], Flags> {
  run: (...args: [...Args, Flags, Terminal]) => number | Promise<number>;
}

/** `ng911` with all of its commands. A command's code is loaded only when it runs, so that --help starts at once. */
export function createProgram(terminal: Terminal, onExit: (code: number) => void): Program {
  const ng911 = new Command("ng911")
    .description("Keep NG9-1-1 service boundaries in Git: check them, agree on them, and release them.")
    .version(toolVersion())
    .option("--root <dir>", "the repository (default: the nearest folder upward with a config)")
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the flags and an example.")
    .addHelpText(
      "after",
      `${example("ng911 check")}\n\nExit codes: 0 success, 1 findings, 2 wrong use, bad input or a crash.`,
    );

  /** `edits` says whether, with these flags, the command edits the repository's data or previews an edit. */
  function add<Args extends unknown[], Flags extends RootFlag>(
    define: (ng911: Program) => Definition<Args, Flags>,
    load: () => Promise<NoInfer<Implementation<Args, Flags>>>,
    edits: (flags: NoInfer<Flags>) => boolean = () => false,
  ): void {
    const command = define(ng911);
    command.action(async () => {
      const flags = command.optsWithGlobals();
      if (edits(flags)) {
        const { warnOfOlderCopy } = await import("./own-copy.js");
        await warnOfOlderCopy(flags, terminal);
      }
      const { run } = await load();
      onExit(await run(...command.processedArgs, flags, terminal));
    });
  }
  const always = (): boolean => true;

  add(initCommand, () => import("./editing/init.js"));
  add(importCommand, () => import("./editing/import.js"), always);
  add(pullCommand, () => import("./editing/pull.js"), always);
  add(transferCommand, () => import("./editing/transfer.js"), always);
  add(snapCommand, () => import("./editing/snap.js"), always);
  add(resolveCommand, () => import("./editing/resolve.js"), always);
  add(confirmExtentCommand, () => import("./editing/confirm-extent.js"), always);
  add(
    fmtCommand,
    () => import("./editing/fmt.js"),
    ({ check }) => !check,
  );
  add(checkCommand, () => import("./reviewing/check.js"));
  add(exceptCommand, () => import("./reviewing/except.js"), always);
  add(statusCommand, () => import("./reviewing/status.js"));
  add(attestCommand, () => import("./reviewing/attest.js"), always);
  add(diffCommand, () => import("./reviewing/diff.js"));
  add(consentCommand, () => import("./reviewing/consent.js"));
  add(mapCommand, () => import("./consuming/map.js"));
  add(releaseCommand, () => import("./consuming/release.js"));
  add(routeCommand, () => import("./consuming/route.js"));
  add(serveCommand, () => import("./consuming/serve.js"));
  add(
    syncCommand,
    () => import("./consuming/sync.js"),
    ({ record }) => record === true,
  );
  add(workflowsCommand, () => import("./automating/workflows.js"));
  add(gateCommand, () => import("./automating/gate.js"));
  add(assistCommand, () => import("./automating/assist.js"));
  add(publishCommand, () => import("./automating/publish.js"));
  return ng911;
}
