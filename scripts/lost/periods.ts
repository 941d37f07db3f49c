// Time is cut into periods in which no record starts or ends. All queries in one period share its indexes.

import type { Dataset } from "../repository/dataset.js";
import { Coverage } from "../routing/coverage.js";
import { Services } from "../routing/services.js";
import { inForce, periodsOf, type Span } from "../standards/time-span.js";

export interface Period {
  span: Span;
  coverage: Coverage;
  services: Services;
}

/** The indexes of a state take several megabytes for each period. */
export const MAX_PERIODS = 4;

export class Periods {
  private readonly spans: Span[];
  /** The one that was used last comes first. */
  private recent: Period[] = [];

  constructor(private readonly dataset: Dataset) {
    this.spans = periodsOf(
      dataset.records.map(({ span }) => span),
      -Infinity,
    );
  }

  at(instant: number): Period {
    const period = this.recent.find(({ span }) => inForce(span, instant)) ?? this.open(instant);
    if (period !== this.recent[0])
      this.recent = [period, ...this.recent.filter((other) => other !== period)].slice(0, MAX_PERIODS);
    return period;
  }

  private open(instant: number): Period {
    const coverage = new Coverage(this.dataset, instant);
    const span = this.spans.find((each) => inForce(each, instant)) as Span;
    return { span, coverage, services: new Services(coverage) };
  }
}
