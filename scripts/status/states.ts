// The map page uses these too, so nothing here needs Node.

/** Each state holds only if none before it does. */
export const BORDER_STATES = ["placeholder", "disputed", "matched", "agreed"] as const;
export type BorderState = (typeof BORDER_STATES)[number];

/** Each state holds only if none before it does. `placeholder` is for a provider with any layer that still is one. */
export const PROVIDER_STATES = ["placeholder", "errors", "overdue", "unattested", "attested"] as const;
export type ProviderState = (typeof PROVIDER_STATES)[number];
