const HOST = /^(https?:\/\/)((?:[\w-]*\{s\}[\w-]*\.)?)([a-z\d.-]+(?::\d+)?)(?=[/?])/i;
const UNKNOWN_PLACEHOLDER = /\{(?!(?:[xyzsr]|-y)\})/;

/**
 * Where a tile address leads, as a source of a Content-Security-Policy. Undefined when the page could not fetch from
 * it: its host is not a plain one, or it has a placeholder, such as `{apikey}`, that nothing fills.
 */
export function tileSource(tileUrl: string): string | undefined {
  const match = HOST.exec(tileUrl);
  if (!match || UNKNOWN_PLACEHOLDER.test(tileUrl)) return undefined;
  const [, scheme, subdomain, host] = match;
  return `${scheme}${subdomain && "*."}${host}`;
}
