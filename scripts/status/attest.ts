import { withBackdrop } from "../area/backdrop/backdrop.js";
import { compareText } from "../collections.js";
import { InputError } from "../errors.js";
import { type Dataset, providerNamed } from "../repository/dataset.js";
import { type Attestation, packLine } from "../repository/files/attestation.js";
import { attestationFile } from "../repository/files/layout.js";
import { jsonText, type Provider } from "../repository/files/provider.js";
import { outlinesOf, runsAsAttested, sharedLines } from "../repository/outlines.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now } from "../standards/dates.js";

export interface AttestPlan {
  provider: string;
  file: string;
  /** The neighbors whose borders it records. */
  neighbors: string[];
  changes: Changes;
}

/** Records that a provider has reviewed its data, and its borders as they run now. */
export function planAttest(dataset: Dataset, options: { provider: string }): AttestPlan {
  const provider = providerNamed(dataset, options.provider);
  const file = attestationFile(provider.id);
  const unread = dataset.unreadable.find((each) => each.provider === provider.id && each.file !== file);
  if (unread) throw new InputError(`${unread.file} cannot be attested: ${unread.cause}`, unread.cure);
  const date = now();
  const borders = [...sharedLines(outlinesOf(withBackdrop(dataset, date), date), provider)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([id, lines]): [string, readonly string[]] => {
      // A border that has not moved keeps its text, so that the diff shows which have.
      const earlier = provider.attestation?.borders.get(id);
      return [id, earlier && runsAsAttested(lines, earlier) ? earlier : lines.map(packLine)];
    });
  const text = jsonText({ date: formatInstant(date), borders: Object.fromEntries(borders) });
  return { provider: provider.id, file, neighbors: borders.map(([id]) => id), changes: new Map([[file, text]]) };
}

/** An attestation says nothing of the time before it, and one dated in the future says nothing at all. */
export function attestationAt({ attestation }: Provider, at: number): Attestation | undefined {
  return attestation && attestation.date <= Math.min(at, now()) ? attestation : undefined;
}
