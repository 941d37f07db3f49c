import { createRequire } from "node:module";
import { causeOf, InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { grouped, quote } from "../words.js";
import { decodeText, lineAt } from "./text.js";

/** An error in a file's content. The caller knows the file's name, and whether to report a finding or to stop. */
export class ContentError extends InputError {
  constructor(
    message: string,
    help: string,
    readonly line = 1,
  ) {
    super(message, help);
  }

  /** The same error with the file's name, to stop the command. */
  in(path: string): InputError {
    return new InputError(`${path}${this.line > 0 ? `:${this.line}` : ""}: ${this.message}`, this.help);
  }
}

/** Strict JSON in any common encoding. A key given twice is refused, because programs differ on which one counts. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  const written = countKeysWithinLimits(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, error);
  }
  // Looking for a repeated key is slow, and there is none unless parsing lost one.
  if (keysIn(value) !== written) refuseDuplicateKeys(text);
  return value;
}

/** For a file that the command cannot go on without. */
export function parseJsonFile(path: string, bytes: Uint8Array): unknown {
  try {
    return parseJson(bytes);
  } catch (error) {
    throw error instanceof ContentError ? error.in(path) : error;
  }
}

const COLON = ":".charCodeAt(0);
const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\[]{}'].map((c) => c.charCodeAt(0));

/** The offset of the quote that closes the one at `start`. */
export function endOfString(text: string, start: number): number {
  let i = start + 1;
  while (i < text.length && text.charCodeAt(i) !== QUOTE) i += text.charCodeAt(i) === BACKSLASH ? 2 : 1;
  return i;
}

/** Comes before parsing, which would take the memory that these limits guard. */
function countKeysWithinLimits(text: string): number {
  let keys = 0;
  let depth = 0;
  let values = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) i = endOfString(text, i);
    else if (code === COLON) keys++;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > LIMITS.jsonDepth) {
        throw new ContentError(
          `it nests brackets deeper than the limit of ${LIMITS.jsonDepth}`,
          "No real data does. Export it again.",
          lineAt(text, i),
        );
      }
      if (++values > LIMITS.jsonValues) {
        throw new ContentError(
          `it has more than the limit of ${grouped(LIMITS.jsonValues)} positions and objects`,
          "Split it, or give a GeoPackage.",
        );
      }
    }
  }
  return keys;
}

function keysIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  let keys = 0;
  if (Array.isArray(value)) for (const item of value) keys += keysIn(item);
  else for (const key in value) keys += 1 + keysIn((value as Record<string, unknown>)[key]);
  return keys;
}

function refuseDuplicateKeys(text: string): void {
  const open: Set<string>[] = [];
  // A string is passed over by searching, because a pattern for one overflows its stack on a very long one.
  const marks = /["{}]/g;
  const colon = /\s*:/y;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    if (match[0] === "{") open.push(new Set());
    else if (match[0] === "}") open.pop();
    else {
      marks.lastIndex = colon.lastIndex = endOfString(text, match.index) + 1;
      if (!colon.test(text)) continue;
      const key: string = JSON.parse(text.slice(match.index, marks.lastIndex));
      const keys = open[open.length - 1];
      if (keys.has(key)) {
        const line = lineAt(text, match.index);
        throw new ContentError(
          `the key ${quote(key)} is given twice`,
          "Keep the right one and delete the other.",
          line,
        );
      }
      keys.add(key);
    }
  }
}

const SYNTAX: Record<string, string> = {
  CommaExpected: "a comma is missing",
  ColonExpected: "a colon is missing",
  ValueExpected: "a value is missing, or a comma is one too many",
  PropertyNameExpected: "a key in double quotes is missing, or a comma is one too many",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is more after the end",
  UnexpectedEndOfString: "a closing quote is missing",
  InvalidCommentToken: "JSON allows no comments",
  InvalidEscapeCharacter: "a backslash must be written twice",
};

function syntaxError(text: string, thrown: unknown): ContentError {
  if (text.trim() === "") return new ContentError("the file is empty", "Restore its content, or delete it.");
  const conflict = /^(<{7}|>{7}) /m.exec(text);
  if (conflict) {
    return new ContentError(
      "it holds an unresolved Git merge conflict",
      "Keep one side of each conflict and delete the <<<<<<<, ======= and >>>>>>> lines.",
      lineAt(text, conflict.index),
    );
  }
  const { cause, offset } = firstSyntaxError(text) ?? { cause: causeOf(thrown), offset: 0 };
  const cutShort = offset >= text.trimEnd().length;
  return new ContentError(
    `it is not valid JSON: ${cutShort ? "it ends too soon" : cause}`,
    cutShort ? "It may have been cut short: save or copy it again." : "Correct that line, or export the file again.",
    lineAt(text, offset),
  );
}

/** `JSON.parse` does not always say where it stopped. The parser that does is loaded only for a broken file. */
function firstSyntaxError(text: string): { cause: string; offset: number } | undefined {
  const jsonc: typeof import("jsonc-parser") = createRequire(import.meta.url)("jsonc-parser");
  let first: { cause: string; offset: number } | undefined;
  const onError = (code: number, offset: number, length: number): never => {
    const found = quote(text.slice(offset, offset + Math.min(length, 20)));
    first = { cause: SYNTAX[jsonc.printParseErrorCode(code)] ?? `${found} does not belong here`, offset };
    throw first;
  };
  try {
    jsonc.visit(text, { onError }, { disallowComments: true });
  } catch {
    // The first error, thrown to stop the walk.
  }
  return first;
}
