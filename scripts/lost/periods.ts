// Time is cut into periods in which no record starts or ends. All queries in one period share its indexes.

import { type Geocoder, type GeocoderOptions, geocoderOf, openGeocoderLayers } from "../civic/geocode/geocoder.js";
import { spanReader } from "../civic/read/layer.js";
import type { Dataset } from "../repository/dataset.js";
import { Coverage } from "../routing/coverage.js";
import { Services } from "../routing/services.js";
import { inForce, periodsOf, type Span } from "../standards/time-span.js";

export interface BoundaryPeriod {
  span: Span;
  coverage: Coverage;
  services: Services;
}

export interface AddressPeriod {
  span: Span;
  geocoder: Geocoder;
}

export interface Periods<Period> {
  at(instant: number): Period;
}

/** Each has indexes of its own, which for a state take many megabytes. */
export const MAX_PERIODS = 4;

export function boundaryPeriods(dataset: Dataset): Periods<BoundaryPeriod> {
  const spans = periodsOf(
    dataset.records.map(({ span }) => span),
    -Infinity,
  );
  return new RecentPeriods(spans, (span, instant) => {
    const coverage = new Coverage(dataset, instant);
    return { span, coverage, services: new Services(coverage) };
  });
}

/** Reads the files, and indexes the first period, which has `options.at` and all earlier time. */
export async function openAddressPeriods(options: GeocoderOptions): Promise<Periods<AddressPeriod>> {
  const layers = await openGeocoderLayers(options);
  const spans = periodsOf(
    layers.flatMap(({ columns, rows }) => rows.map(spanReader(columns, options.timeZone))),
    options.at,
  );
  const first = { span: { ...spans[0], from: -Infinity }, geocoder: geocoderOf(layers, options) };
  // With no change to come, the files' rows need not be kept.
  if (spans.length === 1) layers.length = 0;
  return new RecentPeriods(spans.with(0, first.span), (span, at) =>
    span === first.span ? first : { span, geocoder: geocoderOf(layers, { ...options, at, onNote: undefined }) },
  );
}

class RecentPeriods<Period extends { span: Span }> implements Periods<Period> {
  /** The one that was used last comes first. */
  private recent: Period[] = [];

  /** `spans` must cover all time. */
  constructor(
    private readonly spans: Span[],
    private readonly open: (span: Span, instant: number) => Period,
  ) {}

  at(instant: number): Period {
    const period =
      this.recent.find(({ span }) => inForce(span, instant)) ??
      this.open(this.spans.find((span) => inForce(span, instant)) as Span, instant);
    if (period !== this.recent[0])
      this.recent = [period, ...this.recent.filter((other) => other !== period)].slice(0, MAX_PERIODS);
    return period;
  }
}
