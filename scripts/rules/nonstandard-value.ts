import { groupBy } from "../collections.js";
import { conventionTest } from "../standards/conventions/field-values.js";
import { accepts } from "../standards/upgrade.js";
import { textOf } from "../standards/values.js";
import { count, quote } from "../words.js";
import { about, type Rule } from "./engine/rule.js";

export const nonstandardValue: Rule = {
  name: "nonstandard-value",
  severity: "warning",
  description:
    "A valid value that goes against a convention of the profile. New Mexico has them for State, Country, and a PSAP's ZIP code, address, location and county.",
  check({ dataset: { config, records }, at }) {
    return Object.entries(config.profile.conventions ?? {}).flatMap(([field, convention]) => {
      const follows = conventionTest(convention, config.state);
      const straying = records.filter(({ properties, layer, span }) => {
        const value = textOf(properties[field]);
        if (value === undefined || span.until <= at || follows(value)) return false;
        // Where the schema refuses it, it is an error already.
        return accepts(layer, field, properties[field]) && layer.fields.some(({ name }) => name === field);
      });
      const groups = groupBy(straying, ({ provider, properties }) => `${provider.id} ${field} ${properties[field]}`);
      return [...groups].map(([key, group]) => ({
        fingerprint: [key],
        ...about(group),
        field,
        message: `${field} ${quote(group[0].properties[field])}, on ${count(group.length, "record")}, is not as the ${config.profile.title} standard asks`,
        help: `It should be ${convention.description.replaceAll("{state}", config.state)}. Correct it here and in the layer that it is imported from or, if it is right, record that with ng911 except.`,
      }));
    });
  },
};
