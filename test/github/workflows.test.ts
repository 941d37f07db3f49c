import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { createLinter } from "actionlint";
import { matchFile, parse as parseCodeowners } from "codeowners-utils";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { operation } from "../fixtures/github/description.js";
import { PROJECT } from "../fixtures/process.js";
import { Folder, ng911, repository, whole } from "../fixtures/repository.js";
import { EAST, WEST } from "../fixtures/shapes/drawing.js";

const read = (path: string) => readFileSync(join(PROJECT, ".github", path), "utf8");
const WORKFLOWS = readdirSync(join(PROJECT, ".github", "workflows"));

it.each(WORKFLOWS)(
  "%s passes actionlint, grants nothing by default, and has no expression in a shell line",
  async (name) => {
    const text = read(`workflows/${name}`);
    const lint = async (content: string) => (await createLinter())(content, name).map(({ message }) => message);
    expect(await lint(text)).toEqual([]);
    expect(await lint(text.replace("runs-on", "run-on"))).not.toEqual([]);

    const { permissions, jobs } = parse(text);
    expect(Object.values(permissions)).not.toContain("write");
    const steps = Object.values(jobs).flatMap((job) => job.steps);
    expect(steps.filter(({ run }) => run?.includes("${{"))).toEqual([]);
  },
);

it("wakes the gate from workflows that exist, and never checks out the pull request in it", () => {
  const gate = parse(read("workflows/gate.yml"));
  expect(WORKFLOWS.map((name) => parse(read(`workflows/${name}`)).name)).toEqual(
    expect.arrayContaining(gate.on.workflow_run.workflows),
  );
  expect(gate.jobs.gate.steps[0].with).toEqual({ "fetch-depth": 0 });
});

it("keeps the schedule apart, so that 60 idle days disable nothing that a merge starts", () => {
  const workflows = WORKFLOWS.map((name) => parse(read(`workflows/${name}`)));
  const scheduled = workflows.filter(({ on }) => on.schedule);
  expect(scheduled.map(({ name, on }) => [name, ...Object.keys(on)])).toEqual([
    ["Pull", "schedule", "workflow_dispatch"],
    ["Schedule", "schedule"],
  ]);
  expect(scheduled[0].on.schedule).toEqual([{ cron: expect.stringMatching(/^\d+ \d+ \* \* \*$/) }]);
  const woken = workflows.filter(({ on }) => on.workflow_run?.workflows.includes("Schedule"));
  expect(woken.map(({ name }) => name)).toEqual(["Conflicts", "Pages", "Release"]);
});

it("has a ruleset that needs code owners, both statuses and an up-to-date branch", () => {
  const rules = Object.fromEntries(
    JSON.parse(read("ruleset.json")).rules.map(({ type, parameters }) => [type, parameters]),
  );
  operation("POST /rulesets").checkRequest({}, new URLSearchParams(), JSON.parse(read("ruleset.json")));
  expect(rules.pull_request.require_code_owner_review).toBe(true);
  expect(rules.required_status_checks).toEqual({
    strict_required_status_checks_policy: true,
    required_status_checks: [{ context: "ng911/check" }, { context: "ng911/consent" }],
  });
});

it("gives a new repository the workflows and a copy of the tool, and can bring them up to date", async () => {
  const folder = new Folder();
  await ng911("init", folder.root, "--profile", "nena-3", "--state", "DE", "--coordinator", "coordinator");
  expect(folder.text(".github/workflows/gate.yml")).toBe(read("workflows/gate.yml"));
  expect(parse(folder.text(".github/ISSUE_TEMPLATE/discrepancy.yml")).body).toHaveLength(6);
  expect(Object.keys(unzipSync(readFileSync(folder.path(".github/ng911.zip"))))).toEqual(
    expect.arrayContaining([
      "package.json",
      "package-lock.json",
      "dist/cli.js",
      "dist/bin/cli.js",
      "schemas/nena-3/profile.json",
    ]),
  );
  folder.write(".github/workflows/gate.yml", "old");
  folder.remove(".github/workflows/schedule.yml");
  expect((await folder.run("workflows")).out).toMatch(/^\.github\/workflows\/gate.yml\n.*schedule.yml\nCommit/);
});

it("keeps the files for the tool's contributors out of a state's repository, and gives it all the others", async () => {
  const forContributors = [
    ".editorconfig",
    ".github/CONTRIBUTING.md",
    ".github/ISSUE_TEMPLATE/bug.yml",
    ".github/SECURITY.md",
    ".github/dependabot.yml",
    ".github/workflows/tool.yml",
  ];
  const ours = readdirSync(join(PROJECT, ".github"), { recursive: true, encoding: "utf8" })
    .map((path) => `.github/${path.replaceAll("\\", "/")}`)
    .filter((path) => statSync(join(PROJECT, path)).isFile());
  const [started, upgraded] = [new Folder(), await repository({ a: whole(WEST) })];
  await ng911("init", started.root, "--profile", "nena-3", "--state", "DE", "--coordinator", "coordinator");
  await upgraded.run("workflows");
  for (const folder of [started, upgraded]) {
    const given = Object.keys(folder.snapshot());
    expect([".editorconfig", ...ours].filter((path) => !given.includes(path)).sort()).toEqual(forContributors);
    const zipped = Object.keys(unzipSync(readFileSync(folder.path(".github/ng911.zip"))));
    expect(zipped.filter((path) => path.startsWith("."))).toEqual([]);
  }
});

it("lints, type-checks and tests the tool on three systems, from the oldest Node that it supports", () => {
  const { strategy, steps } = parse(read("workflows/tool.yml")).jobs.test;
  const { engines } = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
  expect(strategy.matrix.os).toEqual(["ubuntu-latest", "windows-latest", "macos-latest"]);
  expect(`>=${strategy.matrix.node[0]}`).toBe(engines.node);
  expect(steps.flatMap(({ run }) => run ?? [])).toEqual(["npm ci", "npm run lint", "npm run typecheck", "npm test"]);
});

it("writes a CODEOWNERS that an outside matcher reads as meant", async () => {
  const folder = await repository({ a: whole(WEST), "a-city": whole(EAST) });
  folder.edit("boundaries/a/provider.json", (provider) =>
    Object.assign(provider, { maintainers: { fire: ["@fire"], "fire/2.geojson": ["@two"] } }),
  );
  await folder.run("fmt");
  const entries = parseCodeowners(folder.text("CODEOWNERS"));
  const owners = {
    "boundaries/a/psap/1.geojson": "@a-steward",
    "boundaries/a-city/fire/1.geojson": "@a-city-steward",
    "boundaries/a/fire/1.geojson": "@fire,@a-steward",
    "boundaries/a/fire/2.geojson": "@two,@a-steward",
    ...Object.fromEntries(
      [
        "CODEOWNERS",
        "boundaries/extent.geojson",
        "boundaries/new/provider.json",
        ".github/ng911.zip",
        "x/boundaries/a/y",
      ].map((path) => [path, "@coordinator"]),
    ),
  };
  expect(Object.fromEntries(Object.keys(owners).map((path) => [path, matchFile(path, entries).owners.join()]))).toEqual(
    owners,
  );
});
