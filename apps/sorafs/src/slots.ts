import { refusal } from './refusals.js';

/** Bounds how many of one kind of call run at once. One more is refused, and does not wait. */
export class Slots {
  taken = 0;

  constructor(
    private readonly limit: number,
    private readonly what: string,
  ) {}

  /** Gives the function that frees the slot. */
  take(): () => void {
    if (this.taken >= this.limit) {
      const message = `${this.limit} ${this.what} are in progress; try again shortly`;
      throw refusal('too_many_requests', message, 1000);
    }
    this.taken++;
    return () => {
      this.taken--;
    };
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    const free = this.take();
    try {
      return await work();
    } finally {
      free();
    }
  }
}
