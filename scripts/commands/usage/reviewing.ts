import type { Program } from "./commander.js";
import {
  BASE_HELP,
  civicCrsOption,
  civicLayerOption,
  civicMapOption,
  example,
  formatOption,
  outOption,
  TIME_HELP,
} from "./options.js";

export const checkCommand = (ng911: Program) =>
  ng911
    .command("check")
    .description("Find gaps, overlaps, bad geometry and bad attributes.")
    .option("--base <ref>", BASE_HELP)
    .option("--at <time>", `check from this instant on: ${TIME_HELP}`)
    .option("--provider <id>", "report only the findings in which this provider has a part")
    .option("--all", "in text, list every finding, existing and excepted ones too")
    .addOption(outOption())
    .addOption(formatOption("json", "geojson", "csv", "markdown", "github", "i3"))
    .addHelpText("after", example("ng911 check --format geojson --out findings.geojson"));

export const exceptCommand = (ng911: Program) =>
  ng911
    .command("except <finding...>")
    .description("Let findings of check or sync stand, with a reason.")
    .requiredOption("--reason <text>", "why it may stand")
    .option("--until <time>", "when the exception lapses (default: never)")
    .option("--at <time>", "the --at that the finding was checked with")
    .addHelpText("after", example('ng911 except gap-3f2a9c01de --reason "Survey due" --until 2030-07-01'));

export const statusCommand = (ng911: Program) =>
  ng911
    .command("status")
    .description("Say who has submitted, who is late, and which borders are agreed.")
    .option("--provider <id>", "only this provider, as a to-do list")
    .option("--at <time>", `describe this instant: ${TIME_HELP}`)
    .addOption(outOption())
    .addOption(formatOption("json", "csv", "markdown", "geojson"))
    .addHelpText("after", example("ng911 status --provider craig"));

export const attestCommand = (ng911: Program) =>
  ng911
    .command("attest")
    .description("Record that a provider has reviewed its data and borders, changed or not.")
    .requiredOption("--provider <id>", "the provider that has reviewed them")
    .addHelpText("after", example("ng911 attest --provider craig"));

export const diffCommand = (ng911: Program) =>
  ng911
    .command("diff")
    .description("Say what area changes hands, and who must agree.")
    .requiredOption("--base <ref>", BASE_HELP)
    .option("--at <time>", `compare from this instant on: ${TIME_HELP}`)
    .option("--addresses <file>", "address points: say how many, and which, change agency")
    .addOption(civicMapOption())
    .addOption(civicLayerOption())
    .addOption(civicCrsOption())
    .option("--all", "list every such address, however many")
    .addOption(outOption())
    .addOption(formatOption("json", "geojson", "markdown"))
    .addHelpText("after", example("ng911 diff --base origin/main"));

export const consentCommand = (ng911: Program) =>
  ng911
    .command("consent")
    .description("Say whether everyone concerned has agreed.")
    .requiredOption("--base <ref>", BASE_HELP)
    .requiredOption("--reviews <file>", "the pull request's reviews, as GitHub's API lists them")
    .addOption(formatOption("json"))
    .addHelpText("after", example("ng911 consent --base origin/main --reviews reviews.json"));
