import { createRequire } from "node:module";
import { causeOf, InputError } from "../errors.js";
import { quote } from "../words.js";
import { decodeText, lineAt } from "./text.js";

/** A fault in a file's content. The caller knows the file's name, and whether this is a finding or the end. */
export class ContentError extends InputError {
  constructor(
    message: string,
    cure: string,
    readonly line = 1,
  ) {
    super(message, cure);
  }

  /** The same fault as one that stops the command. */
  in(path: string): InputError {
    return new InputError(`${path}${this.line > 0 ? `:${this.line}` : ""}: ${this.message}`, this.cure);
  }
}

/** Strict JSON in any common encoding. A key given twice is refused, because programs differ on which one counts. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, error);
  }
  refuseDuplicateKeys(text);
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

function refuseDuplicateKeys(text: string): void {
  const open: Set<string>[] = [];
  for (const match of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")\s*(:)?|[{}]/g)) {
    if (match[0] === "{") open.push(new Set());
    else if (match[0] === "}") open.pop();
    else if (match[2]) {
      const key: string = JSON.parse(match[1]);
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
  const { cause, offset } = firstSyntaxFault(text) ?? { cause: causeOf(thrown), offset: 0 };
  const cutShort = offset >= text.trimEnd().length;
  return new ContentError(
    `it is not valid JSON: ${cutShort ? "it ends too soon" : cause}`,
    cutShort ? "It may have been cut short: save or copy it again." : "Correct that line, or export the file again.",
    lineAt(text, offset),
  );
}

/** `JSON.parse` does not always say where it stopped. The parser that does is loaded only for a broken file. */
function firstSyntaxFault(text: string): { cause: string; offset: number } | undefined {
  const jsonc: typeof import("jsonc-parser") = createRequire(import.meta.url)("jsonc-parser");
  let fault: { cause: string; offset: number } | undefined;
  const onError = (code: number, offset: number, length: number): never => {
    const found = quote(text.slice(offset, offset + Math.min(length, 20)));
    fault = { cause: SYNTAX[jsonc.printParseErrorCode(code)] ?? `${found} does not belong here`, offset };
    throw fault;
  };
  try {
    jsonc.visit(text, { onError }, { disallowComments: true });
  } catch {
    // Either the first fault, thrown to stop the walk, or nesting too deep to walk at all.
  }
  return fault;
}
