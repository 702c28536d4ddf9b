import { Counter, Gauge, type Registry } from 'prom-client';

/** For the time of one call, query or write. */
export const TIME_BUCKETS_MS = [1, 2, 5, 10, 25, 50, 100, 250, 1000, 5000];

/** `rate()` misses the first count of a series that begins with it, and that may be the only one. */
export function startAtZero<Label extends string>(
  counter: Counter<Label>,
  label: Label,
  values: readonly string[],
): void {
  for (const value of values) counter.inc({ [label]: value } as Record<Label, string>, 0);
}

/** A series whose owner keeps the number anyway, so that it costs nothing between scrapes. */
export interface ScrapedSeries {
  readonly name: string;
  readonly help: string;
  /** With a label, `read` gives a number for each of its values. Undefined gives no sample. */
  readonly label?: string;
  readonly read: () => number | boolean | Readonly<Record<string, number>> | undefined;
}

export function addScrapedGauge(registry: Registry, series: ScrapedSeries): void {
  addScraped(registry, Gauge, series);
}

export function addScrapedCounter(registry: Registry, series: ScrapedSeries): void {
  addScraped(registry, Counter, series);
}

function addScraped(
  registry: Registry,
  Metric: typeof Counter | typeof Gauge,
  { name, help, label, read }: ScrapedSeries,
): void {
  const collect = (): void => {
    const value = read();
    metric.reset();
    if (value === undefined) metric.remove({});
    else if (typeof value !== 'object') metric.inc(Number(value));
    else for (const [key, each] of Object.entries(value)) metric.inc({ [label ?? '']: key }, each);
  };
  const labelNames = label === undefined ? [] : [label];
  const options = { name, help, labelNames, registers: [registry], collect };
  const metric: Counter | Gauge = new Metric(options);
}
