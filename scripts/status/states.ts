// The map page uses these too, so nothing here needs Node.

/** Each state holds only if none before it does. */
export const BORDER_STATES = ["placeholder", "disputed", "matched", "agreed"] as const;
export type BorderState = (typeof BORDER_STATES)[number];

/**
 * Each state holds only if none before it does. `placeholder` is for a provider with any layer that still is one, and
 * for one with no record, error or attestation.
 */
export const PROVIDER_STATES = ["placeholder", "errors", "overdue", "unattested", "attested"] as const;
export type ProviderState = (typeof PROVIDER_STATES)[number];

/** In meters: sides that are apart for less than this have only rounded a corner differently. */
const OPEN_GAP = 100;

/** Whether a border's sides are apart, though no finding says so. */
export function hasOpenGap(border: { state: BorderState; findings: readonly string[]; apartM: number }): boolean {
  return border.state !== "placeholder" && border.findings.length === 0 && border.apartM > OPEN_GAP;
}
