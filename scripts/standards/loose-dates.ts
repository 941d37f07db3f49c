// Dates as people and other programs write them.

import { Info } from "luxon";
import { remember } from "../collections.js";
import { parseInstant } from "./dates.js";
import { DAY } from "./time-span.js";

const WEEKDAY = /^(sun|mon|tue|wed|thu|fri|sat)[a-z]*\.?,? /i;
const DATE_FORMS = [
  /^(?<year>\d{4})[-/]?(?<month>\d\d)[-/]?(?<day>\d\d)(?:[T ](?<time>.+))?$/i,
  /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)(?:[T ](?<time>.+))?$/i,
  /^(?<year>(?:19|20|99)\d\d)(?<month>\d\d)(?<day>\d\d)(?<time>\d{6})$/,
  /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4})(?:,? (?<time>.+))?$/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3,})\.?,?[- ](?<year>\d{4})(?:,? (?<time>.+))?$/i,
  /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})(?:,? (?:at )?(?<time>.+))?$/i,
];
const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([AP]M)? ?(.+?)?(?: \([a-z ]+\))?$/i;
/** Hours behind UTC. */
const ZONES = new Map(
  Object.entries({
    Z: 0,
    UT: 0,
    UTC: 0,
    GMT: 0,
    EDT: 4,
    EST: 5,
    CDT: 5,
    CST: 6,
    MDT: 6,
    MST: 7,
    PDT: 7,
    PST: 8,
    AKDT: 8,
    AKST: 9,
    HST: 10,
  }),
);
/** Epoch milliseconds from 1973 on. Shorter numbers are as likely to be seconds or a spreadsheet's days. */
const EPOCH = /^(?:\/Date\()?(\d{12,15})(?:\)\/)?$/;
const MINUTE = 60_000;
/** Databases write "never" as the end of 9999, which in America is in a year that the stored form cannot hold. */
const LAST_INSTANT = Date.UTC(9999, 11, 31, 23, 59, 59);

/**
 * Milliseconds since 1970, or undefined when the value is not a date. A time with no zone is in `timeZone`,
 * and a date with no time is its first instant there. Dates in numbers that end in the year are American: month first.
 */
export function parseLooseInstant(value: string | number, timeZone: string): number | undefined {
  const text = String(value).trim().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const date = DATE_FORMS.find((form) => form.test(text))?.exec(text)?.groups;
  const instant = date ? instantOf(date, timeZone) : Number(EPOCH.exec(text)?.[1]);
  return instant !== undefined && instant <= LAST_INSTANT + DAY ? Math.min(instant, LAST_INSTANT) : undefined;
}

function instantOf({ year, month, day, time = "0:00" }: Record<string, string>, timeZone: string): number | undefined {
  const parts = TIME.exec(time.replace(/^(\d\d)(\d\d)(\d\d)/, "$1:$2:$3"));
  if (!parts) return undefined;
  const [, clockHour, minute, second = "00", fraction = "", half, zone] = parts;
  if (half && (Number(clockHour) > 12 || Number(clockHour) === 0)) return undefined;
  const hour = half ? (Number(clockHour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(clockHour);
  const endsDay = hour === 24 && Number(minute + second + fraction) === 0;
  const monthNumber = Number(month) || MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1;
  const text = `${year}-${two(monthNumber)}-${two(day)}T${two(endsDay ? 0 : hour)}:${minute}:${second}${fraction}`;
  const read = parseInstant(text + (zone ? offsetOf(zone) : "Z"));
  if (read === undefined) return undefined;
  const clock = read + (endsDay ? DAY : 0);
  return zone ? clock : whenClockShows(clock, timeZone);
}

function two(part: string | number): string {
  return String(part).padStart(2, "0");
}

function offsetOf(zone: string): string {
  const hours = ZONES.get(zone.toUpperCase());
  return hours === undefined
    ? zone.replace(/^(GMT|UTC) ?/i, "").replace(/^([+-])(\d(?::|$))/, "$10$2")
    : `-${two(hours)}`;
}

/** By zone and day. Each is slow to look up, and a county's address points may each have a time of their own. */
const offsets = new Map<string, number>();

/**
 * `clock` is a local time, read as if it were UTC. In the hour that repeats in the fall it is the first of the two, and
 * in the hour that is skipped in the spring it is standard time, as in RFC 5545. Luxon would go by today's offset.
 */
function whenClockShows(clock: number, timeZone: string): number {
  const zone = Info.normalizeZone(timeZone);
  const day = Math.floor(clock / DAY);
  const candidates = [day - 1, day + 2].map(
    (near) => clock - remember(offsets, `${timeZone} ${near}`, () => zone.offset(near * DAY)) * MINUTE,
  );
  if (candidates[0] === candidates[1]) return candidates[0];
  return candidates.find((instant) => instant + zone.offset(instant) * MINUTE === clock) ?? candidates[0];
}
