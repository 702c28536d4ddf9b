const WINDOW = '$__rate_interval';

/** A series of the network and the peers that the viewer has chosen. */
export function series(name: string, ...matchers: string[]): string {
  return `${name}{${['network="$network"', 'peer=~"$peer"', ...matchers].join(',')}}`;
}

/** Matches the named components, such as `torii`, `reader` or `sorafs`. */
export function from(...components: string[]): string {
  return `component=~"${components.join('|')}"`;
}

export function rate(selector: string, window = WINDOW): string {
  return `rate(${selector}[${window}])`;
}

/** For work that each process does its own share of. */
export function sumBy(labels: string, query: string): string {
  return `sum by (${labels}) (${query})`;
}

/** For a value that several replicas repeat. */
export function maxBy(labels: string, query: string): string {
  return `max by (${labels}) (${query})`;
}

/**
 * The rate of a counter of the chain, which every replica of every peer repeats. It is the median
 * peer's, since one that catches up runs faster than the chain and one that is stuck does not run.
 */
export function chainRate(selector: string, window = WINDOW): string {
  return `quantile(0.5, ${maxBy('peer', rate(selector, window))})`;
}

export interface QuantileOptions {
  readonly by?: string;
  readonly matchers?: readonly string[];
  readonly window?: string;
}

export function quantile(
  share: number,
  histogram: string,
  { by, matchers = [], window }: QuantileOptions = {},
): string {
  const buckets = rate(series(`${histogram}_bucket`, ...matchers), window);
  return `histogram_quantile(${share}, ${sumBy(by ? `le, ${by}` : 'le', buckets)})`;
}

/** The rate of the part of a counter that `matcher` picks, and zero where that has never counted. */
export function failures(by: string, name: string, matcher: string, ...matchers: string[]): string {
  const all = sumBy(by, rate(series(name, ...matchers)));
  return `${sumBy(by, rate(series(name, ...matchers, matcher)))} or 0 * ${all}`;
}
