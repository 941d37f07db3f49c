// The only way in which the page makes elements. A string always becomes text, so nothing in the data can be markup.

export type Child = Node | string | false | undefined;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: readonly Child[]): void {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
}

export function button(attributes: Record<string, string>, press: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", press);
  return made;
}

/** `choices` are values with their texts. */
export function menu(
  id: string | undefined,
  choices: [string, string][],
  choose: (value: string) => void,
): HTMLSelectElement {
  const made = element(
    "select",
    id ? { id } : {},
    ...choices.map(([value, text]) => element("option", { value }, text)),
  );
  made.addEventListener("change", () => choose(made.value));
  return made;
}

export function facts(pairs: [string, Child][]): HTMLElement {
  const rows = pairs.filter(([, value]) => value);
  return element("dl", {}, ...rows.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

export function swatch(color: string | undefined, kind = ""): HTMLElement {
  const made = element("span", { class: `swatch ${kind}`, "aria-hidden": "true" });
  if (color) made.style.backgroundColor = color;
  return made;
}

const PAGE = 50;

/** A list that makes its rows only as they are asked for, and so is as quick for 50,000 as for 50. */
export function pagedList<T>(items: readonly T[], row: (item: T) => HTMLElement): HTMLElement {
  const list = element("ul", { class: "rows" });
  const rest = element("span", { class: "quiet" });
  const foot = element("p", { class: "more" });
  const extend = (): HTMLElement[] => {
    const rows = items.slice(list.children.length, list.children.length + PAGE).map(row);
    list.append(...rows);
    rest.textContent = `The first ${list.children.length} of ${items.length.toLocaleString("en-US")}.`;
    foot.hidden = list.children.length === items.length;
    return rows;
  };
  fill(foot, [rest, button({}, () => extend()[0].querySelector("button")?.focus(), "Show more")]);
  extend();
  return element("div", {}, list, foot);
}
