// `sync-rates.json`: the figures of a provider's latest `sync --record`. It holds no address and no file name.

import { ContentError, parseJson } from "../../formats/json.js";
import { parseInstant } from "../../standards/dates.js";
import { bundledValidator } from "../../standards/validator.js";

export interface SyncRates {
  date: string;
  /** How many errors and warnings it found. */
  errors: number;
  warnings: number;
  /** As `sync` gives them: `rate` is in percent. */
  rates: { from: string; to: string; compared: number; matched: number; excepted: number; rate: number }[];
}

const validate = bundledValidator("sync-rates.schema.json");
const REDO = "Delete the file, and run ng911 sync --record again.";

export function parseSyncRates(bytes: Buffer): SyncRates {
  const content = parseJson(bytes);
  const [problem] = validate(content);
  if (problem) throw new ContentError(problem.message, REDO);
  const file = content as SyncRates;
  if (parseInstant(file.date) === undefined) throw new ContentError("its date is not a date and time", REDO);
  return file;
}
