// The command line. Each command's code is loaded only when it runs, so that --help starts at once.

import { createRequire } from "node:module";
import { Command, CommanderError, Option } from "commander";
import { causeOf, InputError } from "../errors.js";
import { FINE, lines, type Terminal, UNUSABLE } from "./terminal.js";

/** Runs `ng911` with the given arguments and gives its exit code. It never throws. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  let code = FINE;
  try {
    await program(terminal, (result) => {
      code = result;
    }).parseAsync(args, { from: "user" });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? FINE : UNUSABLE;
    terminal.err(errorText(error));
    return UNUSABLE;
  }
}

export function errorText(error: unknown): string {
  if (error instanceof InputError)
    return lines(`error: ${error.message}`, ...error.cure.split("\n").map((line) => `  ${line}`));
  const stack = process.env.NG911_DEBUG && error instanceof Error ? `${error.stack}\n` : "";
  const cure = "  If the cause is not plain, please report it. Setting NG911_DEBUG=1 shows where it happened.";
  return lines(`error: ng911 could not finish: ${causeOf(error)}`, cure) + stack;
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function program(terminal: Terminal, exit: (code: number) => void): Command {
  const { version } = createRequire(import.meta.url)("../../package.json");
  const ng911 = new Command("ng911")
    .description("Keep NG9-1-1 service boundaries in Git: check them, and release them.")
    .version(version)
    .option("--root <dir>", "the repository (default: the nearest folder upward with a config)")
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the flags and an example.")
    .addHelpText(
      "after",
      "\nExample:\n  ng911 check\n\nExit codes: 0 fine, 1 findings, 2 wrong use, bad input or a crash.",
    );
  const command = (usage: string, description: string, example: string): Command =>
    ng911.command(usage).description(description).addHelpText("after", `\nExample:\n  ${example}`);
  const withRoot = <Flags>(flags: Flags): Flags => ({ ...flags, ...ng911.opts() });
  const at = "a date, or a date and time; with no zone, in the repository's (default: now)";
  const base = ["--base <ref>", "compare the work tree with the merge base of this ref and HEAD"] as const;
  const out = ["--out <file>", "write the result to a file"] as const;
  const formats = (...others: string[]): Option =>
    new Option("--format <format>", "how to report").choices(["text", ...others]).default("text");
  const dryRun = ["--dry-run", "say what would change, and write nothing"] as const;
  const sourceLayer = ["--source-layer <name>", "the layer to take, when the file has several"] as const;
  const crs = ["--crs <code>", "the file's coordinate system, when it states none or a wrong one"] as const;

  command(
    "init <dir>",
    "Start a repository from county outlines.",
    "ng911 init virginia --profile virginia --state VA --coordinator your-login",
  )
    .requiredOption(
      "--profile <profile>",
      "virginia, pennsylvania, new-mexico, nena-1, nena-2, nena-3, or the path of your own",
    )
    .requiredOption("--state <code>", "the state's two-letter postal code")
    .requiredOption("--coordinator <login>", "a coordinator's GitHub login; repeat for more", repeated)
    .option("--time-zone <zone>", "an IANA time zone (default: the state's main one)")
    .option("--from <file>", "your own county outlines (default: the Census Bureau's)")
    .option("--name-field <field>", "the field of that file that holds each county's name")
    .option(...sourceLayer)
    .option(...crs)
    .option("--roster <file>", "a CSV or XLSX file of each county's domain, stewards, approvers and FCC ID")
    .addOption(new Option("--empty", "start with no provider").conflicts(["from", "roster"]))
    .action(async (dir, flags) => exit(await (await import("./init.js")).run(dir, withRoot(flags), terminal)));

  command(
    "import <file>",
    "Bring in a layer from a geodatabase, shapefile, GeoPackage, KML or JSON file, a record for each polygon.",
    "ng911 import fire.shp --layer fire --provider craig --map DsplayName=STATION --set Agency_ID=fire.craig.example",
  )
    .requiredOption(
      "--layer <layer>",
      "provisioning, psap, police, fire, ems, one that the config adds, or all to split by URN",
    )
    .option("--provider <id>", "the folder of the provider that all the records go to")
    .option("--provider-field <field>", "the field that names each record's provider; missing ones are created")
    .option(...sourceLayer)
    .option("--map <Target=Source>", "take one of the profile's fields from one of yours; repeat for more", repeated)
    .option("--set <Field=value>", "give a field one value in every record; repeat for more", repeated)
    .option(...crs)
    .option("--dissolve <field>", "join the polygons that have the same value in this field")
    .option("--forget", "do not use the flags remembered from the provider's last import")
    .option("--replace", "delete the provider's records in this layer that the file does not have")
    .option(...dryRun)
    .action(async (file, flags) => exit(await (await import("./import.js")).run(file, withRoot(flags), terminal)));

  command(
    "check",
    "Find gaps, overlaps, bad geometry and bad attributes.",
    "ng911 check --format geojson --out findings.geojson",
  )
    .option(...base)
    .option("--at <time>", `check from this instant on: ${at}`)
    .option("--provider <id>", "report only the findings in which this provider has a part")
    .addOption(formats("json", "geojson", "csv", "markdown", "github", "i3"))
    .option("--all", "in text, list every finding, existing and excepted ones too")
    .option(...out)
    .action(async (flags) => exit(await (await import("./check.js")).run(withRoot(flags), terminal)));

  command("fmt", "Rewrite boundary files in the canonical form, and write CODEOWNERS.", "ng911 fmt --check")
    .option("--check", "only list the files that would change, and exit 1 if there are any")
    .action(async (flags) => exit(await (await import("./fmt.js")).run(withRoot(flags), terminal)));

  command(
    "release",
    "Check, then build the File Geodatabase and GeoJSON of a YYYYMM release.",
    "ng911 release --out release",
  )
    .option("--out <dir>", "where to write (default: release, in the repository)")
    .option("--at <time>", `release the records in force at this instant: ${at}`)
    .option("--allow-errors", "build in spite of errors, marked as not for call routing")
    .action(async (flags) => exit(await (await import("./release.js")).run(withRoot(flags), terminal)));

  command(
    "transfer <area>",
    "Move an area to another provider, editing both sides.",
    "ng911 transfer annexation.shp --to salem-city --effective 2030-07-01",
  )
    .requiredOption("--to <provider>", "the provider that gains the area")
    .option("--from <provider>", "take only from this provider (default: all that the area overlaps)")
    .option("--layer <layer>", "move only this service layer; repeat for more (default: every layer)", repeated)
    .option("--into <nguid>", "the record that takes the area, where several could; repeat for more layers", repeated)
    .option("--effective <time>", "schedule it: old records expire and their successors start then")
    .option(...sourceLayer)
    .option(...crs)
    .option(...dryRun)
    .action(async (file, flags) => exit(await (await import("./transfer.js")).run(file, withRoot(flags), terminal)));

  command("snap", "Close one provider's narrow gaps, overlaps and overhangs.", "ng911 snap --provider craig --within 4")
    .requiredOption("--provider <id>", "the provider whose records may be edited")
    .option("--within <metres>", "the widest defect to close (default: 1)")
    .option(...dryRun)
    .action(async (flags) => exit(await (await import("./snap.js")).run(withRoot(flags), terminal)));

  command(
    "except <finding>",
    "Let a finding stand, with a reason.",
    'ng911 except gap-3f2a9c01de --reason "Survey due" --until 2030-07-01',
  )
    .requiredOption("--reason <text>", "why it may stand")
    .option("--until <time>", "when the exception lapses (default: never)")
    .option("--at <time>", "the --at that the finding was checked with")
    .action(async (id, flags) => exit(await (await import("./except.js")).run(id, withRoot(flags), terminal)));

  command("diff", "Say what ground changes hands, and who must agree.", "ng911 diff --base origin/main")
    .requiredOption(...base)
    .option("--at <time>", `compare from this instant on: ${at}`)
    .addOption(formats("json", "geojson", "markdown"))
    .option(...out)
    .action(async (flags) => exit(await (await import("./diff.js")).run(withRoot(flags), terminal)));

  command(
    "consent",
    "Say whether everyone concerned has agreed.",
    "ng911 consent --base origin/main --reviews reviews.json",
  )
    .requiredOption(...base)
    .requiredOption("--reviews <file>", "the pull request's reviews, as GitHub's API lists them")
    .addOption(formats("json"))
    .action(async (flags) => exit(await (await import("./consent.js")).run(withRoot(flags), terminal)));

  command(
    "workflows",
    "Bring a repository's GitHub files, and its copy of ng911, up to this version.",
    "ng911 workflows",
  ).action(async (flags) => exit((await import("./workflows.js")).run(withRoot(flags), terminal)));

  command(
    "gate",
    "In the Gate workflow: judge a pull request, and post its statuses and comment.",
    "ng911 gate",
  ).action(async (flags) => exit(await (await import("./gate.js")).run(withRoot(flags), terminal)));

  return ng911;
}
