import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { CLOSE_IT, causeOf, InputError, mayBeOpen } from "../errors.js";
import { LIMITS, overLimit } from "../limits.js";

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

/** Thousands of small files are read in turn, and fresh memory for each would cost more than the reading. */
let reused = Buffer.alloc(0);

/** A whole file, unless it is over `limit` bytes. With `briefly`, the bytes last only until the next such read. */
export function readLimited(path: string, limit: number, briefly = false): Buffer {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    if (size > limit) throw new Error(overLimit(size, limit));
    // One byte more than it should have shows where it ends. A pipe gives no size at all.
    let bytes = briefly && reused.length > size ? reused : Buffer.allocUnsafe(size + 1);
    if (briefly) reused = bytes;
    for (let length = 0; ; ) {
      const more = readSync(file, bytes, length, bytes.length - length, null);
      length += more;
      if (more === 0 || (size > 0 && length === size)) return bytes.subarray(0, length);
      if (length > limit) throw new Error(overLimit(length, limit));
      if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length + 65_536, limit + 1));
    }
  } finally {
    closeSync(file);
  }
}

/** A file that the user named. */
export function readInput(path: string): Buffer {
  try {
    return readLimited(path, /\.(zip|kmz|dbf|gdbtable)$/i.test(path) ? LIMITS.archive : LIMITS.textFile);
  } catch (error) {
    throw new InputError(
      `${path} cannot be read: ${causeOf(error)}`,
      /limit/.test(causeOf(error))
        ? "Split it or, for GIS data, give an unzipped File Geodatabase or GeoPackage."
        : mayBeOpen(error)
          ? CLOSE_IT
          : "Check the path, and that the file is not in use.",
    );
  }
}

/** The line, from 1, on which a character stands. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let i = text.indexOf("\n"); i !== -1 && i < offset; i = text.indexOf("\n", i + 1)) line++;
  return line;
}
