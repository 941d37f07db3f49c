// What the config has to say in a release's metadata.

export interface MetadataText {
  summary?: string;
  description?: string;
  credits?: string;
  useLimits?: string;
  scaleRange?: { min: number; max: number };
}

/** Whom to ask about a release. */
export interface MetadataContact {
  organization: string;
  person?: string;
  address?: string;
  city?: string;
  state?: string;
  postalCode?: string;
  phone?: string;
  email?: string;
}

export interface MetadataSettings extends MetadataText {
  contact?: MetadataContact;
  layers?: Record<string, MetadataText>;
}

/** The text for one layer: its own, or else the common one. Blank text counts as unset. */
export function metadataTextOf({ layers, contact: _, ...common }: MetadataSettings = {}, layer: string): MetadataText {
  return { ...withoutBlanks(common), ...withoutBlanks(layers?.[layer] ?? {}) };
}

export function withoutBlanks<T extends object>(values: T): Partial<T> {
  const isBlank = (value: unknown): boolean => value === undefined || /^[\s\p{C}]*$/u.test(String(value));
  return Object.fromEntries(Object.entries(values).filter(([, value]) => !isBlank(value))) as Partial<T>;
}
