import { DaPeerService } from '@iroha-ts/contracts';
import type { PublicKey } from '@iroha-ts/crypto';
import type { PlaneContext } from '@iroha-ts/planes';
import { errorMessage, type RpcClient } from '@iroha-ts/platform';

export type PeerRpc = RpcClient<typeof DaPeerService>;

export const PEER_CALL = { timeoutMs: 5000 };

export interface RingView {
  readonly self: PublicKey;
  /** Those among which shards are placed, in the agreed order. */
  readonly members: readonly PublicKey[];
  /** Every other peer that may hold shards, with those that are taken for lost. */
  readonly others: readonly PublicKey[];
}

/** The peers that run this plane, and which of them have stopped answering. */
export class Ring {
  private readonly silentSinceMs = new Map<PublicKey, number>();

  constructor(
    private readonly plane: Pick<PlaneContext, 'identity' | 'directory' | 'dial' | 'log'>,
    private readonly lostAfterMs: number,
  ) {}

  async view(): Promise<RingView> {
    const { peer: self } = await this.plane.identity();
    const listed = (await this.plane.directory.list())
      .filter(({ peer, address }) => address !== null || peer === self)
      .map(({ peer }) => peer);
    const isLost = (peer: PublicKey): boolean =>
      performance.now() - (this.silentSinceMs.get(peer) ?? Infinity) >= this.lostAfterMs;
    return {
      self,
      members: listed.filter((peer) => !isLost(peer)),
      others: listed.filter((peer) => peer !== self),
    };
  }

  /** Asks every other peer for a sign of life, and counts those that give none. */
  async survey(): Promise<number> {
    const { others } = await this.view();
    for (const peer of this.silentSinceMs.keys()) {
      if (!others.includes(peer)) this.silentSinceMs.delete(peer);
    }
    await Promise.all(
      others.map(async (peer) => {
        if (await this.ask(peer, (rpc) => rpc.ping({}, PEER_CALL))) this.silentSinceMs.delete(peer);
        else if (!this.silentSinceMs.has(peer)) this.silentSinceMs.set(peer, performance.now());
      }),
    );
    return this.silentSinceMs.size;
  }

  /** Undefined if the peer fails in any way. Nothing depends on a single one. */
  async ask<T>(peer: PublicKey, call: (rpc: PeerRpc) => Promise<T>): Promise<T | undefined> {
    try {
      return await call(await this.plane.dial(peer, DaPeerService));
    } catch (error) {
      this.plane.log.debug({ peer, cause: errorMessage(error) }, 'a DA peer failed');
      return undefined;
    }
  }
}
