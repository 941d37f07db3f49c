import type { Config } from "../repository/files/config.js";
import { CONFIG_FILE } from "../repository/files/layout.js";
import { metadataTextOf } from "../repository/files/metadata-text.js";
import { layerWord, SERVICE_LAYERS } from "../standards/profile.js";
import { list } from "../words.js";
import type { Rule } from "./engine/rule.js";

export const missingMetadata: Rule = {
  name: "missing-metadata",
  severity: "warning",
  description:
    "Unless the data is preliminary: metadata whose wording the standard prescribes, as Virginia's does, and which the config does not have.",
  check({ dataset: { config } }) {
    const unset = config.preliminary ? undefined : unsetMetadata(config);
    if (!unset) return [];
    return [{ ...unset, fingerprint: [CONFIG_FILE], providers: [], files: [CONFIG_FILE], line: 1, field: "metadata" }];
  },
};

/** `init` and `release` say this too, of preliminary data as well. */
export function unsetMetadata({
  profile,
  metadata,
}: Config): { message: string; help: string; marks: string[] } | undefined {
  const prescribed = profile.release.prescribedMetadata;
  const unset = (prescribed?.keys ?? []).flatMap((key) => {
    const layers = SERVICE_LAYERS.filter((layer) => !metadataTextOf(metadata, layer)[key]);
    return layers.length > 0 ? { key, layers } : [];
  });
  if (unset.length === 0) return undefined;
  const names = unset.map(({ key, layers }) =>
    layers.length < SERVICE_LAYERS.length ? `${key} (for ${list(layers.map(layerWord))})` : key,
  );
  const example = unset.map(({ key }) => `"${key}": "…"`).join(", ");
  return {
    message: `the ${profile.title} standard prescribes the metadata's ${list(names)}, which the config does not set`,
    help: `Until it does, releases have general wording. Copy the text from ${prescribed?.source} into ${CONFIG_FILE}, as "metadata": { ${example} }. Text for one layer goes under "metadata": { "layers": { "psap": { … } } }.`,
    marks: unset.flatMap(({ key, layers }) => layers.map((layer) => `${layer} ${key}`)),
  };
}
