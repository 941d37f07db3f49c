import { InputError } from "../../errors.js";
import { quote } from "../../words.js";
import type { FieldDisplay } from "./raw-layer.js";

/** A file with named fields. */
export interface Fields {
  path: string;
  fields: string[];
  display?: ReadonlyMap<string, FieldDisplay>;
}

/** A name as it compares: "PSAP ID", "psap_id" and "PsapId" are one. */
export function fieldKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}#]/gu, "");
}

/** The fields that have one of the names, in the order of the names, and then those that have one as an alias. */
export function findFields(source: Fields, names: readonly string[]): string[] {
  const { fields } = source;
  const exactFirst = (name: string): string[] => [
    ...fields.filter((field) => field === name),
    ...fields.filter((field) => fieldKey(field) === fieldKey(name)),
  ];
  return [...new Set([...names.flatMap(exactFirst), ...names.flatMap((name) => withAlias(source, name))])];
}

function withAlias({ fields, display }: Fields, name: string): string[] {
  return fields.filter((field) => {
    const alias = display?.get(field)?.alias;
    return !!alias && fieldKey(alias) === fieldKey(name);
  });
}

/** What the GIS shows for a row's coded value. Undefined if the value is not coded. */
export function descriptionOf({ display }: Fields, field: string, row: Record<string, unknown>): string | undefined {
  return display?.get(field)?.describe?.(row)?.trim() || undefined;
}

export function findField(source: Fields, names: readonly string[]): string | undefined {
  return findFields(source, names)[0];
}

/** The source's own spelling of a field, which the user named with `flag`. A shapefile cuts names to 10 characters. */
export function fieldNamed(source: Fields, name: string, flag: string): string {
  const field = findField(source, [name]) ?? findField(source, [name.slice(0, 10)]);
  const aliased = withAlias(source, name);
  if (field && fieldKey(field) !== fieldKey(name) && aliased.length > 1)
    throw new InputError(
      `${source.path} has several fields with the alias ${quote(name)}`,
      `Give ${flag} the name of one: ${aliased.join(", ")}.`,
    );
  if (field) return field;
  const labels = source.fields.map((each) => {
    const alias = source.display?.get(each)?.alias;
    return alias && fieldKey(alias) !== fieldKey(each) ? `${each} (${alias})` : each;
  });
  throw new InputError(
    `${source.path} has no field ${quote(name)} for ${flag}`,
    source.fields.length > 0 ? `Its fields are: ${labels.join(", ")}.` : "It has no fields at all.",
  );
}
