// A comment as data. It has been through a browser, a phone or a mail program, and never goes near a shell.

import { nearest } from "../../words.js";

/** Those that edit the pull request. */
export const EDITING = ["import", "snap", "resolve", "except", "transfer", "attest", "fix", "fmt"] as const;
export type EditingName = (typeof EDITING)[number];
const NAMES: readonly string[] = [...EDITING, "refresh", "agree", "help"];
/** What people may try, since a terminal or another bot takes it. */
const SYNONYMS = new Map([
  ["approve", "agree"],
  ["rebase", "refresh"],
  ["upload", "import"],
  ["check", "help"],
]);

export interface ReplyCommand {
  /** `unknown` for a misspelled one. */
  name: string;
  args: string[];
  /** Why it cannot be obeyed as it was written. */
  problem?: string;
}

export interface Reply {
  /** That of the first command that edits, or else of the first. It is `refresh` only if that is the only one. */
  name: string;
  commands: ReplyCommand[];
}

/** Where a mail program's signature, or its copy of the earlier message, begins. */
const END_OF_MAIL = /^(On .*(\n.*)?wrote:|-{2,} ?(Original|Forwarded) message.*|_{10,}|\**From:.*|-- ?)\s*$/im;
const UNSEEN_OR_QUOTED = /<!--[\s\S]*?(-->|$)|<blockquote[\s\S]*(<\/blockquote>)|<blockquote[\s\S]*/gi;
const FLAG_START = /^(--|[\u2010-\u2015\u2212]{1,2}-?)(?=[a-z])/i;
const COMMAND = /^(?:\$ )?(\/|\/?(?:npx )?ng911 +\/?)([a-z]+)[.,!:]?(?: +(.*))?$/i;

/** Undefined if the comment is not addressed to us. A command starts a line. */
export function parseReply(comment: string): Reply | undefined {
  const lines = ownLines(comment);
  const commands = lines.flatMap((line, i) => {
    const command = commandOf(line);
    if (!command) return [];
    // Markdown shows the line under a quotation as part of it.
    const problem = "That line is part of a quotation. Put an empty line before it.";
    return lines[i - 1]?.startsWith(">") ? { name: "unknown", args: [], problem } : command;
  });
  if (commands.length === 0) return undefined;
  const leading =
    commands.find(({ name }) => isEditing(name)) ?? commands.find(({ name }) => name !== "refresh") ?? commands[0];
  return { name: leading.name, commands };
}

export function isEditing(name: string): name is EditingName {
  return EDITING.some((each) => each === name);
}

/** The lines that the commenter wrote, without code marks, and with a wrapped command on one line again. */
function ownLines(comment: string): string[] {
  const [text] = comment
    .replace(/\r\n?/g, "\n")
    .replace(/[\u200b-\u200d\u2060\ufeff]/g, "")
    .replace(/[^\S\n]/g, " ")
    .replace(UNSEEN_OR_QUOTED, "")
    .split(END_OF_MAIL);
  const lines: string[] = [];
  for (const written of text.split("\n")) {
    const line = written.trim().replace(/^(`{1,3})([^`].*?)\1\.?$/, (_, __, code: string) => code.trim());
    const last = lines.at(-1) ?? "";
    if (COMMAND.test(last) && continues(last, line)) lines[lines.length - 1] = `${last.replace(/ \\$/, "")} ${line}`;
    else lines.push(line);
  }
  return lines;
}

function continues(last: string, line: string): boolean {
  if (line === "" || /^(>|```|~~~)/.test(line) || COMMAND.test(line)) return false;
  const endsInFlag = FLAG_START.test(last.slice(last.lastIndexOf(" ") + 1));
  // After a flag, a line that reads as a sentence is not its value.
  const isValue = /^("|\S*[=\d]|[a-z]\S*$|\S+ --)/.test(line);
  return last.endsWith(" \\") || FLAG_START.test(line) || (endsInFlag && isValue) || !wordsOf(last);
}

function commandOf(line: string): ReplyCommand | undefined {
  const [, prefix, written, rest = ""] = COMMAND.exec(line) ?? [];
  if (!written) return undefined;
  const name = written.toLowerCase();
  const args = wordsOf(rest);
  // "ng911 import failed for me" is talk.
  if (!prefix.includes("/") && !(NAMES.includes(name) && (rest === "" || args?.some((word) => word.startsWith("--")))))
    return undefined;
  if (NAMES.includes(name))
    return args ? { name, args } : { name, args: [], problem: `A quotation mark in /${name} is never closed.` };
  const meant = SYNONYMS.get(name) ?? nearest(name, NAMES) ?? NAMES.find((each) => sorted(each) === sorted(name));
  if (!meant) return undefined;
  return { name: "unknown", args: [], problem: `There is no /${name}. Did you mean /${meant}?` };
}

const sorted = (word: string): string => [...word].sort().join("");

/** Text in double quotes, text in single quotes that is a whole word or value, or any one other character. */
const PIECE = /["“”„]((?:\\["“”„\\]|[^"“”„])*)["“”„]|(?<=^|[ =])['‘’](.*?)['‘’](?= |$)|(.)/gu;

/** Undefined if a quotation is left open. An apostrophe is a letter, as in O'Brien. */
function wordsOf(text: string): string[] | undefined {
  const words: { text: string; isQuoted: boolean }[] = [];
  let isNew = true;
  for (const [, double, single, plain] of text.matchAll(PIECE)) {
    if (plain && /["“”„]/.test(plain)) return undefined;
    if (plain !== " ") {
      if (isNew) words.push({ text: "", isQuoted: plain === undefined });
      words[words.length - 1].text += double?.replace(/\\(["“”„\\])/g, "$1") ?? single ?? plain;
    }
    isNew = plain === " ";
  }
  return words.map(({ text: word, isQuoted }) =>
    isQuoted || !FLAG_START.test(word)
      ? word
      : word.replace(FLAG_START, "--").replace(/^[^=]+/, (flag) => flag.toLowerCase()),
  );
}

/** A command as it must be typed for `parseReply` to give these words. */
export function replyText(name: string, args: readonly string[]): string {
  const typed = (word: string): string =>
    /^[\w.,:=@/+-]+$/.test(word) ? word : `"${word.replace(/["“”„\\]/g, "\\$&").replace(/\s/g, " ")}"`;
  return [`/${name}`, ...args.map(typed)].join(" ");
}
