import { execSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { PROJECT } from "../fixtures/process.js";
import { Folder } from "../fixtures/repository.js";

const shell = (command: string, cwd: string) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });

const USE = `import { check, createRouter, type Finding, openDataset } from "ng911-boundaries";

const dataset = await openDataset("my state");
const findings: Finding[] = (await check(dataset)).findings;
// @ts-expect-error The types are real ones.
findings[0]?.nothing;
console.log(findings.length, createRouter(dataset).route(39.1, -75.55).routes[0].provider);
`;

it.each([
  [
    "npm pack",
    (folder: Folder) => {
      // Packing builds dist/ afresh, which the other tests are reading, so it is done in a clone.
      const copy = new Folder();
      shell(`git clone --quiet "${PROJECT}" .`, copy.root);
      shell("npm ci", copy.root);
      shell(`npm pack --pack-destination "${folder.root}"`, copy.root);
      return `./${readdirSync(folder.root).find((name) => name.endsWith(".tgz"))}`;
    },
  ],
  ["a Git URL", () => `git+${pathToFileURL(PROJECT).href}`],
])("installs from %s into a path with a space, and works from anywhere", (_, sourceFor) => {
  const [folder, elsewhere] = [new Folder(), new Folder()];
  folder.write("package.json", { type: "module" });
  shell(`npm install "${sourceFor(folder)}"`, folder.root);
  const ng911 = (args: string, cwd = elsewhere.root) =>
    shell(`"${folder.path("node_modules/.bin/ng911")}" ${args}`, cwd);
  const state = folder.path("my state");

  ng911(`init "${state}" --profile virginia --state DE --coordinator coordinator`);
  expect(ng911("check", join(state, "boundaries", "kent"))).toContain("No errors in 15 records");
  ng911(`map --root "${state}"`);
  ng911(`release --root "${state}"`);
  expect(
    ["map.html", "release/SHA256SUMS", ".github/ng911.zip"].filter((path) => !existsSync(join(state, path))),
  ).toEqual([]);

  folder.write("use.ts", USE);
  const types = `--types node --typeRoots "${join(PROJECT, "node_modules", "@types")}"`;
  shell(
    `"${join(PROJECT, "node_modules", ".bin", "tsc")}" use.ts --strict --module nodenext --target es2023 ${types}`,
    folder.root,
  );
  expect(shell("node use.js", folder.root).trim()).toBe("0 kent");
});
