// Dates as people and other programs write them.

import { DateTime } from "luxon";
import { parseInstant } from "./dates.js";

const YEAR_FIRST = /^(?<year>\d{4})[-/]?(?<month>\d\d)[-/]?(?<day>\d\d)(?:[T ]+(?<time>.+))?$/;
const MONTH_FIRST = /^(?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d{4})(?:,? +(?<time>.+))?$/;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
/** Epoch milliseconds from 1973 to 2286. Shorter numbers are as likely to be seconds or a spreadsheet's days. */
const EPOCH = /^\d{12,13}$/;

/**
 * Milliseconds since 1970, or undefined when the value is not a date. A time with no zone is in `timeZone`,
 * and a date with no time is its first instant there. Dates with slashes are American: month first.
 */
export function parseLooseInstant(value: string | number, timeZone: string): number | undefined {
  const text = String(value).trim().replace(/\s+/g, " ");
  if (EPOCH.test(text)) return Number(text);
  const date = (YEAR_FIRST.exec(text) ?? MONTH_FIRST.exec(text))?.groups;
  const time = TIME.exec(date?.time ?? "0:00");
  if (!date || !time) return undefined;

  const [, clockHour, minute, second = "00", fraction = "", half, zone] = time;
  if (half && (Number(clockHour) > 12 || Number(clockHour) === 0)) return undefined;
  const hour = half ? (Number(clockHour) % 12) + (/p/i.test(half) ? 12 : 0) : clockHour;
  const two = (part: string | number): string => String(part).padStart(2, "0");
  const clock = `${date.year}-${two(date.month)}-${two(date.day)}T${two(hour)}:${minute}:${second}${fraction}`;
  if (zone) return parseInstant(clock + (/^[+-]/.test(zone) ? zone : "Z"));
  const local = DateTime.fromISO(clock, { zone: timeZone });
  return local.isValid ? local.toMillis() : undefined;
}
