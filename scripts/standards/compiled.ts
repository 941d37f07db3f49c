// Schemas as functions. Loading Ajv and compiling were a quarter of the start-up of every command, so the build
// compiles the schemas that ship. Each is filed under a hash of its content, and so cannot be out of date: a schema
// that has been edited since, like a user's own, is compiled when it is needed.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { Ajv, ValidateFunction } from "ajv";

const require = createRequire(import.meta.url);
const KEY = "schema";

/** Where the build leaves a schema's code. */
export function builtFile(schema: object): string {
  const hash = createHash("sha256").update(JSON.stringify(schema)).digest("hex").slice(0, 16);
  return fileURLToPath(new URL(`../../dist/bin/schema-${hash}.cjs`, import.meta.url));
}

/** A CommonJS module that exports a function for each JSON pointer into the schema. */
export function builtCode(schema: object, pointers: readonly string[]): string {
  const standalone: (ajv: Ajv, refs: Record<string, string>) => string = require("ajv/dist/standalone");
  return standalone(ajvWith(schema, true), Object.fromEntries(pointers.map((pointer) => [pointer, KEY + pointer])));
}

/** Gives the function for a JSON pointer into the schema, where `#` is the whole. Throws if the schema is not sound. */
export function compilerOf(schema: object, trusted: boolean): (pointer: string) => ValidateFunction {
  const file = trusted ? builtFile(schema) : undefined;
  const built: Record<string, ValidateFunction> = file && existsSync(file) ? require(file) : {};
  let ajv = trusted ? undefined : ajvWith(schema, trusted);
  return (pointer) => {
    if (Object.hasOwn(built, pointer)) return built[pointer];
    ajv ??= ajvWith(schema, trusted);
    return ajv.compile({ $ref: KEY + pointer });
  };
}

/** Compiling the meta-schema is slow, so only a user's own schemas are held to it. */
function ajvWith(schema: object, trusted: boolean): Ajv {
  const library: typeof import("ajv") = require("ajv");
  return new library.Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    logger: false,
    messages: !trusted,
    meta: !trusted,
    validateSchema: !trusted,
    inlineRefs: false,
    ownProperties: true,
    code: { optimize: false, source: trusted },
  }).addSchema(schema, KEY);
}
