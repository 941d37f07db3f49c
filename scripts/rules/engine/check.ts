import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { remember } from "../../collections.js";
import { type Position, toGeoJson } from "../../geometry/shape.js";
import { type Dataset, providerNamed } from "../../repository/dataset.js";
import { lineOfKey, vertexLines } from "../../repository/files/line-numbers.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import type { Tree } from "../../repository/tree.js";
import { formatInstant, now } from "../../standards/dates.js";
import type { Finding, Report, Summary } from "./finding.js";
import { RULES } from "./registry.js";
import { type RuleResult, runRules } from "./run-rules.js";

export interface CheckOptions {
  /** The rules hold from this instant on, in milliseconds since 1970. The default is now. */
  at?: number;
  /** The data before a change. Findings that are no worse than there are `existing`. */
  base?: Dataset;
  /** Report only the findings in which this provider has a part. */
  provider?: string;
}

/** Runs every rule on a dataset. */
export async function check(dataset: Dataset, options: CheckOptions = {}): Promise<Report> {
  const at = options.at ?? now();
  const only = options.provider === undefined ? undefined : providerNamed(dataset, options.provider);
  const { results, underTolerance } = await runRules(RULES, dataset, at, options.base);
  const shown = results.filter(({ providers, unfinished }) => !only || unfinished || providers.includes(only.id));
  const records = withBackdrop(dataset, at).records.filter(({ provider }) => !only || provider === only);
  const size = {
    features: records.length,
    providers: only ? 1 : dataset.providers.size,
    underTolerance: only ? 0 : underTolerance,
    ...placeholdersIn({ records, extent: only ? undefined : dataset.extent }, at),
  };
  return reportOf(shown, size, findingMaker(dataset.tree, at));
}

export function placeholdersIn(
  { records, extent }: Pick<Dataset, "records" | "extent">,
  at: number,
): Pick<Summary, "placeholders" | "placeholderExtent"> {
  const placeholders = records.filter((record) => isPlaceholder(record) && record.span.until > at).length;
  return {
    ...(placeholders > 0 && { placeholders }),
    ...(extent && isPlaceholder(extent) && { placeholderExtent: true }),
  };
}

/** Puts findings in order and counts them. */
export function reportOf(
  results: readonly RuleResult[],
  size: Pick<Summary, "features" | "providers" | "underTolerance" | "placeholders" | "placeholderExtent">,
  toFinding: (result: RuleResult) => Finding,
): Report {
  const having = (status: string, severity?: string): RuleResult[] =>
    results.filter((each) => each.status === status && (!severity || each.severity === severity));
  const ordered = ["new", "existing", "excepted"].flatMap((status) => [
    ...having(status, "error"),
    ...having(status, "warning"),
  ]);
  return {
    summary: {
      errors: having("new", "error").length,
      warnings: having("new", "warning").length,
      existing: having("existing").length,
      excepted: having("excepted").length,
      ...size,
      unfinished: results.filter(({ unfinished }) => unfinished).length,
    },
    findings: ordered.map(toFinding),
  };
}

function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

export function findingMaker(tree: Tree, at: number): (result: RuleResult) => Finding {
  const vertices = new Map<string, (place: Position) => number>();
  const lineOf = ({ files: [file], line, field, point }: RuleResult): number | undefined => {
    if (file === undefined || line !== undefined) return line;
    if (field) return lineOfKey(tree.read(file), field, "properties");
    return point ? remember(vertices, file, () => vertexLines(tree.read(file)))(point) : 1;
  };
  return (result) => {
    const {
      id,
      rule,
      severity,
      status,
      layer,
      providers,
      files,
      field,
      message,
      help,
      point,
      areaM2,
      widthM,
      span,
      shape,
    } = result;
    const finding: Finding = {
      id,
      rule,
      severity,
      status,
      layer,
      providers,
      files,
      line: lineOf(result),
      field,
      message,
      help,
      point: point && [round(point[0], 9), round(point[1], 9)],
      areaM2: areaM2 && round(areaM2, areaM2 < 0.01 ? 8 : 4),
      widthM: widthM && round(widthM, 4),
      from: span && span.from > at ? formatInstant(span.from) : undefined,
      until: span && span.until < Infinity ? formatInstant(span.until) : undefined,
      geometry: shape && toGeoJson(shape),
    };
    for (const key of Object.keys(finding) as (keyof Finding)[]) if (finding[key] === undefined) delete finding[key];
    return finding;
  };
}
