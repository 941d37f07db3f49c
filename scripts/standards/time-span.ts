import { unique } from "../collections.js";

/** The instants `from <= t < until`, in milliseconds since 1970. Either end may be infinite. */
export interface Span {
  from: number;
  until: number;
}

/** In milliseconds. */
export const DAY = 86_400_000;

export const ALWAYS: Span = { from: -Infinity, until: Infinity };

export function inForce(span: Span, instant: number): boolean {
  return span.from <= instant && instant < span.until;
}

/** Whether the two are ever in force together at `start` or later. */
export function coincide(a: Span, b: Span, start: number): boolean {
  return Math.max(a.from, b.from, start) < Math.min(a.until, b.until);
}

/** Cuts the time from `start` on into periods in which none of the spans begins or ends. */
export function periodsOf(spans: readonly Span[], start: number): Span[] {
  const changes: number[] = [];
  for (const { from, until } of spans) {
    if (from > start && from < Infinity) changes.push(from);
    if (until > start && until < Infinity) changes.push(until);
  }
  if (changes.length === 0) return [{ from: start, until: Infinity }];
  const instants = [start, ...unique(changes).sort((a, b) => a - b)];
  return instants.map((from, i) => ({ from, until: instants[i + 1] ?? Infinity }));
}

/** Whether an instant is over 50 years after `at`, as is 2099-12-31, which is a common way to write "never". */
export function isFarFuture(instant: number, at: number): boolean {
  return instant - at > 50 * 365 * DAY;
}
