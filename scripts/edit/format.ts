import { asStored } from "../area/backdrop/backdrop.js";
import type { BoundaryFile, Dataset } from "../repository/dataset.js";
import { canonicalText } from "../repository/files/canonical-text.js";
import { codeownersText } from "../repository/files/codeowners.js";
import { CODEOWNERS_FILE, providerFile } from "../repository/files/layout.js";
import type { Changes } from "../repository/write.js";
import type { Field } from "../standards/profile.js";

/** The canonical content of each boundary file that lacks it, and CODEOWNERS. */
export function planFormat(opened: Dataset): Changes {
  const dataset = asStored(opened);
  const changes: Changes = new Map();
  const rewrite = ({ file, properties, reformatted, verbatim }: BoundaryFile, fields: readonly Field[]): void => {
    if (reformatted) changes.set(file, canonicalText({ properties, shape: reformatted, verbatim }, fields));
  };
  if (dataset.extent) rewrite(dataset.extent, []);
  for (const record of dataset.records) rewrite(record, record.layer.fields);
  planCodeowners(dataset, changes);
  return changes;
}

/**
 * Adds CODEOWNERS to the changes. While a provider's file is broken its stewards are unknown, and writing
 * CODEOWNERS would strike them from it, so it is left alone.
 */
export function planCodeowners(
  { config, providers, tree }: Pick<Dataset, "config" | "providers" | "tree">,
  changes: Changes,
): void {
  const unknown = [...providers.values()].some(({ id, details }) => !details && tree.list(providerFile(id)).length > 0);
  if (!unknown) changes.set(CODEOWNERS_FILE, codeownersText(config.coordinators, providers.values()));
}
