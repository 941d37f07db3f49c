export function escapeXml(text: string): string {
  // XML 1.0 has no way to write a control character, even escaped.
  return text
    .replace(/[^\P{Cc}\t\n]|[\ufffe\uffff]|\p{Cs}/gu, " ")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Elements by name, in order. A list repeats its element, and what is undefined is left out. */
export interface Elements {
  [name: string]: string | number | undefined | Elements | (string | Elements)[];
}

export function xmlOf(elements: Elements, indent = ""): string {
  const one = (name: string, content: string | number | Elements): string =>
    typeof content === "object"
      ? `${indent}<${name}>\n${xmlOf(content, `${indent}  `)}${indent}</${name}>\n`
      : `${indent}<${name}>${escapeXml(String(content))}</${name}>\n`;
  return Object.entries(elements)
    .flatMap(([name, content]) => (content === undefined ? [] : [content].flat().map((each) => one(name, each))))
    .join("");
}
