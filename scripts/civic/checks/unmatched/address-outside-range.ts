import { count, list, quote } from "../../../words.js";
import { AddressIndex } from "../../match/address-index.js";
import type { FileMatch } from "../../match/match-files.js";
import type { Street } from "../../parse/street.js";
import { type AddressRecord, recordText } from "../../read/address-record.js";
import type { UnreadStreetColumn } from "../../read/unread/street-columns.js";
import { type CivicObservation, observation } from "../rule.js";
import { type MissRule, matchFor, missRule } from "./miss-rule.js";

const plainRule = missRule({
  name: "address-outside-range",
  severity: "error",
  description: "An address point whose number is in no road's range.",
  from: "addresses",
  to: "roads",
  help: "Correct the point's number or street, or extend the centerline's range to take it in.",
});

/** The misses that a column which was not read may explain are one warning, and the rest are errors. */
export const addressOutsideRange: MissRule = {
  ...plainRule,
  check(context) {
    const match = matchFor(plainRule, context.matches);
    const unread = [context.addresses, context.roads].flatMap((file) => file?.unreadStreetColumns ?? []);
    if (!match || unread.length === 0) return plainRule.check(context);
    const isInRange = lookupWithout(unread, match);
    const misses = new Map([...match.misses].filter(([, { records }]) => !isInRange(records[0])));
    const doubtful = [...match.misses].flatMap(([key, { records }]) => (misses.has(key) ? [] : records));
    // Those past the limit were never looked at, and are counted in a finding that is modeled on a listed one.
    if (doubtful.length === 0 || (misses.size === 0 && match.overflow > 0)) return plainRule.check(context);
    return [...plainRule.check({ ...context, matches: [{ ...match, misses }] }), warning(match, doubtful, unread)];
  },
};

/** Tells whether a range holds a point when the parts that those columns hold are not compared. */
function lookupWithout(unread: UnreadStreetColumn[], { from, to }: FileMatch): (point: AddressRecord) => boolean {
  const lacks = (part: UnreadStreetColumn["holds"]): boolean => unread.some(({ holds }) => holds === part);
  const keyOf = ({ before, name, type, after }: Street): string =>
    [name, lacks("street types") ? "" : type, ...(lacks("directionals") ? [] : [before, after])].join("|");
  const loosened = (record: AddressRecord): AddressRecord => ({
    ...record,
    street: { ...record.street, key: keyOf(record.street) },
  });
  const community = from.has.community && to.has.community;
  const index = new AddressIndex(to.records.map(loosened), { community, esn: false });
  return (point) => index.find(loosened(point)).missing.length === 0;
}

function warning({ from, to }: FileMatch, points: AddressRecord[], unread: UnreadStreetColumn[]): CivicObservation {
  const [first] = points;
  const columns = list(unread.map(({ heading, holds }) => `${quote(heading)} (${holds})`));
  return observation([from, to], "unread street columns", {
    fixedSeverity: "warning",
    line: first.row,
    lines: points.map(({ row }) => row).sort((a, b) => a - b),
    point: first.point,
    message: `${count(points.length, "address point")}, such as ${recordText(first)}, may be in a range or not, depending on what was not read: ${columns}`,
    help: `To compare them, add ${unread.map(({ flags }) => flags).join(", and ")}.`,
  });
}
