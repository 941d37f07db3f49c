import type { Rule } from "./rule.js";

export const unreadableFile: Rule = {
  name: "unreadable-file",
  severity: "error",
  finds:
    "A file that is not JSON or not one polygon Feature, has a key twice, or has projected or out-of-range coordinates. A missing or broken `provider.json`. A file or link where none belongs.",
  check: ({ dataset }) =>
    dataset.unreadable.map(({ file, line, cause, cure, provider, layer }) => ({
      identity: [file],
      layer: layer !== undefined && dataset.config.profile.layers.has(layer) ? layer : undefined,
      providers: provider === undefined ? [] : [provider],
      files: [file],
      line,
      message: `${file.slice(file.lastIndexOf("/") + 1)}: ${cause}`,
      help: cure,
    })),
};
