import { planReadme } from "../../edit/init/readme.js";
import { planWorkflows } from "../../github/workflows.js";
import { readConfig } from "../../repository/files/config.js";
import { workTree } from "../../repository/tree.js";
import { writeAll } from "../../repository/write.js";
import { rootFrom } from "../root.js";
import { EXIT_OK, lines, type Terminal } from "../terminal.js";
import type { workflowsCommand } from "../usage/automating.js";
import type { FlagsOf } from "../usage/commander.js";

type Flags = FlagsOf<typeof workflowsCommand>;

export function run(flags: Flags, terminal: Terminal): number {
  const root = rootFrom(flags);
  const tree = workTree(root);
  const readme = planReadme(tree, readConfig(tree));
  const paths = writeAll(root, new Map([...planWorkflows(), ...readme]));
  terminal.out(
    lines(...paths, paths.length > 0 ? "Commit these through a pull request." : "The workflows are up to date."),
  );
  return EXIT_OK;
}
