/** The view numbers, which stay true until `release` is called. Releasing twice is harmless. */
export interface ViewHold {
  readonly current: number;
  readonly expected: number;
  readonly release: () => void;
}

/** `ok` says whether the number rose. Only then is the state held, until `release`. */
export interface ViewAdvance extends ViewHold {
  readonly ok: boolean;
}

const NOTHING_HELD = (): void => undefined;

/**
 * Rule V1: the current and the expected view of one height. Both start at 0 and only rise. Nothing
 * can block here, so a change asked for during a hold waits its turn, and reports to its callback
 * once every hold is released.
 */
export class ViewState {
  #current = 0;
  #expected = 0;
  #holds = 0;
  readonly #deferred: (() => void)[] = [];

  get current(): number {
    return this.#current;
  }

  get expected(): number {
    return this.#expected;
  }

  /** Defers every change of view until the hold is released. */
  holdView(): ViewHold {
    let held = true;
    this.#holds++;
    const release = (): void => {
      if (!held) return;
      held = false;
      this.#holds--;
      this.#runDeferred();
    };
    return { current: this.#current, expected: this.#expected, release };
  }

  /** Begins a view change. */
  advanceExpectedView(view: number, then: (advance: ViewAdvance) => void): void {
    this.#whenFree(() => {
      const ok = view > this.#expected;
      if (ok) this.#expected = view;
      then(this.#outcome(ok));
    });
  }

  /** Completes a view change. */
  advanceCurrentView(view: number, then: (advance: ViewAdvance) => void): void {
    this.#whenFree(() => {
      const ok = view > this.#current;
      if (ok) this.#current = view;
      then(this.#outcome(ok));
    });
  }

  #outcome(ok: boolean): ViewAdvance {
    if (ok) return { ok, ...this.holdView() };
    return { ok, current: this.#current, expected: this.#expected, release: NOTHING_HELD };
  }

  #whenFree(change: () => void): void {
    this.#deferred.push(change);
    this.#runDeferred();
  }

  #runDeferred(): void {
    while (this.#holds === 0 && this.#deferred.length > 0) this.#deferred.shift()?.();
  }
}
