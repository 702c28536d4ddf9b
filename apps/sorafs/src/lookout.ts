// Scheduled challenges are hours apart. Between them providers ping one another, off the chain,
// and challenge one that has gone silent. Only the ledger then decides that it is lost.
import { tables } from '@iroha-ts/ledger';
import type { Provider } from '@iroha-ts/model';
import type { Registry } from './registry.js';
import type { Sources } from './sources.js';

/** Each watches this many of the holders that follow it by id, so the pings grow only linearly. */
const WATCHED = 3;
/** A provider that answers the ledger but not this peer is asked again after this many waits. */
const PATIENCE = 10;

export class Lookout {
  /** When each silent provider is to be challenged. */
  private dueAtMs = new Map<string, number>();

  constructor(
    private readonly registry: Registry,
    private readonly sources: Sources,
    private readonly unreachableAfterMs: number,
  ) {}

  async look(): Promise<void> {
    const { id } = await this.registry.self();
    const providers = await this.registry.providers();
    if (!providers.some((it) => it.id === id && it.status === 'Active')) return;
    const holders = providers.filter((it) => it.status !== 'Lost' && it.used_bytes > 0);
    const ring = [...holders.filter((it) => it.id > id), ...holders.filter((it) => it.id < id)];
    const next = new Map<string, number>();
    await Promise.all(
      ring.slice(0, WATCHED).map(async (provider) => {
        if (await this.sources.answers(provider.peer)) return;
        const dueMs = this.dueAtMs.get(provider.id) ?? Date.now() + this.unreachableAfterMs;
        const isAsked = Date.now() >= dueMs && (await this.challenge(provider));
        next.set(provider.id, isAsked ? Date.now() + PATIENCE * this.unreachableAfterMs : dueMs);
      }),
    );
    this.dueAtMs = next;
  }

  /** False if there was nothing to challenge yet. */
  private async challenge({ id: provider_id }: Provider): Promise<boolean> {
    const { ledger } = this.registry;
    for await (const [, order] of ledger.find(tables.orders, 'holder', provider_id)) {
      if (order.open_challenge !== null) return false;
      if (order.status !== 'Stored') continue;
      const value = { digest: order.digest, provider_id, samples: 1, reason: 'unreachable' };
      return this.registry.submit({ kind: 'ChallengeProvider', value });
    }
    return false;
  }
}
