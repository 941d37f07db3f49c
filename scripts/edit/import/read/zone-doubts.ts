// Exports lose track of time zones. A boundary mostly starts and ends at local midnight, so a time that is off from it
// by just the zone's offset was probably mislabeled. It is read as the file has it, with a note.

import { parseLooseInstant } from "../../../standards/loose-dates.js";
import { DAY } from "../../../standards/time-span.js";
import { textOf } from "../../../standards/values.js";
import { quote } from "../../../words.js";

/** A note, if one of a column's values looks like a day's start in the wrong zone. */
export function zoneDoubt(column: string, values: readonly unknown[], timeZone: string): string | undefined {
  for (const text of new Set(values.flatMap((value) => textOf(value) ?? []))) {
    const [read, asUtc] = [timeZone, "UTC"].map((zone) => parseLooseInstant(text, zone));
    if (read === undefined || asUtc === undefined) continue;
    const localMidnight = parseLooseInstant(new Date(asUtc).toISOString().slice(0, 10), timeZone);
    if (read === localMidnight) continue;
    if (read === asUtc && read % DAY === 0)
      return `${column} has times of midnight UTC, such as ${quote(text)}, which is not midnight in ${timeZone}. If they are local dates, export them as dates with no time, or import the geodatabase that they came from.`;
    if (asUtc === localMidnight)
      return `${column} was read as local time, but ${quote(text)} would be local midnight if it were UTC. A download from a feature service holds UTC without saying so. If this is one, download it as GeoJSON instead, or run Convert Time Zone on it in ArcGIS Pro.`;
  }
  return undefined;
}
