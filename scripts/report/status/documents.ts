// `status` as text or Markdown.

import { codeBlock, escapeMarkdown } from "../../formats/markdown.js";
import { printable } from "../text.js";
import type { Table } from "./sentences.js";
import type { Task } from "./to-do.js";

export interface StatusDocument {
  lead: string[];
  /** For one provider. */
  toDo?: { title: string; tasks: Task[] };
  tables: Table[];
}

const FOR_ONE = "For one provider's to-do list, run: ng911 status --provider ID";

export function statusText({ lead, toDo, tables }: StatusDocument): string {
  const taskText = ({ text, run, reply }: Task, i: number): string[] => [
    `${String(i + 1).padStart(3)}. ${text}`,
    `     run:      ${run}`,
    ...(reply ? [`     or reply: ${reply}`] : []),
  ];
  const blocks = [
    lead,
    ...(toDo ? [[toDo.title, ...toDo.tasks.flatMap(taskText)]] : []),
    ...tables.map(aligned),
    ...(toDo ? [] : [[FOR_ONE]]),
  ];
  return `${blocks.map((lines) => lines.map(printable).join("\n")).join("\n\n")}\n`;
}

function aligned({ title, columns, rows }: Table): string[] {
  const all = [columns, ...rows];
  const widths = columns.map((_, i) => Math.max(...all.map((row) => row[i].length)));
  return [title, ...all.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i])).join("  ")}`.trimEnd())];
}

export function statusMarkdown({ lead, toDo, tables }: StatusDocument): string {
  const taskMarkdown = ({ text, run, reply }: Task): string => {
    const ways = ["Run:", codeBlock(run), ...(reply ? ["Or reply:", codeBlock(reply)] : [])];
    return `- [ ] ${escapeMarkdown(text)}\n\n${ways.join("\n").replace(/^/gm, "  ")}`;
  };
  const rowMarkdown = (cells: readonly string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const blocks = [
    "## ng911 status",
    ...lead.map(escapeMarkdown),
    ...(toDo ? [`### ${escapeMarkdown(toDo.title)}`, ...toDo.tasks.map(taskMarkdown)] : []),
    ...tables.flatMap(({ title, columns, rows }) => [
      `### ${title}`,
      [rowMarkdown(columns), `${"|---".repeat(columns.length)}|`, ...rows.map(rowMarkdown)].join("\n"),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
