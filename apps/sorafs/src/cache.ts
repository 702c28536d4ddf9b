interface Kept<Value> {
  readonly value: Value;
  readonly weight: number;
}

/** Keeps the values last used, up to a total weight. One load serves all who ask meanwhile. */
export class Cache<Value> {
  private readonly kept = new Map<string, Kept<Value>>();
  private readonly loading = new Map<string, Promise<Value | undefined>>();
  private weight = 0;

  constructor(
    private readonly maxWeight: number,
    private readonly weigh: (value: Value) => number,
  ) {}

  async get<Loaded extends Value | undefined>(
    key: string,
    load: () => Promise<Loaded>,
  ): Promise<Value | Loaded> {
    const known = this.kept.get(key);
    if (known !== undefined) {
      this.set(key, known);
      return known.value;
    }
    const pending = this.loading.get(key);
    if (pending) return pending as Promise<Loaded>;
    const loading = load();
    this.loading.set(key, loading);
    try {
      const value = await loading;
      if (value !== undefined && this.loading.get(key) === loading) {
        this.set(key, { value, weight: this.weigh(value) });
      }
      return value;
    } finally {
      if (this.loading.get(key) === loading) this.loading.delete(key);
    }
  }

  /** A load in progress is not kept either. */
  delete(key: string): void {
    this.weight -= this.kept.get(key)?.weight ?? 0;
    this.kept.delete(key);
    this.loading.delete(key);
  }

  private set(key: string, entry: Kept<Value>): void {
    this.delete(key);
    this.kept.set(key, entry);
    this.weight += entry.weight;
    for (const oldest of this.kept.keys()) {
      if (this.weight <= this.maxWeight || oldest === key) return;
      this.delete(oldest);
    }
  }
}
