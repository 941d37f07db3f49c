// A comment may be public, and is mailed to everyone who watches. So a value from an upload is shown only if it is
// plainly not a person's name, address or phone number.

import { withoutAccents } from "../../words.js";

/** Anywhere in a field's name or alias. */
const PERSONAL_PART =
  /owner|contact|chief|phone|mobile|addr|street|mail|person|resid|custom|subscrib|caller|editor|edited.?by|creator|created.?by|author(?!i)|user|first|last.?n|surname|full.?n|[fl]_?name|officer|captain|director|manager|supervis|coordinat|commission|deputy|marshal|occupant|tenant|comment|note|remark|house|pager|analyst|staff|employee|birth|member/i;
/** As a whole word of it. */
const PERSONAL_WORD = /^(tel|tn|ph|fax|cell|poc|by|who|rep|own|add|adr|hse|hno|apt|loc|location|home|ssn|dob|ext)$/;
const AGENCY_FIELD = /agenc|station|district|dept|department|company|county|psap|zone|beat|juris|fire|police|law|ems/i;

const AGENCY_WORD =
  /^(fire|rescue|ems|police|sheriff|sheriffs|psap|e?911|ecc|v?fd|vrs|pd|squad|ambulance|medic|engine|ladder|station|sta|company|co|district|dist|zone|beat|sector|precinct|battalion|county|city|town|township|borough|parish|department|dept|office|volunteer|vol|emergency|communications?|dispatch|center|services?|authority|regional|patrol|state|area|of|and|north|south|east|west|central)$/;
/** Words that go with a person or an address. */
const TELLING_WORD =
  /^(mrs?|ms|dr|jr|sr|chief|capt|captain|lt|sgt|deputy|officer|attn|call|contact|st|street|rd|road|ave|avenue|ln|lane|drive|ct|court|blvd|hwy|highway|route|rte?|way|pike|pl|place|cir|circle|trl|trail|box|apt|suite)$/;

function wordsIn(text: string): string[] {
  return withoutAccents(text)
    .replace(/['’]/g, "")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

/** Whether a field's name or alias speaks of people. */
export function isNamedAsPersonal(labels: readonly string[]): boolean {
  return labels.some(
    (label) =>
      PERSONAL_PART.test(label) ||
      wordsIn(label.replace(/(?<=[a-z])(?=[A-Z])|\d+/g, " ")).some((word) => PERSONAL_WORD.test(word)),
  );
}

/** Whether a value has the form of a phone number, or of a street or e-mail address. */
export function looksLikeContact(value: string): boolean {
  return /\d{3}\D{0,2}\d{4}(?!\d)|\w@\w|^\d+\w? +\p{L}+ +\p{L}/u.test(value);
}

/** Whether every one of a field's values may be shown. `labels` are its name and alias. */
export function mayShow(labels: readonly string[], values: readonly string[]): boolean {
  const isOfAgencies = labels.some((label) => AGENCY_FIELD.test(label));
  return !isNamedAsPersonal(labels) && values.every((value) => isImpersonal(value, isOfAgencies));
}

function isImpersonal(value: string, isOfAgencies: boolean): boolean {
  const isCode = /^(-?\d{1,6}|[A-Z]{1,3}[- ]?\d{1,3}[A-Z]?|\d{1,3}[A-Z]|VA|US|USA|[YN]|yes|no|true|false)$/i;
  const isDate = /^(19|20)\d\d[-/]\d\d[-/]\d\d([T ][\d:.]+(Z|[+-][\d:]+)?)?$/;
  if (isCode.test(value) || isDate.test(value) || /^urn:\w+:service:[\w.]+$/.test(value)) return true;
  if (/^[a-z0-9.-]+\.(gov|us|example)$/.test(value)) return true;
  if (looksLikeContact(value) || /[,;:()/]| - |^\d+ /.test(value)) return false;
  const words = wordsIn(value);
  if (words.some((word) => TELLING_WORD.test(word))) return false;
  const isProper = (word: string): boolean => !AGENCY_WORD.test(word) && !/^\d{1,3}[a-z]?$/.test(word);
  const proper = words.filter(isProper);
  if (words.length === 1) return isOfAgencies || proper.length === 0;
  // "New Castle Fire Department" and "Town of Floyd" are agencies. "Sheriff Jones" and "Mary West" are not.
  const agencyWords = words.filter((word) => AGENCY_WORD.test(word) && !/^(north|south|east|west|and|of)$/.test(word));
  const endsWell = !isProper(words[words.length - 1]) || words.at(-2) === "of";
  return proper.length === 0 || (endsWell && proper.length <= Math.min(2, agencyWords.length));
}

/** What comes before a quotation of something other than a feature's value: a name, or what the commenter typed. */
const BEFORE_A_NAME =
  /(\b(layer|no provider|named|field|alias|key|names|from|page|system|ID|type is|is a)|archive:|--[\w-]+( \w+)?( cannot be)?) $/;

/** A message without the values that it quotes from a file. */
export function withoutValues(message: string): string {
  return message
    .replace(/ Check that ".*" is right\./, " Check the accented letters in the records.")
    .replace(/(coordinates hold|curve that cannot be read:) .*?(?= where \[|$)/, "$1 a value")
    .replace(/"(?:\\.|[^"\\])*("|$)/g, (quoted, _, at: number) => {
      const isName = BEFORE_A_NAME.test(message.slice(0, at)) || /^"(\w+=.*|extraLayers|\W*)"$/.test(quoted);
      return isName || isImpersonal(quoted.slice(1, -1), false) ? quoted : "(value not shown)";
    });
}
