// Records that look like one address may differ in a column that was not read. This is asked while the file's rows
// are still in memory, and no column is looked at until two records do look alike.

import { groupBy, remember } from "../../../collections.js";
import { fieldKey } from "../../../formats/gis/fields.js";
import { metersPerDegree } from "../../../geometry/measure.js";
import type { Line } from "../../../geometry/shape.js";
import { count, list, quote } from "../../../words.js";
import { type AddressRecord, recordText } from "../address-record.js";
import type { Columns, Row, Sheet } from "../columns.js";
import { type UnreadColumn, unreadAddressParts } from "./address-parts.js";

/** A point, an MSAG record, or one side of a road. */
type Placed = AddressRecord & { side?: "left" | "right"; road?: { parts: Line[] } };

/** One column, or one for each side of a road. */
type Sided = Record<"left" | "right", UnreadColumn>;

/** Nearer than this, two records are on one lot. */
const SAME_PLACE_METERS = 60;
const WHOLES = ["Address", "St_Name"];
const NEVER_EMPTY = ["MSAGComm", "Add_Number", ...WHOLES];
const SIDE_WORDS = [
  ["left", "right"],
  ["lt", "rt"],
  ["l", "r"],
];

export class LookAlikes {
  private unread?: Sided[];
  private readonly toldApart = new Map<Sided, { rows: Set<number>; example: AddressRecord }>();

  /** `numberOf` gives the number of the row at an index, and rises with it. */
  constructor(
    private readonly sheet: Sheet,
    private readonly columns: Columns,
    private readonly records: readonly AddressRecord[],
    private readonly numberOf: (index: number) => number,
  ) {}

  /** The sets of two or more that no column tells apart. */
  stillAlike<T extends Placed>(alike: T[]): T[][] {
    this.unread ??= paired(unreadAddressParts(this.sheet, this.columns, this.records, (each) => this.rowOf(each)));
    return this.unread.reduce((sets, column) => sets.flatMap((set) => this.divided(set, column)), [alike]);
  }

  /** One for each column that told records apart. */
  notes(): string[] {
    const { kind, path } = this.sheet;
    const fault = kind === "addresses" ? "duplicates" : "overlaps";
    return [...this.toldApart].map(([{ left, right }, { rows, example }]) => {
      const flag = (field: string, heading: string): string =>
        /^[\w.]+$/.test(heading) ? `--map ${kind}.${field}=${heading}` : `--map "${kind}.${field}=${heading}"`;
      const flags =
        left === right
          ? [flag(left.field, left.heading)]
          : [flag(`${left.field}_L`, left.heading), flag(`${left.field}_R`, right.heading)];
      // The whole address is read only when its parts are not.
      if (left.field === "Address") flags.push(`--map ${kind}.Add_Number=`);
      const headings = list((left === right ? [left] : [left, right]).map(({ heading }) => quote(heading)));
      const canOmit = ![left.field, `${left.field}_L`].some((field) => field in this.columns.fields);
      return [
        `${path}: ${count(rows.size, "record")}, such as ${recordText(example)}, ${rows.size > 1 ? "were" : "was"} not reported as ${fault}.`,
        `They differ in ${headings}, which was not compared. To read it, add ${flags.join(" ")}.`,
        ...(canOmit ? [`If it is no part of the address, --map ${kind}.${left.field}= reports them.`] : []),
      ].join(" ");
    });
  }

  private divided<T extends Placed>(alike: T[], column: Sided): T[][] {
    const { field, needsDistance } = column.left;
    const byValue = groupBy(alike, (each) => column[each.side ?? "left"].keyOf(this.rowOf(each)));
    const sets = [...byValue.values()];
    // No suffix is an address of its own. No community or no street is only a blank.
    if (sets.length === 1 || (byValue.has("") && NEVER_EMPTY.includes(field))) return [alike];
    if (needsDistance && sets.slice(1).every(([first]) => adjoin(sets[0][0], first))) return [alike];
    const { rows } = remember(this.toldApart, column, () => ({ rows: new Set<number>(), example: alike[0] }));
    for (const { row } of alike) rows.add(row);
    return sets.filter(({ length }) => length > 1);
  }

  private rowOf({ row }: AddressRecord): Row {
    const { rows } = this.sheet;
    let [low, high] = [0, Math.min(row, rows.length) - 1];
    if (this.numberOf(high) === row) return rows[high];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.numberOf(middle) < row) low = middle + 1;
      else high = middle;
    }
    return rows[low];
  }
}

/** Joins ZIP_L to ZIP_R. A column for one part comes before one for the whole, as it is the better one to read. */
function paired(columns: UnreadColumn[]): Sided[] {
  const mirrors = (left: UnreadColumn, right: UnreadColumn): boolean => {
    const key = fieldKey(left.heading);
    return SIDE_WORDS.some(([l, r]) =>
      [...key.matchAll(new RegExp(l, "g"))].some(
        ({ index }) => key.slice(0, index) + r + key.slice(index + l.length) === fieldKey(right.heading),
      ),
    );
  };
  const towns = columns.filter(({ field }) => field === "MSAGComm");
  const pairs = towns.flatMap((left) =>
    towns.filter((right) => mirrors(left, right)).map((right) => ({ left, right })),
  );
  const single = columns.filter((each) => !pairs.some(({ left, right }) => each === left || each === right));
  const rank = ({ left }: Sided): number => Number(left.needsDistance) + 2 * Number(WHOLES.includes(left.field));
  return [...pairs, ...single.map((each) => ({ left: each, right: each }))].sort((a, b) => rank(a) - rank(b));
}

/** Whether two records are side by side, or are roads that meet. */
function adjoin(a: Placed, b: Placed): boolean {
  const places = ({ point, road }: Placed): number[][] => [
    ...(point ? [point] : []),
    ...(road?.parts.flatMap((line) => [[...line.subarray(0, 2)], [...line.subarray(-2)]]) ?? []),
  ];
  return places(a).some(([x, y]) => {
    const [east, north] = metersPerDegree(y);
    return places(b).some((other) => Math.hypot((other[0] - x) * east, (other[1] - y) * north) < SAME_PLACE_METERS);
  });
}
