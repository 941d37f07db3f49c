import { planImport } from "../../edit/import/import.js";
import type { ImportOptions } from "../../edit/import/options.js";
import { metersFrom, pairsFrom, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { importCommand } from "../usage/editing.js";
import { edit } from "./edits.js";

type Flags = FlagsOf<typeof importCommand>;

export function run(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const options = importOptions(flags);
  return edit(flags, terminal, (dataset, onProgress) => planImport(dataset, file, { ...options, onProgress }));
}

export function importOptions(flags: Flags): ImportOptions {
  return {
    layer: flags.layer,
    provider: flags.provider,
    providerField: flags.providerField,
    sourceLayer: flags.sourceLayer,
    crs: flags.crs,
    dissolve: flags.dissolve,
    replace: flags.replace,
    forget: flags.forget,
    // planImport refuses any other value of these two.
    fit: flags.fit as ImportOptions["fit"],
    outside: flags.outside as ImportOptions["outside"],
    map: pairsFrom("--map", flags.map),
    set: pairsFrom("--set", flags.set),
    within: metersFrom("--within", flags.within),
  };
}
