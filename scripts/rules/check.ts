import { createHash } from "node:crypto";
import { compareText, remember, unique } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import { canonicalOrder } from "../geometry/canonical.js";
import { type Position, toGeoJson } from "../geometry/shape.js";
import type { Dataset } from "../repository/dataset.js";
import { lineOfKey, vertexLines } from "../repository/lines.js";
import type { Tree } from "../repository/tree.js";
import { formatInstant, now } from "../standards/dates.js";
import type { Finding, Report, Severity } from "./finding.js";
import { RULES } from "./registry.js";
import type { Context, Observation, Rule } from "./rule.js";
import { Survey } from "./survey.js";

export interface CheckOptions {
  /** The rules hold from this instant on, in milliseconds since 1970. The default is now. */
  at?: number;
}

/** Runs every rule on a dataset. */
export function check(dataset: Dataset, options: CheckOptions = {}): Promise<Report> {
  return runRules(RULES, dataset, options.at ?? now());
}

export async function runRules(rules: readonly Rule[], dataset: Dataset, at: number): Promise<Report> {
  const context: Context = { dataset, at, survey: new Survey(dataset, at) };
  const toFinding = findingMaker(dataset.tree, at);
  const perRule: Finding[][] = [];
  let unfinished = 0;
  for (const rule of rules) {
    if (rule.byProfile && !dataset.config.profile.rules?.includes(rule.name)) continue;
    try {
      const observations = (await rule.check(context)).sort(largestFirst);
      perRule.push(observations.map((observation) => toFinding(rule.name, rule.severity, observation)));
    } catch (error) {
      if (error instanceof InputError) throw error;
      unfinished++;
      perRule.push([toFinding(rule.name, "error", failure(rule, error))]);
    }
  }
  const [errors, warnings] = ["error", "warning"].map((level) =>
    perRule.flat().filter(({ severity }) => severity === level),
  );
  return {
    summary: {
      errors: errors.length,
      warnings: warnings.length,
      features: dataset.records.length,
      providers: dataset.providers.size,
      underTolerance: context.survey.underTolerance,
      unfinished,
    },
    findings: [...errors, ...warnings],
  };
}

function failure(rule: Rule, error: unknown): Observation {
  return {
    identity: ["unfinished"],
    providers: [],
    files: [],
    message: `the ${rule.name} rule could not finish: ${causeOf(error)}`,
    help: "What it would have found is unknown, so the check cannot pass. Please report this, with the data, to the maintainers of ng911-boundaries.",
  };
}

function largestFirst(a: Observation, b: Observation): number {
  return (
    round(b.areaM2 ?? 0, 4) - round(a.areaM2 ?? 0, 4) ||
    compareText(a.files[0] ?? "", b.files[0] ?? "") ||
    compareText(String(a.identity), String(b.identity))
  );
}

function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

function findingMaker(tree: Tree, at: number): (rule: string, severity: Severity, observation: Observation) => Finding {
  const uses = new Map<string, number>();
  const vertices = new Map<string, (place: Position) => number>();

  const idOf = (rule: string, identity: unknown[]): string => {
    // Faults can be alike in all but their dates, or be told apart only by a duplicate NGUID.
    const key = JSON.stringify([rule, identity]);
    const earlier = uses.get(key) ?? 0;
    uses.set(key, earlier + 1);
    return `${rule}-${createHash("sha256").update(`${key}${earlier}`).digest("hex").slice(0, 10)}`;
  };
  const lineOf = ({ files: [file], line, field, point }: Observation): number | undefined => {
    if (file === undefined || line !== undefined) return line;
    if (field) return lineOfKey(tree.read(file), field, "properties");
    return point ? remember(vertices, file, () => vertexLines(tree.read(file)))(point) : 1;
  };

  return (rule, severity, observation) => {
    const { identity, layer, providers, files, field, message, help, point, areaM2, widthM, span, shape } = observation;
    const finding: Finding = {
      id: idOf(rule, identity),
      rule,
      severity,
      status: "new",
      layer,
      providers: unique(providers).sort(),
      files: unique(files),
      line: lineOf(observation),
      field,
      message,
      help,
      point: point && [round(point[0], 9), round(point[1], 9)],
      areaM2: areaM2 && round(areaM2, areaM2 < 0.01 ? 8 : 4),
      widthM: widthM && round(widthM, 4),
      from: span && span.from > at ? formatInstant(span.from) : undefined,
      until: span && span.until < Infinity ? formatInstant(span.until) : undefined,
      geometry: shape && toGeoJson(canonicalOrder(shape)),
    };
    for (const key of Object.keys(finding) as (keyof Finding)[]) if (finding[key] === undefined) delete finding[key];
    return finding;
  };
}
