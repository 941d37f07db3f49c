// CODEOWNERS follows from the config and the provider files. GitHub takes the last line that matches,
// so lines run from the widest to the narrowest.

import { compareText } from "../collections.js";
import { BOUNDARIES, CONFIG_FILE, isProviderId } from "./layout.js";
import type { Provider } from "./provider.js";

export function codeownersText(coordinators: readonly string[], providers: Iterable<Provider>): string {
  const lines = [...providers]
    // A name that could be read as a pattern or a second line is a finding, and stays with the coordinators.
    .filter(({ id }) => isProviderId(id))
    .sort((a, b) => compareText(a.id, b.id))
    .flatMap(({ id, details }) => {
      const folder = `/${BOUNDARIES}/${id}/`;
      const kept = Object.entries(details?.maintainers ?? {}).sort(([a], [b]) => compareText(a, b));
      return [
        line(folder, details?.stewards.length ? details.stewards : coordinators),
        ...kept.map(([path, owners]) => line(folder + (path.includes("/") ? path : `${path}/`), owners)),
      ];
    });
  return [
    `# Written by "ng911 fmt" from ${CONFIG_FILE} and each provider.json: edit those, not this.`,
    "# The coordinators stand in for a provider until its stewards are named.",
    line("*", coordinators),
    "",
    ...lines,
    "",
  ].join("\n");
}

function line(pattern: string, owners: readonly string[]): string {
  return `${pattern.replaceAll(" ", "\\ ")} ${owners.join(" ")}`;
}
