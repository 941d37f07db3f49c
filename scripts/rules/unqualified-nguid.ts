import { groupBy } from "../collections.js";
import { isDomain } from "../repository/files/provider.js";
import { accepts } from "../standards/upgrade.js";
import { newNguid } from "../standards/values.js";
import { count, list, quote } from "../words.js";
import { about, type Rule } from "./engine/rule.js";

export const unqualifiedNguid: Rule = {
  name: "unqualified-nguid",
  severity: "warning",
  description: "An NGUID that does not end in the domain of the authority that issued it, such as a bare `1`.",
  check({ dataset: { config, records }, at }) {
    // Where the schema refuses it, it is an error already.
    const bare = records.filter(
      ({ nguid, span, layer, provider }) =>
        nguid &&
        span.until > at &&
        !hasAuthority(nguid, provider.details?.domain) &&
        accepts(layer, layer.idField, nguid),
    );
    return [...groupBy(bare, ({ provider, layer }) => `${provider.id} ${layer.id}`)].map(([key, group]) => {
      const [{ layer, provider }] = group;
      const nguids = group.map(({ nguid }) => quote(nguid));
      const example = newNguid(config.profile, layer, 1, provider.details?.domain ?? `${provider.id}.example`);
      return {
        fingerprint: [key],
        ...about(group),
        marks: nguids,
        field: layer.idField,
        message: `${provider.name} has ${count(group.length, "NGUID")} with no authority: ${list(nguids, 4)}`,
        help: `Another provider or state may use the same ID. End each in your domain, as in ${example}, here and in the layer that it is imported from.`,
      };
    });
  },
};

/** `PSAP7@domain`, or a URN that ends in `:domain`. */
function hasAuthority(nguid: string, ownDomain?: string): boolean {
  const end = Math.max(nguid.lastIndexOf("@"), /^urn:/i.test(nguid) ? nguid.lastIndexOf(":") : -1);
  const domain = nguid.slice(end + 1);
  // Nearly every NGUID has its provider's domain, which is known to be one.
  return end > 0 && (domain === ownDomain || isDomain(domain));
}
