import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { causeOf, InputError } from "../errors.js";

/** Text as Windows programs save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  return (encoding ? new TextDecoder(encoding).decode(bytes) : legacyText(bytes)).replace(/^\uFEFF/, "");
}

/** Windows-1252. A file that has been through two editors may have UTF-8's accents and quotes in it too. */
function legacyText(bytes: Uint8Array): string {
  // Some Node releases read Windows-1252 as Latin-1, losing curly quotes and dashes, unless they are streaming.
  const decoder = new TextDecoder("windows-1252");
  const latin = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return latin.replace(/([\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|^\xef\xbb\xbf)|[\x80-\x9f]/g, (found, utf8) =>
    utf8 ? Buffer.from(found, "latin1").toString() : decoder.decode(Buffer.from(found, "latin1"), { stream: true }),
  );
}

function encodingOf(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : undefined;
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
