import type { ImportSettings } from "./saved-options.js";

export interface ImportOptions extends ImportSettings {
  /** A layer, several, or `all` for every layer that the file holds by name or by URN. */
  layer: string | readonly string[];
  /** The folder of the provider that all records go to. Give this or `providerField`. */
  provider?: string;
  /** The source field with each record's provider: a name, domain or county FIPS code. Missing ones are created. */
  providerField?: string;
  /** Delete the records of the same providers and layers that the source does not have. */
  replace?: boolean;
  /** Do not use the flags remembered from the last import. */
  forget?: boolean;
  /** While the polygons are those of the last such import, leave the records as they have been fixed since. */
  keepsFixes?: boolean;
  /** With `keepsFixes`: leave a layer alone if its fields, too, are those of the last such import. */
  skipsUnchanged?: boolean;
  onProgress?: (step: string) => void;
}
