import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { causeOf, InputError } from "../errors.js";

/** Text as Windows programs save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  // Some Node releases read Windows-1252 as Latin-1, losing curly quotes and dashes, unless they are streaming.
  const decoder = new TextDecoder(encodingOf(bytes));
  const text = decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  return text.replace(/^\uFEFF/, "");
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return isUtf8(bytes) || (first === 0xef && second === 0xbb) ? "utf-8" : "windows-1252";
}

/** A file that the user named. */
export function readInput(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(
      `${path} cannot be read: ${causeOf(error)}`,
      "Check the path, and that the file is not in use.",
    );
  }
}

/** The line, from 1, on which a character stands. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let i = text.indexOf("\n"); i !== -1 && i < offset; i = text.indexOf("\n", i + 1)) line++;
  return line;
}
