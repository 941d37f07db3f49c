import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { box, Folder, layerFile, node, PACKAGE, storedRepository } from "./product.js";

const require = createRequire(import.meta.url);

describe.concurrent("a program written for 0.1.0", () => {
  const project = new Folder();
  mkdirSync(join(project.root, "node_modules"));
  symlinkSync(PACKAGE, join(project.root, "node_modules", "ng911-boundaries"), "junction");
  for (const name of ["consumer", "later-consumer"]) {
    const source = readFileSync(new URL(`${name}.mts`, import.meta.url), "utf8");
    project.write(`${name}.mts`, source);
    project.write(`${name}.mjs`, transformSync(source, { loader: "ts" }).code);
  }

  it("still type-checks", async () => {
    const types = ["--typeRoots", join(PACKAGE, "node_modules", "@types"), "--types", "node", "--lib", "es2023"];
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", ...types];
    const tsc = require.resolve("typescript/bin/tsc");
    expect(await node([tsc, ...flags, "consumer.mts", "later-consumer.mts"], project.root)).toMatchObject({
      code: 0,
      out: "",
    });
  });

  it("still runs", async () => {
    const { root } = storedRepository();
    const area = layerFile([{}, box(-78.012, 37.507, -78.01, 37.509)]);
    const program = `import { annex, refusal } from "./consumer.mjs";
      console.log(JSON.stringify([await annex(...process.argv.slice(2)), refusal(".")]));`;
    const { out, err } = await node([project.write("main.mjs", program), root, area], project.root);
    expect(out, err).not.toBe("");
    expect(JSON.parse(out)).toEqual([
      { errors: 0, parties: ["east", "west"], agreed: false, agency: "psap.east.example" },
      expect.stringMatching(/\w/),
    ]);
  });

  it("still attests, releases and serves", async () => {
    const program = `import { attestAndServe } from "./later-consumer.mjs";
      console.log(JSON.stringify(await attestAndServe(...process.argv.slice(2))));`;
    const args = [project.write("later-main.mjs", program), storedRepository().root, new Folder().root];
    const { out, err } = await node(args, project.root);
    expect(out, err).not.toBe("");
    expect(JSON.parse(out)).toEqual({ attestedBy: ["east", "west"], opened: "202407", served: "202407" });
  });
});
