import { isPlaceholder } from "../repository/placeholder.js";
import { PROVISIONING } from "../standards/profile.js";
import type { Rule } from "./engine/rule.js";

export const placeholderExtent: Rule = {
  name: "placeholder-extent",
  severity: "warning",
  description: "An extent that is still a placeholder, although every provisioning boundary is real.",
  check({ dataset: { extent }, overlay }) {
    const boundaries = overlay.records(PROVISIONING);
    if (!extent || !isPlaceholder(extent) || boundaries.length === 0 || boundaries.some(isPlaceholder)) return [];
    return [
      {
        fingerprint: [],
        providers: [],
        files: [extent.file],
        message: "every provisioning boundary is real, but the extent is still a placeholder",
        help: "It follows the real lines, so one that draws back from the state line leaves no gap to see. To keep it where it is now, a coordinator runs: ng911 confirm-extent",
      },
    ];
  },
};
