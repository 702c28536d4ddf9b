/** PromQL by the legend of its lines, such as `{{peer}}`. */
export type Queries = Readonly<Record<string, string>>;

/** Grafana's names. `ops` is a count per second. */
export type Unit = 'none' | 'short' | 'ms' | 's' | 'ops' | 'bytes' | 'Bps' | 'percentunit';

export interface Chart {
  readonly title: string;
  readonly description?: string;
  readonly unit: Unit;
  readonly queries: Queries;
}

/** One present value. */
export interface Figure {
  readonly title: string;
  readonly description?: string;
  readonly unit: Unit;
  readonly query: string;
  /** Its colour from each value upwards, lowest first. A text is shown in place of that value. */
  readonly levels?: readonly { from: number; color: string; text?: string }[];
}

export interface Board {
  /** The file's name and the end of the dashboard's uid, so links depend on it. */
  readonly name: string;
  readonly title: string;
  /** Numbers that the viewer may type in. */
  readonly inputs?: readonly { name: string; label: string; value: number }[];
  readonly figures?: readonly Figure[];
  /** Rows of charts, by their titles. */
  readonly rows: Readonly<Record<string, readonly Chart[]>>;
}
