import { setTimeout as sleep } from 'node:timers/promises';
import type { BlockReply } from '@iroha-ts/client';
import type { TestNetwork } from '@iroha-ts/testing';

const POLL_MS = 250;

export function fingerprint({ hash, state_root }: BlockReply): string {
  return `block ${hash} with root ${state_root}`;
}

/** Notes the blocks that peers show while faults go on, so that one which later changes is caught. */
export class Witness {
  /** Everything that any peer has shown at each height. */
  readonly shown = new Map<number, Set<string>>();
  height = 0;

  constructor(private readonly network: TestNetwork) {}

  async run(signal: AbortSignal): Promise<void> {
    await Promise.all(this.network.description.peers.map((_, peer) => this.watch(peer, signal)));
  }

  private async watch(peer: number, signal: AbortSignal): Promise<void> {
    const client = this.network.client(peer, { requestTimeoutMs: 2000 });
    while (!signal.aborted) {
      await sleep(POLL_MS);
      // A peer that is down shows nothing.
      const block = await client
        .status()
        .then(({ blocks }) => client.block(blocks))
        .catch(() => undefined);
      if (block === undefined) continue;
      this.shown.set(
        block.height,
        (this.shown.get(block.height) ?? new Set<string>()).add(fingerprint(block)),
      );
      this.height = Math.max(this.height, block.height);
    }
  }
}
