// A table that sorts by any column, as WAI-ARIA has it: each heading is a button, and so is each row's name.

import { button, type Child, element, fill } from "../elements.js";

export interface Column<T> {
  name: string;
  /** What it sorts by. */
  key(item: T): string | number;
  cell(item: T): Child[];
  /** It is set to the right, and sorts with the largest first. */
  numeric?: true;
  /** It is left out where there is no room. */
  optional?: true;
}

export interface Table<T> {
  element: HTMLElement;
  /** Marks an item's row, and puts its details under it. With no item, none is marked. */
  open(item: T | undefined, details: Child[]): void;
}

const collator = new Intl.Collator("en", { numeric: true });

/** The first column names the row, and breaks ties. It starts sorted by the second. */
export function sortableTable<T>(label: string, items: T[], columns: Column<T>[], choose: (item: T) => void): Table<T> {
  const [first, ...others] = columns;
  const classOf = ({ numeric, optional }: Column<T>): Record<string, string> => ({
    class: [numeric && "numeric", optional && "optional"].filter(Boolean).join(" "),
  });
  const rows = new Map(
    items.map((item) => {
      const row = element(
        "tr",
        {},
        element("th", { scope: "row" }, element("button", { type: "button" }, ...first.cell(item))),
        ...others.map((column) => element("td", classOf(column), ...column.cell(item))),
      );
      row.addEventListener("click", () => choose(item));
      return [item, row];
    }),
  );
  const body = element("tbody");
  const cell = element("td", { colspan: String(columns.length) });
  const detailsRow = element("tr", { class: "details" }, cell);
  let openRow: HTMLElement | undefined;

  const compare = ({ key }: Column<T>, a: T, b: T): number => {
    const [x, y] = [key(a), key(b)];
    return typeof x === "number" && typeof y === "number" ? x - y : collator.compare(String(x), String(y));
  };
  const sortBy = (i: number): void => {
    const column = columns[i];
    const was = heads[i].getAttribute("aria-sort");
    const ascending = was ? was === "descending" : !column.numeric;
    for (const head of heads) head.removeAttribute("aria-sort");
    heads[i].setAttribute("aria-sort", ascending ? "ascending" : "descending");
    const sorted = [...rows].sort(([a], [b]) => (ascending ? 1 : -1) * compare(column, a, b) || compare(first, a, b));
    fill(
      body,
      sorted.map(([, row]) => row),
    );
    openRow?.after(detailsRow);
  };
  const heads = columns.map((column, i) =>
    element(
      "th",
      { scope: "col", ...classOf(column) },
      button({}, () => sortBy(i), column.name),
    ),
  );
  sortBy(1);

  // One stop for the Tab key, and the arrow keys between the rows.
  const names = (): HTMLElement[] => [...body.querySelectorAll<HTMLElement>("th button")];
  const stopAt = (target: Element | null | undefined): void => {
    for (const name of names()) name.tabIndex = name === target ? 0 : -1;
  };
  body.addEventListener("keydown", (event) => {
    const all = names();
    const here = all.indexOf(event.target as HTMLElement);
    const steps: Record<string, number> = { ArrowDown: here + 1, ArrowUp: here - 1, Home: 0, End: all.length - 1 };
    const next = here < 0 ? undefined : all[steps[event.key]];
    if (!next) return;
    event.preventDefault();
    stopAt(next);
    next.focus();
  });
  const head = element("thead", {}, element("tr", {}, ...heads));
  head.addEventListener("click", () => stopAt(names()[0]));
  stopAt(names()[0]);

  return {
    element: element("table", { "aria-label": label }, head, body),
    open(item, details) {
      openRow?.removeAttribute("aria-current");
      detailsRow.remove();
      const row = item === undefined ? undefined : rows.get(item);
      openRow = row;
      if (!row) return;
      fill(cell, details);
      row.setAttribute("aria-current", "true");
      row.after(detailsRow);
      stopAt(row.querySelector("button"));
      requestAnimationFrame(() => {
        for (const each of [detailsRow, row]) each.scrollIntoView({ block: "nearest" });
      });
    },
  };
}
