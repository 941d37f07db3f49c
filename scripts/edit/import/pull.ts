// Imports a provider's layers again from the ArcGIS services that its `import.json` names.

import { groupBy } from "../../collections.js";
import { InputError } from "../../errors.js";
import { ServiceError } from "../../formats/esri/service/client.js";
import { type Dataset, providerNamed } from "../../repository/dataset.js";
import { importFile } from "../../repository/files/layout.js";
import { type ImportPlan, planImports } from "./import.js";
import { readSavedOptions } from "./saved-options.js";

export interface PullOptions {
  provider: string;
  /** Delete every record that the services lack, even where that leaves a gap, and undo edits made since. */
  replace?: boolean;
  onProgress?: (step: string) => void;
}

/** The providers with a remembered URL. One whose `import.json` is broken may have one, so its pull is left to fail. */
export function pulledProviders(dataset: Dataset): string[] {
  return [...dataset.providers.keys()].filter(
    (id) => dataset.unreadable.some(({ file }) => file === importFile(id)) || urlsOf(dataset, id).length > 0,
  );
}

/** Works out what pulling would write. If one of the provider's layers cannot be read whole, it throws. */
export async function planPull(dataset: Dataset, options: PullOptions): Promise<ImportPlan> {
  const { id: provider } = providerNamed(dataset, options.provider);
  const urls = urlsOf(dataset, provider);
  if (urls.length === 0)
    throw new InputError(
      `${provider} has no URL to pull from`,
      `Run ng911 import URL --provider ${provider} --layer LAYER once, or give a layer a "url" in ${importFile(provider)}.`,
    );
  const inputs = [...groupBy(urls, ({ url }) => url)].map(([path, all]) => ({
    path,
    layer: all.map(({ layer }) => layer),
  }));
  try {
    return await planImports(
      dataset,
      inputs,
      { provider, replace: options.replace, onProgress: options.onProgress },
      true,
    );
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof ServiceError || !/--\w/.test(error.help)) throw error;
    throw new InputError(
      error.message,
      `${error.help}\nGive such flags to ng911 import URL, or edit ${importFile(provider)}, where --source-layer is "serviceLayer".`,
    );
  }
}

function urlsOf(dataset: Dataset, provider: string): { layer: string; url: string }[] {
  return Object.entries(readSavedOptions(dataset, provider)).flatMap(([layer, { url }]) => (url ? { layer, url } : []));
}
