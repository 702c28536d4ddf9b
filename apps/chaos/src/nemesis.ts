import { setTimeout as sleep } from 'node:timers/promises';
import { at } from '@iroha-ts/consensus/simulator';
import { waitFor } from '@iroha-ts/testing';
import { CATCH_UP_TIMEOUT_MS } from './consensus-state.js';
import { type Fault, FAULT_PLANS, type Stage } from './faults.js';
import type { Witness } from './witness.js';

const FAULTS_AT_ONCE = 2;
const RECOVERY_TIMEOUT_MS = 180_000;

/** Inflicts faults, two at a time, and requires the chain to move again after each. */
export class Nemesis {
  private readonly claimed = new Set<string>();
  /** Kinds are dealt from a shuffled deck, so that even a short run meets them all. */
  private deck: (typeof FAULT_PLANS)[number][] = [];
  private started = 0;
  private failed = false;

  constructor(
    private readonly stage: Stage,
    private readonly witness: Witness,
    private readonly log: (line: string) => void,
  ) {}

  async run(count: number, signal?: AbortSignal): Promise<void> {
    const lanes = Array.from({ length: FAULTS_AT_ONCE }, () =>
      this.runLane(count, signal).catch((error: unknown) => {
        this.failed = true;
        throw error;
      }),
    );
    // The other lane must mend its fault before anyone cleans up.
    await Promise.allSettled(lanes);
    await Promise.all(lanes);
  }

  private async runLane(count: number, signal?: AbortSignal): Promise<void> {
    while (this.started < count && !this.failed) {
      signal?.throwIfAborted();
      this.started += 1;
      const number = this.started;
      const fault = await this.draw();
      if (fault === undefined) return;
      this.log(`${number}/${count} at height ${this.witness.height}: ${fault.description}`);
      try {
        await this.requireRunning(fault);
        await fault.run();
      } finally {
        for (const claim of fault.claims) this.claimed.delete(claim);
      }
      const { height } = this.witness;
      await waitFor(() => this.witness.height > height + 1, `blocks after "${fault.description}"`, {
        timeoutMs: RECOVERY_TIMEOUT_MS,
      });
    }
  }

  /** Nothing restarts a process but the fault that killed it, so a crash is never hidden. */
  private async requireRunning({ claims }: Fault): Promise<void> {
    for (const { name, pid, log } of (await this.stage.network.status()).processes) {
      const isClaimed = claims.includes(name.split('/')[0] ?? name);
      if (isClaimed && pid === null) throw new Error(`${name} stopped by itself; see ${log}`);
    }
  }

  /** Waits until the next kind of fault can be inflicted, and takes its claims. */
  private async draw(): Promise<Fault | undefined> {
    const { random, network } = this.stage;
    if (this.deck.length === 0) this.deck = random.shuffle(FAULT_PLANS);
    const plan = at(this.deck.splice(0, 1), 0);
    const deadlineMs = Date.now() + CATCH_UP_TIMEOUT_MS;
    while (!this.failed) {
      const fault = plan(this.stage, random.int(0, network.description.peers.length - 1));
      if (!fault.claims.some((claim) => this.claimed.has(claim))) {
        for (const claim of fault.claims) this.claimed.add(claim);
        if ((await fault.isFair?.()) ?? true) return fault;
        for (const claim of fault.claims) this.claimed.delete(claim);
      }
      if (Date.now() > deadlineMs)
        throw new Error(`the network was never fit for "${fault.description}"`);
      await sleep(200);
    }
    return undefined;
  }
}
