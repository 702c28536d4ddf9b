import type { Duplex } from 'node:stream';
import type { V1Pod } from '@kubernetes/client-node';
import type { Replica, ReplicaExit, ReplicaSpec } from '../driver.js';
import { dial } from './canary.js';
import { ended, type PodState, stateOf } from './pod-state.js';

/** A pod of a dead node never goes, and nor does any while the API server is away. */
const GIVE_UP_MS = 30_000;

/** What the host wants of one pod, and what was last seen of it. The reconciler does the rest. */
export class PodReplica implements Replica {
  readonly exited: Promise<ReplicaExit>;
  state: PodState = { stage: 'pending', reason: 'Pending' };
  /** Until then, its absence from a listing means nothing. */
  isCreated = false;
  /** Set once it is to go. */
  graceMs: number | undefined;
  private settle!: (exit: ReplicaExit) => void;
  private readonly deadlines: NodeJS.Timeout[] = [];

  /** @param wake asks the reconciler to act now */
  constructor(
    readonly name: string,
    readonly spec: Pick<ReplicaSpec, 'port' | 'stopGraceMs' | 'output'>,
    private readonly wake: () => void,
  ) {
    this.exited = new Promise((resolve) => (this.settle = resolve));
  }

  async connect(signal: AbortSignal): Promise<Duplex> {
    // The address of a pod that has ended may be another's by now.
    if (this.state.stage !== 'running') throw new Error('its pod does not run');
    return dial({ host: this.state.ip, port: this.spec.port }, signal);
  }

  async stop(graceMs: number): Promise<void> {
    this.end('it was stopped', graceMs);
    await this.exited;
  }

  /** Has its pod deleted. The first cause is the one that is reported. */
  end(message: string, graceMs: number): void {
    if (this.state.stage !== 'ended') this.state = ended(message);
    if (graceMs >= (this.graceMs ?? Infinity)) return;
    this.graceMs = graceMs;
    this.deadlines.push(setTimeout(() => this.finish(), graceMs + GIVE_UP_MS).unref());
    this.wake();
  }

  observe(pod: V1Pod | undefined): void {
    if (this.state.stage !== 'ended') {
      this.state = pod ? stateOf(pod) : ended('its pod was deleted');
    }
    if (pod === undefined) this.finish();
    else if (this.state.stage === 'ended' && this.graceMs === undefined) {
      this.end(this.state.exit.message, this.spec.stopGraceMs);
    }
  }

  private finish(): void {
    for (const deadline of this.deadlines) clearTimeout(deadline);
    if (this.state.stage === 'ended') this.settle(this.state.exit);
  }
}
