/** Keeps the values last used, up to a total weight. One load serves all who ask meanwhile. */
export class Cache<Value> {
  private readonly kept = new Map<string, Value>();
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
      return known;
    }
    const pending = this.loading.get(key);
    if (pending) return pending as Promise<Loaded>;
    const loading = load();
    this.loading.set(key, loading);
    try {
      const value = await loading;
      if (value !== undefined && this.loading.get(key) === loading) this.set(key, value);
      return value;
    } finally {
      if (this.loading.get(key) === loading) this.loading.delete(key);
    }
  }

  /** A load in progress is not kept either. */
  delete(key: string): void {
    const value = this.kept.get(key);
    if (value !== undefined) this.weight -= this.weigh(value);
    this.kept.delete(key);
    this.loading.delete(key);
  }

  private set(key: string, value: Value): void {
    this.delete(key);
    this.kept.set(key, value);
    this.weight += this.weigh(value);
    for (const oldest of this.kept.keys()) {
      if (this.weight <= this.maxWeight || oldest === key) return;
      this.delete(oldest);
    }
  }
}
