import { withBackdrop } from "../area/backdrop/backdrop.js";
import type { Dataset } from "../repository/dataset.js";
import type { Attestation } from "../repository/files/attestation.js";
import { attestationFile } from "../repository/files/layout.js";
import type { Provider } from "../repository/files/provider.js";
import { type Outlines, outlinesOf, runsAsAttested, sharedLines } from "../repository/outlines.js";
import { formatInstant } from "../standards/dates.js";
import { list } from "../words.js";
import type { Observation, Rule } from "./engine/rule.js";

export const invalidAttestation: Rule = {
  name: "invalid-attestation",
  severity: "error",
  unsuppressible: true,
  description:
    "An attestation dated in the future. With `--base`: a new one that is dated before the last, or has a border that does not run that way.",
  check: ({ dataset, base }) => {
    let outlines: Outlines | undefined;
    const outlinesNow = (): Outlines => (outlines ??= outlinesOf(withBackdrop(dataset), Date.now()));
    return [...dataset.providers.values()].flatMap((provider): Observation[] => {
      const { id, name, attestation } = provider;
      const fault = attestation && faultOf(provider, attestation, base, outlinesNow);
      if (!fault) return [];
      return [
        {
          fingerprint: [id, attestation.date],
          providers: [id],
          files: [attestationFile(id)],
          message: `the attestation of ${name} ${fault}`,
          help: `An attestation is of the data as it is, on the day that it is made. To make it again, run: ng911 attest --provider ${id}`,
        },
      ];
    });
  },
};

function faultOf(
  provider: Provider,
  { date, borders }: Attestation,
  base: Dataset | undefined,
  outlinesNow: () => Outlines,
): string | undefined {
  if (date > Date.now()) return `is dated ${formatInstant(date)}, which is in the future`;
  if (!base) return undefined;
  const old = base.providers.get(provider.id)?.attestation;
  if (old && date < old.date && old.date <= Date.now()) return `is dated ${formatInstant(date)}, before its last one`;
  // A border that has moved since it was attested is void, and no error.
  const claimed = [...borders].filter(([id, packed]) => date !== old?.date || `${packed}` !== `${old.borders.get(id)}`);
  if (claimed.length === 0) return undefined;
  const lines = sharedLines(outlinesNow(), provider);
  const wrong = claimed.filter(([id, packed]) => !runsAsAttested(lines.get(id), packed)).map(([id]) => id);
  return wrong.length > 0 ? `has a line with ${list(wrong, 5)} that is not their border as it now runs` : undefined;
}
