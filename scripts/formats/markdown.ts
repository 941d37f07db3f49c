import { grouped } from "../words.js";

/** Longer text is cut, so that no one sentence can fill a report. */
const MAX_TEXT_LENGTH = 600;
const MAX_DETAILS = 12;

/** Text from the data stays text: no markup, link, mention, issue reference or table break. */
export function escapeMarkdown(text: string): string {
  return (
    (text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] as string)
      .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+=-]|(?<=^\d+)[.)](?= )/gu, "\\$&")
      // GitHub makes links and mentions after escapes are read, so only an unseen character between stops it.
      .replace(/@|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/gi, "$&&#8203;")
  );
}

/** Text to copy: GitHub gives it a button. Nothing in the text can close the fence. */
export function codeBlock(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

/** A sentence, its details, and perhaps text to copy. */
export type Bullet = readonly string[] & { code?: string };

/** A nested list of plain sentences, cut to about `room` characters with a count of the rest. */
export function bullets(items: readonly Bullet[], room: number): string {
  const lines: string[] = [];
  let length = 0;
  for (const item of items) {
    const [first, ...details] = item;
    const code = item.code ? [codeBlock(item.code).replace(/^/gm, "    ")] : [];
    const shown =
      details.length > MAX_DETAILS
        ? [...details.slice(0, MAX_DETAILS), `…and ${details.length - MAX_DETAILS} more.`]
        : details;
    const text = [`- ${escapeMarkdown(first)}`, ...shown.map((line) => `  - ${escapeMarkdown(line)}`), ...code].join(
      "\n",
    );
    length += text.length + 1;
    if (length > room) return [...lines, `- …and ${grouped(items.length - lines.length)} more.`].join("\n");
    lines.push(text);
  }
  return lines.join("\n");
}
