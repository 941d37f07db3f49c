import { groupBy } from "../collections.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { providerFile } from "../repository/files/layout.js";
import { claimantFinder, isDomain } from "../repository/files/provider.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { agencyKey, speakersOfAgency } from "../repository/speakers.js";
import { reservedDomainIn } from "../standards/values.js";
import { quote } from "../words.js";
import { about, type Rule } from "./engine/rule.js";

export const unclaimedAgency: Rule = {
  name: "unclaimed-agency",
  severity: "warning",
  description:
    "An Agency_ID that no provider speaks for: it is in no provider's domain, and none lists it under `agencies`.",
  check({ dataset, at }) {
    const claimantsOf = claimantFinder(dataset.providers.values());
    // A provider.json that cannot be read is a finding of its own, and may well claim its folder's agencies.
    const current = dataset.records.filter(({ span, provider }) => span.until > at && provider.details);
    // Nearly every agency is in its own provider's domain, which takes no look-up.
    const isAtHome = ({ properties, provider }: BoundaryRecord): boolean =>
      String(properties.Agency_ID).endsWith(`.${provider.details?.domain}`);
    const isMadeUp = (record: BoundaryRecord): boolean =>
      isPlaceholder(record) && !!reservedDomainIn(String(record.properties.Agency_ID));
    return [
      ...groupBy(
        current.filter((record) => !isAtHome(record) && !isMadeUp(record)),
        agencyKey,
      ),
    ].flatMap(([agency, records]) => {
      if (!agency || claimantsOf(agency).length > 0 || !isDomain(agency)) return [];
      const [likeliest] = speakersOfAgency({ providers: dataset.providers, records }, agency, at);
      return {
        fingerprint: [agency],
        ...about(records),
        field: "Agency_ID",
        message: `no provider speaks for ${quote(records[0].properties.Agency_ID)}`,
        help: `Until one does, every provider that holds a record of it is asked when its calls move. Correct the Agency_ID, or list it under "agencies" in the file of the provider that speaks for it, such as ${providerFile(likeliest)}.`,
      };
    });
  },
};
