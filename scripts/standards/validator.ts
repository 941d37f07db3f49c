// JSON Schema validation that answers in sentences. A schema's `description` says what a value must be,
// so a new field needs no code to get a good message.

import type { ErrorObject, ValidateFunction } from "ajv";
import { isObject, remember } from "../collections.js";
import { nearest, quote } from "../words.js";
import { bundled } from "./bundled.js";
import { compilerOf } from "./compiled.js";

export interface Schema {
  $ref?: string;
  title?: string;
  description?: string;
  type?: string | string[];
  maxLength?: number;
  required?: string[];
  enum?: unknown[];
  allOf?: Schema[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  definitions?: Record<string, Schema>;
}

export interface Problem {
  /** The path to the value, such as `tolerance.widthMeters`. */
  key: string;
  missing: boolean;
  message: string;
  help: string;
}

/** At most one problem for each key. */
export type Validator = (value: unknown) => Problem[];

/** The root of a profile's schema is for editors: it tries every layer at once, and Ajv would compile it on the way to any one. */
export function layerSchemas({ definitions }: Schema): Schema {
  return { definitions };
}

/** Makes validators for the parts of one schema, named by JSON pointer. Throws if the schema is not sound. */
export function validatorsOf(root: Schema, trusted: boolean): (pointer: string) => Validator {
  const compile = compilerOf(layerSchemas(root), trusted);
  return (pointer) => explained(compile(pointer), root);
}

/** A validator for one of the schemas that ship in `schemas/`, compiled on first use. */
export function bundledValidator(file: string): Validator {
  let validate: Validator | undefined;
  return (value) => {
    if (!validate) {
      const schema = bundled<Schema>(file);
      validate = explained(compilerOf(schema, true)("#"), schema);
    }
    return validate(value);
  };
}

/** A schema and all that it takes in through `$ref` and `allOf`, outermost first. */
export function partsOf(schema: Schema, root: Schema): Schema[] {
  const target = schema.$ref?.startsWith("#/") ? schema.$ref.split("/").slice(1).reduce<unknown>(member, root) : null;
  const inner = [...(isObject(target) ? [target] : []), ...(schema.allOf ?? [])];
  return [schema, ...inner.flatMap((part) => partsOf(part, root))];
}

function member(parent: unknown, key: string): unknown {
  return isObject(parent) ? parent[key] : undefined;
}

function explained(validate: ValidateFunction, root: Schema): Validator {
  const descriptions = new Map<Schema, string | undefined>();
  const wanted = (of: Schema | undefined): string | undefined =>
    of && remember(descriptions, of, () => partsOf(of, root).find((part) => part.description)?.description);
  return (value) => {
    if (validate(value)) return [];
    // Of the errors on one key the last is kept: it comes from the narrowest schema, or sums up an anyOf.
    const problems = (validate.errors ?? []).map((error) => explain(error, wanted));
    return [...new Map(problems.map((problem) => [problem.key, problem])).values()];
  };
}

/** `wanted` gives a schema's description. */
function explain(error: ErrorObject, wanted: (of: Schema | undefined) => string | undefined): Problem {
  const schema = (error.parentSchema ?? {}) as Schema;
  const { missingProperty, additionalProperty, propertyName, limit } = error.params;
  const path = error.instancePath.split("/").slice(1);
  const name = missingProperty ?? additionalProperty ?? propertyName ?? error.propertyName;
  const key = [...path, ...(name === undefined ? [] : [name])].join(".");
  const problem = (message: string, help: string): Problem => ({
    key,
    missing: error.keyword === "required",
    message: `${key || "the content"} ${message}`,
    help,
  });

  switch (error.keyword) {
    case "required": {
      const description = wanted(schema.properties?.[name]);
      return problem("is required, but is missing or empty", description ? `Set it to ${description}.` : "Fill it in.");
    }
    case "additionalProperties": {
      const known = Object.keys(schema.properties ?? {}).filter((other) => other !== "$schema");
      const meant = nearest(name, known);
      return problem("is not a known key", meant ? `Did you mean ${meant}?` : `The keys are: ${known.join(", ")}.`);
    }
    case "propertyNames":
      return problem("is not allowed as a key", `It must be ${wanted(error.schema as Schema)}.`);
    case "maxLength":
      return problem(
        `has ${[...String(error.data)].length} characters, and the most allowed is ${limit}`,
        "Shorten it.",
      );
    default: {
      const description = wanted(schema);
      const help = description ? `It must be ${description}.` : `It ${error.message ?? "must fit its schema"}.`;
      return problem(`cannot be ${quote(error.data)}${hiddenCharacter(error.data)}`, help);
    }
  }
}

/** A steward cannot see a non-breaking space, so the message has to point at it. */
function hiddenCharacter(value: unknown): string {
  const found = typeof value === "string" ? /[^ \p{L}\p{M}\p{N}\p{P}\p{S}]/u.exec(value) : null;
  if (!found) return "";
  const code = found[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
  return ` (character ${found.index + 1} is the invisible U+${code})`;
}
