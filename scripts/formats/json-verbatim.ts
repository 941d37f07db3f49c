// JSON as it was written. `JSON.parse` rounds every number to a double, so 9007199254740993 comes back one less.
// The functions that take text need it to be valid JSON.

import { endOfString, parseJson } from "./json.js";
import { decodeText } from "./text.js";

/** As `parseJson`, but a key's integer that a number cannot hold is given as its digits. */
export function parseKeepingDigits(bytes: Uint8Array): unknown {
  const content = parseJson(bytes);
  const text = decodeText(bytes);
  const marks = /"|:\s*(-?\d{16,})(?![\d.eE])/g;
  let quoted = "";
  let copied = 0;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    const digits = match[1];
    if (!digits) marks.lastIndex = endOfString(text, match.index) + 1;
    else if (!Number.isSafeInteger(Number(digits))) {
      quoted += `${text.slice(copied, match.index)}:"${digits}"`;
      copied = marks.lastIndex;
    }
  }
  return copied > 0 ? JSON.parse(quoted + text.slice(copied)) : content;
}

/** The text of each value directly inside an object or a list, by its key or its index. */
export function childrenOf(text: string): Map<string, string> {
  const children = new Map<string, string>();
  let depth = 0;
  let start = 0;
  let key: string | undefined;
  for (let i = 0; i < text.length; i++) {
    const mark = text[i];
    if (mark === '"') i = endOfString(text, i);
    else if (mark === "{" || mark === "[") {
      if (++depth === 1) start = i + 1;
    } else if (depth > 1) {
      if (mark === "}" || mark === "]") depth--;
    } else if (mark === ":") {
      key = JSON.parse(text.slice(start, i));
      start = i + 1;
    } else if (mark === "," || mark === "}" || mark === "]") {
      const value = text.slice(start, i).trim();
      if (value) children.set(key ?? String(children.size), value);
      start = i + 1;
    }
  }
  return children;
}

/** A value on one line as `JSON.stringify` spells it, except that a number which that would change keeps its digits. */
export function compactText(text: string): string {
  const tokens = /-?\d[\d.eE+-]*|\S/g;
  let compact = "";
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    if (token === '"') {
      tokens.lastIndex = endOfString(text, match.index) + 1;
      compact += JSON.stringify(JSON.parse(text.slice(match.index, tokens.lastIndex)));
    } else compact += fitsDouble(token) ? String(Number(token)) : token;
  }
  return compact;
}

function fitsDouble(token: string): boolean {
  return Number.isFinite(Number(token)) && decimalOf(token) === decimalOf(String(Number(token)));
}

/** The same text for every spelling of one magnitude: 1.50, 15e-1 and 0.15E1 all give "15e1". */
function decimalOf(number: string): string {
  const [mantissa, exponent = "0"] = number.replace("-", "").split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  const digits = whole + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return "0";
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return `${digits.slice(first, end)}e${whole.length - first + Number(exponent)}`;
}
