import { createHash } from "node:crypto";
import type { Tree } from "../repository/tree.js";
import type { Rule } from "./engine/rule.js";

function fingerprint(tree: Tree, file: string): string {
  try {
    const bytes = tree.list(file)[0]?.kind === "file" ? tree.read(file) : "";
    // A checkout on Windows may have other line ends than Git's own copy.
    return createHash("sha256").update(bytes.toString("latin1").replaceAll("\r\n", "\n")).digest("hex");
  } catch {
    // That it cannot be read is what the finding says.
    return "";
  }
}

export const unreadableFile: Rule = {
  name: "unreadable-file",
  severity: "error",
  unsuppressible: true,
  description:
    "A file that is not JSON or not one polygon Feature, has a key twice, or has projected or out-of-range coordinates. A missing or broken `provider.json`. A broken `import.json`, or one with a token in a URL. A file or link where none belongs.",
  check: ({ dataset }) =>
    dataset.unreadable.map(({ file, line, cause, cure, provider, layer }) => ({
      fingerprint: [file],
      // Nobody can tell what an edit to such a file does, so any edit makes it new.
      marks: [cause, fingerprint(dataset.tree, file)],
      layer: layer !== undefined && dataset.config.profile.layers.has(layer) ? layer : undefined,
      providers: provider === undefined ? [] : [provider],
      files: [file],
      line,
      message: `${file.slice(file.lastIndexOf("/") + 1)}: ${cause}`,
      help: cure,
    })),
};
