// What a reply is given, and what it says back.

import { basename, dirname, sep } from "node:path";
import { unique } from "../../collections.js";
import { causeOf, InputError } from "../../errors.js";
import { bullets, escapeMarkdown } from "../../formats/markdown.js";
import { browserAdvice } from "../../report/replies.js";
import type { Tree } from "../../repository/tree.js";
import { withoutValues } from "./private-values.js";

export interface Upload {
  provider: string;
  name: string;
  path: string;
}

/** What the commands of one comment share. */
export interface Job {
  /** A copy of the repository, which is kept only if every command succeeds. */
  root: string;
  /** The files that the pull request started from. */
  base?: Tree;
  /** One for each dataset: a shapefile's `.shp` stands for its other parts. */
  uploads: Upload[];
  /** The first is the default for `--provider`. */
  providers: readonly string[];
  /** The uploads that have been read into records. */
  used: Set<Upload>;
}

/** Stops a job, to ask the steward something. Nothing is changed. */
export class Question extends Error {
  constructor(readonly markdown: string) {
    super("a question for the steward");
  }
}

const ROOM = 8000;

/** A command's own sentence, as plain text that is fit to post. */
export function forComment(text: string, { root, uploads }: Job): string {
  const folders = unique([root, ...uploads.map(({ path }) => dirname(path))]).sort((a, b) => b.length - a.length);
  const named = uploads.reduce((all, { path, name }) => all.replaceAll(path, () => name), text);
  const relative = folders.reduce(
    (all, folder) =>
      all
        .replaceAll(folder + sep, "")
        .replaceAll(folder, () => (folder === root ? "the repository" : basename(folder))),
    named,
  );
  return browserAdvice(withoutValues(relative));
}

/** A command's own sentences, as a list. */
export function notesMarkdown(notes: readonly string[], job: Job): string {
  // The count of errors is for one step. The answer ends with the count for all of them.
  const lasting = notes.filter((note) => !/^(This leaves |To close the slivers|Next: )/.test(note));
  return bullets(
    lasting.map((note) => [forComment(note, job).trim()]).filter(([note]) => note),
    ROOM,
  );
}

export function errorMarkdown(error: unknown, job: Job): string {
  const [message, help] =
    error instanceof InputError
      ? [error.message, error.help]
      : [`ng911 could not finish: ${causeOf(error)}`, "If the cause is not clear, tell a coordinator."];
  const paragraphs = [`error: ${message}`, ...help.split("\n")].map((line) =>
    escapeMarkdown(forComment(line, job).slice(0, ROOM)),
  );
  return blocks(`**${paragraphs[0]}**`, ...paragraphs.slice(1));
}

export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
