import { execFileSync } from "node:child_process";
import { delimiter } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { branch, commit } from "../fixtures/git.js";
import { Folder } from "../fixtures/repository.js";
import { started } from "./data.js";

it("runs a new repository's Check workflow from its own copy of the tool", async () => {
  const [folder, runner] = [branch(await started("nena-3", "DE")), new Folder()];
  commit(folder);
  const env = {
    ...process.env,
    RUNNER_TEMP: runner.root,
    GITHUB_PATH: runner.write("path", ""),
    GITHUB_STEP_SUMMARY: runner.path("summary"),
    GITHUB_OUTPUT: "",
  };
  const runAll = (steps) =>
    steps
      .filter(({ run }) => run)
      .map(({ run }) =>
        execFileSync("bash", ["-eo", "pipefail", "-c", run], { cwd: folder.root, env, encoding: "utf8" }),
      );
  runAll(parse(folder.text(".github/actions/install-ng911/action.yml")).runs.steps);
  env.PATH = runner.text("path").trim() + delimiter + env.PATH;
  expect(runAll(parse(folder.text(".github/workflows/check.yml")).jobs.check.steps)[0]).toContain(
    "No errors in 15 records",
  );
});
