// What the steward is told after an import.

import { groupBy, remember, unique } from "../../collections.js";
import type { Source } from "../../formats/gis/source.js";
import { count, grouped, list } from "../../words.js";
import { describeUnused } from "./read/field-names.js";

export class ImportNotes {
  /** A field's name for each value that was filled in. */
  readonly filled: string[] = [];
  /** Likewise for each value that was put into the profile's form. */
  readonly upgraded: string[] = [];
  /** The numbers of the features with no area. */
  readonly dropped = new Map<Source, Set<number>>();
  /** The files of the records that the source lacks. */
  readonly kept: string[] = [];
  /** Each provider that was found by its outline, with the name that the source has for it. */
  readonly takeovers: string[] = [];
  readonly problems: { layer: string; key: string; message: string }[] = [];
  private readonly notes: string[] = [];
  private readonly used = new Map<Source, Set<string | undefined>>();
  private readonly supplied = new Set<string>();

  add(...sentences: string[]): void {
    this.notes.push(...sentences);
  }

  /** Records that these fields of the source were read, and that the `targets` among the layer's fields have values. */
  use(source: Source, fields: readonly (string | undefined)[], targets: readonly string[] = []): void {
    for (const target of targets) this.supplied.add(target);
    const used = remember(this.used, source, () => new Set());
    for (const field of fields) used.add(field);
  }

  /** `created` are the new providers. With `severalLayers`, a flag that is suggested names its layer. */
  sentences(created: readonly string[], severalLayers: boolean): string[] {
    const { filled, upgraded, kept, takeovers } = this;
    const counted = (names: string[]): string =>
      list([...groupBy(names, String)].map(([name, all]) => `${name} (${grouped(all.length)})`));
    const say = (items: readonly unknown[], sentence: string): string[] => (items.length > 0 ? [sentence] : []);
    const problems = groupBy(this.problems, ({ layer, key }) => (severalLayers ? `${layer}.${key}` : key));
    return [
      ...say(
        created,
        `New ${created.length === 1 ? "provider" : "providers"}: ${list(created, 8)}. Check the name and domain, and name the stewards, in each provider.json.`,
      ),
      ...say(
        takeovers,
        `Found ${count(takeovers.length, "provider")} by outline, and not by name: ${list(takeovers, 3)}.`,
      ),
      ...unique(this.notes),
      ...[...this.dropped].map(
        ([{ name }, rows]) =>
          `Dropped ${count(rows.size, "feature")} with no area: number ${list([...rows].map(String), 20)} of ${name}.`,
      ),
      ...say(filled, `Filled in ${counted(filled)}.`),
      ...say(upgraded, `Put into the profile's form: ${counted(upgraded)}.`),
      ...this.unusedFields(),
      ...say(
        kept,
        `Kept ${count(kept.length, "record")} that the source does not have: ${list(kept, 3)}. To delete such records, add --replace.`,
      ),
      // What `check` will say of the attributes, while the flags that would fix it are at hand.
      ...[...problems].map(([key, all]) => {
        const example = unique(all.map(({ message }) => message)).length > 1 ? ", for one" : "";
        return `To do in ${count(all.length, "record")}${example}: ${all[0].message}. Import again with --map ${key}=FIELD or --set ${key}=VALUE.`;
      }),
    ];
  }

  /** Dates decide when a record is in force, so every field of them is named, however many others there are. */
  private unusedFields(): string[] {
    const unused = [...this.used].flatMap(([source, used]) =>
      source.fields.filter((name) => !used.has(name)).map((name) => describeUnused(source, name)),
    );
    const flag = (target: string, name: string): string =>
      /^\w+$/.test(name) ? `--map ${target}=${name}` : `--map "${target}=${name}"`;
    return [false, true].flatMap((dates) => {
      const fields = unused.filter(({ holdsDates }) => holdsDates === dates);
      const names = unique(fields.map(({ name }) => name));
      if (names.length === 0) return [];
      const likely = unique(
        fields.flatMap(({ name, target }) => (target && !this.supplied.has(target) ? flag(target, name) : [])),
      );
      const leftOut = dates ? `the dates in ${list(names)}` : `the fields ${list(names, 12)}`;
      return `Left out ${leftOut}. To use one: ${likely.length > 0 ? list(likely, Infinity, "or") : flag("Target", names[0])}`;
    });
  }
}
