/** Most text is this, which is quicker to tell than to escape. */
const PLAIN = /^[\w .,:@-]*$/;

/** Text that stays text in an XML or HTML element or attribute. */
export function escapeXml(text: string): string {
  if (PLAIN.test(text)) return text;
  // XML 1.0 has no way to write a control character, even escaped.
  return text
    .replace(/[^\P{Cc}\t\n]|[\ufffe\uffff]|\p{Cs}/gu, " ")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
