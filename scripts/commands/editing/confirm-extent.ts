import { planConfirmExtent } from "../../edit/confirm-extent.js";
import type { Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { confirmExtentCommand } from "../usage/editing.js";
import { edit } from "./edits.js";

export function run(flags: FlagsOf<typeof confirmExtentCommand>, terminal: Terminal): Promise<number> {
  return edit(flags, terminal, planConfirmExtent);
}
