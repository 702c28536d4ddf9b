/** Has work on the same key take turns. All of a call's keys are claimed at once, so none deadlock. */
export class KeyLocks {
  private readonly last = new Map<string, Promise<unknown>>();

  async with<T>(keys: readonly string[], work: () => Promise<T>): Promise<T> {
    const result = Promise.all(keys.flatMap((key) => this.last.get(key) ?? [])).then(work);
    const settled = result.catch(() => undefined);
    for (const key of keys) this.last.set(key, settled);
    await settled;
    for (const key of keys) if (this.last.get(key) === settled) this.last.delete(key);
    return result;
  }
}
