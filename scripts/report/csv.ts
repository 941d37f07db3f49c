import { stringify } from "csv-stringify/sync";

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers are left as they are. */
export function csvText(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const string = (text: string): string =>
    /^[\s]*[=+\-@＝＋－＠]|^[\t\r]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return stringify([columns, ...rows], { cast: { string, boolean: String }, quoted_match: /[\r\n]/ });
}
