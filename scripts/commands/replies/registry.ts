// The replies that edit a pull request. Each takes its flags from its command's own definition, and runs its code.

import { CommanderError, type Command as Definition } from "commander";
import { InputError } from "../../errors.js";
import { list, nearest, quote } from "../../words.js";
import { run as fmt } from "../editing/fmt.js";
import { importOptions } from "../editing/import.js";
import { run as resolve } from "../editing/resolve.js";
import { run as snap } from "../editing/snap.js";
import { run as transfer } from "../editing/transfer.js";
import { run as attest } from "../reviewing/attest.js";
import { run as except } from "../reviewing/except.js";
import type { Terminal } from "../terminal.js";
import { Command, type Program } from "../usage/commander.js";
import { fmtCommand, importCommand, resolveCommand, snapCommand, transferCommand } from "../usage/editing.js";
import { attestCommand, exceptCommand } from "../usage/reviewing.js";
import { type Job, notesMarkdown } from "./answer.js";
import { fixFindings } from "./fix.js";
import { importAsTold, importUploads, saveOptions } from "./importing.js";
import type { EditingName } from "./parse.js";
import { uploadNamed } from "./uploads.js";

export interface EditingReply {
  /** For `/help`. */
  example: string;
  does: string;
  /** The only flags that it takes. */
  flags: string[];
  /** Gives its answer, as Markdown. */
  obey(args: readonly string[], job: Job): Promise<string>;
}

interface Entry<Flags> extends Omit<EditingReply, "obey"> {
  define(ng911: Program): { optsWithGlobals(): Flags };
  /** Its command's required flags that a reply may leave out. */
  optional?: string[];
  run(words: string[], flags: Flags, job: Job): Promise<string>;
}

/** To add one, give it an entry here and its name in parse.ts, which must load without the commands' code. */
export const REPLIES: Record<EditingName, EditingReply> = {
  import: reply({
    define: importCommand,
    example: "/import --layer fire --map DsplayName=STATION",
    does: "imports the uploaded file; with several, name it first",
    flags: words("layer provider source-layer map set crs dissolve fit within outside replace forget dry-run"),
    optional: ["--layer"],
    async run([file], flags, job) {
      const options = { ...importOptions(flags), layer: flags.layer ?? [] };
      if (file === undefined && job.uploads.length === 0 && flags.layer && !flags.dryRun && !flags.replace)
        return saveOptions(job, options);
      const isBare = Object.keys(flags).every((name) => name === "root");
      if (isBare && file === undefined && job.uploads.length > 1) return importUploads(job, job.uploads);
      const upload = uploadNamed(file, job);
      return isBare ? importUploads(job, [upload]) : importAsTold(job, upload, options, !!flags.dryRun);
    },
  }),
  snap: reply({
    define: snapCommand,
    example: "/snap --within 10ft",
    does: "closes slivers by moving your own lines",
    flags: words("within provider all dry-run"),
    run: (_, flags, job) => {
      const provider = flags.provider ?? (flags.all ? undefined : job.providers[0]);
      return said(job, (terminal) => snap({ ...flags, provider }, terminal));
    },
  }),
  resolve: reply({
    define: resolveCommand,
    example: "/resolve ID --to PROVIDER",
    does: "gives a gap or overlap to one provider, or splits it",
    flags: words("to split between dry-run"),
    run: (ids, flags, job) => said(job, (terminal) => resolve(ids, flags, terminal)),
  }),
  except: reply({
    define: exceptCommand,
    example: '/except ID --reason "Survey due in June"',
    does: "lets a finding stand, if everyone agrees",
    flags: words("reason until"),
    run: (ids, flags, job) => {
      if (ids.length === 0) throw new InputError("/except needs a finding's ID", "Copy the reply under the finding.");
      return said(job, (terminal) => except(ids, flags, terminal));
    },
  }),
  transfer: reply({
    define: transferCommand,
    example: "/transfer --to PROVIDER --effective 2030-07-01",
    does: "moves the uploaded area to a provider, on that date",
    flags: words("to effective from layer into source-layer crs dry-run"),
    run: ([file], flags, job) => {
      const upload = uploadNamed(file, job);
      if (!flags.dryRun) job.used.add(upload);
      return said(job, (terminal) => transfer(upload.path, flags, terminal));
    },
  }),
  attest: reply({
    define: attestCommand,
    example: "/attest",
    does: "records that you have reviewed your data and borders",
    flags: words("provider"),
    optional: ["--provider"],
    run: (_, flags, job) => {
      // A guess could have a neighbor attest, when it meant only to approve.
      const provider = flags.provider ?? (job.providers.length === 1 ? job.providers[0] : undefined);
      if (provider === undefined)
        throw new InputError(
          "/attest needs to be told whose data was reviewed",
          `Name your own folder, as in: /attest --provider ${job.providers[0] ?? "PROVIDER"}`,
        );
      return said(job, (terminal) => attest({ ...flags, provider }, terminal));
    },
  }),
  fix: {
    example: "/fix ID",
    does: "dates an edit, repairs a polygon, or deletes a stale exception",
    flags: [],
    obey: fixFindings,
  },
  fmt: reply({
    define: fmtCommand,
    example: "/fmt",
    does: "tidies files that were edited by hand, and rewrites CODEOWNERS",
    flags: [],
    run: (_, flags, job) => said(job, (terminal) => fmt(flags, terminal)),
  }),
};

function words(names: string): string[] {
  return names.split(" ").map((name) => `--${name}`);
}

function reply<Flags>({ define, optional = [], run, ...entry }: Entry<Flags>): EditingReply {
  const obey = async (args: readonly string[], job: Job): Promise<string> => {
    const ng911 = new Command("ng911").exitOverride().configureOutput({ writeOut() {}, writeErr() {} });
    const typed = define(ng911);
    const command = typed as unknown as Definition;
    const usage = `For example: ${entry.example}`;
    for (const flag of args.filter((word) => /^--\S*($|=)/.test(word)).map((word) => word.split("=")[0])) {
      if (entry.flags.includes(flag)) continue;
      const meant = nearest(flag, entry.flags);
      throw new InputError(
        `/${command.name()} does not take ${flag}`,
        meant ? `Did you mean ${meant}?` : `It takes ${list(entry.flags) || "no options"}.\n${usage}`,
      );
    }
    // The file is the upload, so it need not be named.
    for (const argument of command.registeredArguments) argument.argOptional();
    for (const option of command.options) if (optional.includes(option.long ?? "")) option.makeOptionMandatory(false);
    try {
      command.helpOption(false).allowExcessArguments(false).parse(args, { from: "user" });
    } catch (error) {
      if (!(error instanceof CommanderError)) throw error;
      const help = `Put a value that has a space in quotes, and other text on a line of its own.\n${usage}`;
      throw new InputError(error.message.replace(/^error: /, ""), /too many/.test(error.message) ? help : usage);
    }
    const { crs } = command.opts();
    // On the command line it may be the path of a file.
    if (crs !== undefined && !/^([a-z]+:)?\w+$/i.test(crs))
      throw new InputError(`--crs cannot be ${quote(crs)}`, "Give a code, such as --crs EPSG:2283.");
    return run(command.args, { ...typed.optsWithGlobals(), root: job.root }, job);
  };
  return { ...entry, obey };
}

/** Runs a command's code, and gives what it said. */
async function said(job: Job, run: (terminal: Terminal) => Promise<number>): Promise<string> {
  const output: string[] = [];
  await run({ out: (text) => output.push(text), err() {} });
  return notesMarkdown(output.join("").split("\n"), job);
}
