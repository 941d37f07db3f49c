import { groupBy } from "../collections.js";
import { ownUrn } from "../standards/conventions/own-urn.js";
import { accepts } from "../standards/upgrade.js";
import { count, quote } from "../words.js";
import { about, type Rule } from "./engine/rule.js";

export const nonstandardUrn: Rule = {
  name: "nonstandard-urn",
  severity: "warning",
  description:
    "A valid ServiceURN that has no equivalent in the form that the profile's standard uses, or is too long for the standard's field.",
  check({ dataset: { config, records }, at }) {
    const unusual = records.filter(
      ({ properties: { ServiceURN: urn }, layer, span }) =>
        typeof urn === "string" && urn !== layer.serviceUrn && span.until > at,
    );
    const groups = groupBy(unusual, ({ provider, layer, properties }) =>
      [provider.id, layer.id, properties.ServiceURN].join(" "),
    );
    return [...groups].flatMap(([key, group]) => {
      const [{ layer, properties }] = group;
      const urn = String(properties.ServiceURN);
      const field = layer.fields.find(({ name }) => name === "ServiceURN");
      if (!field || !accepts(layer, field.name, urn)) return [];
      const own = ownUrn(urn, layer);
      const tooLong = (own ?? urn).length > (field.width ?? Infinity);
      if (own && !tooLong) return [];
      const standard = `the ${config.profile.title} standard`;
      const fault = own ? `is too long for ${standard}` : `has no equivalent in ${standard}`;
      const widened = tooLong ? `, and widen the field beyond ${field.width} characters` : "";
      const general = layer.serviceUrn ? ` Use ${layer.serviceUrn}, unless your routing vendor asks for this one.` : "";
      return {
        fingerprint: [key],
        ...about(group),
        field: field.name,
        message: `ServiceURN ${quote(urn)}, on ${count(group.length, "record")}, ${fault}`,
        help: `Releases keep it${widened}, so a system that follows the standard may refuse it.${general}`,
      };
    });
  },
};
