// The ends and the parity of an MSAG's range, from columns of their own or from one: "100-198", "1 THRU 99 ODD".

import type { Columns, Row } from "./columns.js";

const PARITY_LAST = /(?<=\d)[\s,]+\(?(O|E|B|ODD|EVEN|BOTH|ALL)\)?$/i;
/** The surest first: in "12-01 - 12-99" and "12-01-12-99", the outer hyphens are the numbers' own. */
const SEPARATORS = [/\s*(?:THROUGH|THRU|TO|\.\.|[–—])\s*|\s+-\s+/i, /(?<=^\d+-\d+)-(?=\d+-\d+$)/, /\s*-\s*/];

function inOneColumn({ fields }: Columns): boolean {
  return "Range" in fields && !(fields.FromAddr && fields.ToAddr);
}

/** The fields that a range cannot be read without, given those that were found. */
export function rangeFields(columns: Columns): string[] {
  return inOneColumn(columns) ? [] : ["FromAddr", "ToAddr"];
}

export function msagRangeReaders(columns: Columns): Record<"from" | "to" | "side", (row: Row) => string> {
  const [from, to, side, range] = ["FromAddr", "ToAddr", "Parity", "Range"].map(columns.reader);
  if (!inOneColumn(columns)) return { from, to, side };
  return {
    from: (row) => endsOf(range(row))[0],
    to: (row) => endsOf(range(row))[1],
    side: (row) => side(row) || (PARITY_LAST.exec(range(row))?.[1] ?? ""),
  };
}

/** One number is both ends. */
function endsOf(text: string): string[] {
  const numbers = text.replace(PARITY_LAST, "");
  return (
    SEPARATORS.map((separator) => numbers.split(separator)).find(({ length }) => length === 2) ?? [numbers, numbers]
  );
}
