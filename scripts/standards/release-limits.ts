// What every format of a release can hold. `check` reports a value beyond this, so that `release` need not refuse it.

import { quote } from "../words.js";
import { parseInstant } from "./dates.js";
import type { Field } from "./profile.js";

/** A shapefile has room for no more in a field. */
export const MAX_TEXT_BYTES = 254;
/** A shapefile writes a real number in 24 characters, with at most this many decimals. */
const MAX_DECIMALS = 15;
const MAX_REAL = 1e8;
const FIRST_INSTANT = Date.parse("0000-01-01T00:00:00Z");
const LAST_INSTANT = Date.parse("9999-12-31T23:59:59Z");

/** Why a release cannot hold a value that is not empty, if it cannot. */
export function releaseProblem({ name, type }: Field, value: unknown): { message: string; help: string } | undefined {
  const cannotBe = (why: string, help: string) => ({ message: `${name} cannot be ${quote(value)}: ${why}`, help });
  if (typeof value === "object") return cannotBe("a release holds no lists or objects", "Give it a single value.");
  if (type === "text") return textProblem(name, String(value));
  if (type === "date") {
    const instant = parseInstant(value) ?? 0;
    if (instant >= FIRST_INSTANT && instant <= LAST_INSTANT) return undefined;
    return cannotBe("in UTC its year does not have four digits", "If it stands for no date at all, leave it empty.");
  }
  const number = Number(value);
  if (type === "integer") {
    if (number === (number | 0)) return undefined;
    return cannotBe(
      "a release holds integers up to 2,147,483,647",
      "Correct it, or make the field text in the profile.",
    );
  }
  if (Math.abs(number) < MAX_REAL && Number(number.toFixed(MAX_DECIMALS)) === number) return undefined;
  return cannotBe(
    `a shapefile holds numbers below 100,000,000 with up to ${MAX_DECIMALS} decimals`,
    "Round it, or make the field text in the profile.",
  );
}

function textProblem(name: string, text: string): { message: string; help: string } | undefined {
  if (/^[ -~]*$/.test(text) && text.length <= MAX_TEXT_BYTES) return undefined;
  // Half of a surrogate pair is what is left of an emoji when a program cuts text short.
  const broken = /[\p{Cc}\p{Cs}]/u.exec(text);
  if (broken) {
    const code = broken[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return {
      message: `${name} has U+${code} at character ${broken.index + 1}, which a release cannot hold`,
      help: "Delete that character, or type the value again.",
    };
  }
  const bytes = Buffer.byteLength(text);
  if (bytes <= MAX_TEXT_BYTES) return undefined;
  return {
    message: `${name} takes ${bytes} bytes, which is too long for a release's shapefile`,
    help: `Shorten it to ${MAX_TEXT_BYTES} bytes of UTF-8, where a letter with an accent takes two.`,
  };
}
