import type { Program } from "./commander.js";
import { example } from "./options.js";

export const workflowsCommand = (ng911: Program) =>
  ng911
    .command("workflows")
    .description("Bring a repository's GitHub files, and its copy of ng911, up to this version.")
    .addHelpText("after", example("ng911 workflows"));

export const gateCommand = (ng911: Program) =>
  ng911
    .command("gate")
    .description("In the Gate workflow: check a pull request, and post its statuses and comment.")
    .addHelpText("after", example("ng911 gate"));

export const publishCommand = (ng911: Program) =>
  ng911
    .command("publish")
    .description("In the Release workflow: publish a release if the data in force has changed.")
    .option("--allow-errors", "publish in spite of errors, as a pre-release")
    .option("--reissue", "if the last release was withdrawn, publish under the next tag even without a correction")
    .addHelpText("after", example("ng911 publish"));

export const assistCommand = (ng911: Program) =>
  ng911
    .command("assist")
    .description("In the Assist, Pull and Conflicts workflows: act on an upload, a reply or a changed service.")
    .argument("<step>", "read, write, pull, open or conflicts")
    .addHelpText("after", example("ng911 assist read"));
