// A provider's `import.json`, which commands write and a steward may edit.

import { isObject } from "../../collections.js";
import { parseAddress, TOKEN_VARIABLE } from "../../formats/esri/service/address.js";
import { ContentError, parseJson } from "../../formats/json.js";
import type { Profile } from "../../standards/profile.js";
import { bundledValidator } from "../../standards/validator.js";
import { list, quote } from "../../words.js";
import { lineOfKey } from "./line-numbers.js";

const validate = bundledValidator("import.schema.json");

/** The options by layer. They fit the schema, and each `url` is in the form in which `import` saves it. */
export function parseImports(bytes: Buffer, { layers }: Profile): Record<string, object> {
  const content = parseJson(bytes);
  const [problem] = validate(content);
  if (problem)
    throw new ContentError(
      // The message quotes the value, and a misplaced URL may hold a secret.
      problem.message.replace(/ cannot be .*:\/\/.*/s, " cannot be written that way"),
      `${problem.help} Or delete the file, and give the flags again.`,
      lineOfKey(bytes, ...problem.key.split(".").reverse()),
    );
  for (const [layer, options] of Object.entries(content as object)) {
    if (!isObject(options) || typeof options.url !== "string") continue;
    const line = lineOfKey(bytes, layer);
    if (!layers.has(layer))
      throw new ContentError(`${quote(layer)} is not a layer`, `The layers are ${list([...layers.keys()])}.`, line);
    try {
      options.url = publicUrl(options.url);
    } catch (error) {
      throw error instanceof ContentError
        ? new ContentError(`${layer}.url: ${error.message}`, error.help, line)
        : error;
    }
  }
  return content as Record<string, object>;
}

function publicUrl(text: string): string {
  const { url, hadSecret } = parseAddress(text);
  if (!hadSecret) return url;
  throw new ContentError(
    "the URL holds a token or a password",
    `Take it out, and revoke it if it was pushed. A token belongs in the environment variable ${TOKEN_VARIABLE}.`,
  );
}
