// What a standard asks of a field's values, short of making any other invalid.

/** The patterns are regular expressions that ignore letter case. `{state}` stands for the config's postal code. */
export interface Convention {
  /** Finishes the sentence "It should be…". */
  description: string;
  match?: string;
  avoid?: string;
}

/** Throws if a pattern is not a regular expression. */
export function conventionTest({ match, avoid }: Convention, state: string): (value: string) => boolean {
  const [wanted, unwanted] = [match, avoid].map((pattern) =>
    pattern ? new RegExp(pattern.replaceAll("{state}", state), "i") : undefined,
  );
  return (value) => (wanted?.test(value) ?? true) && !unwanted?.test(value);
}
