// What stewards call the standard's fields.

import { fieldKey } from "../../../formats/gis/fields.js";
import type { Source } from "../../../formats/gis/source.js";
import { parseLooseInstant } from "../../../standards/loose-dates.js";
import { textOf } from "../../../standards/values.js";

/** Names in states' own data models that can mean nothing else, whole and as a shapefile cuts them. */
export const LOCAL_NAMES: ReadonlyMap<string, string[]> = new Map([
  [
    "Effective",
    [
      "EFF_DATE",
      "EFF_DT",
      "EFFECT_DATE",
      "EFFECT_DAT",
      "EFFECTIVED",
      "EFFECTIVE_DT",
      "DATE_EFF",
      "DATE_EFFECTIVE",
      "DATE_EFFEC",
    ],
  ],
  [
    "Expire",
    [
      "EXP_DATE",
      "EXP_DT",
      "EXPIRE_DATE",
      "EXPIRE_DAT",
      "EXPIRE_DT",
      "EXPIRATION",
      "EXPIRES",
      "EXPIRY_DATE",
      "DATE_EXP",
      "DATE_EXPIRE",
      "DATE_EXPIR",
    ],
  ],
  ["DateUpdate", ["L_UPDATE", "DATE_UPDAT", "UPDATE_DATE", "UPDATE_DAT"]],
  ["DsplayName", ["DISPLAY_NA", "DISPLAYNAM", "DISP_NAME"]],
]);

/** Names that may mean a field, and are only suggested. */
const DATE_HINTS = Object.entries({
  DateUpdate: /updat|edit|modif|revis|^rev/,
  Effective: /eff|start|begin|from|^activ/,
  Expire: /exp|^end|end$|until|retire|validto|^todate|inactiv/,
});
const OTHER_HINTS = Object.entries({
  DsplayName: /^(display|label|(agency|dept|department|district|psap|station)?name)$/,
  DiscrpAgID: /^(steward|discrepancyagency)$/,
});

export interface UnusedField {
  name: string;
  holdsDates: boolean;
  /** The standard's field that it may be. */
  target?: string;
}

export function describeUnused({ features, display }: Source, name: string): UnusedField {
  const values = features.flatMap(({ properties }) => textOf(properties[name]) ?? []).slice(0, 20);
  const labels = [name, display?.get(name)?.alias ?? name];
  const namedAsDate = labels.some((label) => /(?<!up|vali|candi)date|_dt$|effective|expir/i.test(label));
  // A bare number is as likely to be an ID, unless the name says otherwise.
  const isDate = (value: string): boolean =>
    (/\D/.test(value) || DATE_HINTS.some(([, hint]) => hint.test(fieldKey(name)))) &&
    parseLooseInstant(value, "UTC") !== undefined;
  const holdsDates = values.some((value) => (namedAsDate && /\d/.test(value)) || isDate(value));
  const hints = holdsDates ? DATE_HINTS : values.length > 0 ? OTHER_HINTS : [];
  return {
    name,
    holdsDates,
    target: hints.find(([, hint]) => labels.some((label) => hint.test(fieldKey(label))))?.[0],
  };
}
