// Reads from other providers, and trusts none of them.
import { CodedError, concatBytes } from '@iroha-ts/codec';
import { SorafsPeerService } from '@iroha-ts/contracts';
import type { PublicKey } from '@iroha-ts/crypto';
import type { Pin } from '@iroha-ts/model';
import type { PlaneContext } from '@iroha-ts/planes';
import { errorMessage, type RpcClient } from '@iroha-ts/platform';
import {
  checkChunk,
  checkPlan,
  type Chunk,
  decodeManifest,
  type Plan,
  PlanFrame,
} from '@iroha-ts/sorafs';
import type { SorafsMetrics } from './metrics.js';
import { refusal } from './refusals.js';
import type { LivePins, Registry } from './registry.js';

export const PLAN_PART_BYTES = 2 * 2 ** 20;
/** The largest plan has about 15 MiB. */
const MAX_PLAN_PARTS = 12;
const CALL_TIMEOUT_MS = 5000;
/** One that stayed just within the timeout would otherwise make this provider miss its orders. */
const SLOW_MS = 1000;
/** For so long, a provider that failed or was slow is asked last. */
const SHUN_MS = 30_000;
/** How many providers are asked on the off chance, when no copy is proven. */
const MAX_GUESSES = 8;

type PeerRpc = RpcClient<typeof SorafsPeerService>;

export class Sources {
  private readonly failedAtMs = new Map<PublicKey, number>();

  constructor(
    private readonly plane: PlaneContext,
    private readonly registry: Registry,
    private readonly metrics: SorafsMetrics,
  ) {}

  /** The other peers that should have the manifest's content. */
  async peersFor(pins: LivePins): Promise<PublicKey[]> {
    const { id } = await this.registry.self();
    const others = (await this.registry.providers()).filter((it) => it.id !== id);
    const holders = others.filter((it) => pins.some((pin) => pin.replicas.includes(it.id)));
    if (holders.length > 0) return holders.map(({ peer }) => peer);
    // A provider whose copy has one bad chunk is no replica, and still has all the others.
    if (!pins.some(({ status }) => status === 'Active')) return [];
    const wasHolder = (provider: string): number =>
      Number(pins.some((pin) => pin.passed_over.includes(provider)));
    return others
      .sort((a, b) => wasHolder(b.id) - wasHolder(a.id) || b.used_bytes - a.used_bytes)
      .slice(0, MAX_GUESSES)
      .map(({ peer }) => peer);
  }

  plan({ digest, manifest }: Pin, peers: readonly PublicKey[]): Promise<Plan> {
    return this.askAny(peers, 0, `the plan of manifest ${digest}`, async (rpc) => {
      const parts: Uint8Array[] = [];
      while (parts.length < MAX_PLAN_PARTS) {
        const { data } = await rpc.readPlanPart({ digest, part: parts.length }, this.call);
        parts.push(data);
        if (data.length !== PLAN_PART_BYTES) break;
      }
      const plan = PlanFrame.decode(concatBytes(...parts));
      checkPlan(decodeManifest(manifest), plan);
      return plan;
    });
  }

  chunk(digest: string, chunk: Chunk, peers: readonly PublicKey[]): Promise<Uint8Array> {
    const spread = Number.parseInt(chunk.digest.slice(0, 4), 16);
    return this.askAny(peers, spread, `chunk ${chunk.digest}`, async (rpc) => {
      const name = { digest, chunkDigest: chunk.digest, token: '' };
      const { data } = await rpc.readChunk(name, this.call);
      try {
        checkChunk(chunk, data);
      } catch (error) {
        this.metrics.badChunk('remote');
        throw error;
      }
      return data;
    });
  }

  async answers(peer: PublicKey): Promise<boolean> {
    try {
      await (await this.plane.dial(peer, SorafsPeerService)).ping({}, this.call);
      return true;
    } catch (error) {
      if (error instanceof CodedError) return false;
      throw error;
    }
  }

  private get call(): { timeoutMs: number; signal: AbortSignal } {
    return { timeoutMs: CALL_TIMEOUT_MS, signal: this.plane.signal };
  }

  /** Asks each in turn, from the one that `spread` picks, until one gives a good answer. */
  private async askAny<T>(
    peers: readonly PublicKey[],
    spread: number,
    what: string,
    ask: (rpc: PeerRpc) => Promise<T>,
  ): Promise<T> {
    for (const [peer, atMs] of this.failedAtMs) {
      if (Date.now() - atMs > SHUN_MS) this.failedAtMs.delete(peer);
    }
    const first = spread % Math.max(1, peers.length);
    const shunned = (peer: PublicKey): number => this.failedAtMs.get(peer) ?? 0;
    const inTurn = [...peers.slice(first), ...peers.slice(0, first)];
    for (const peer of inTurn.sort((a, b) => shunned(a) - shunned(b))) {
      try {
        const startMs = Date.now();
        const answer = await ask(await this.plane.dial(peer, SorafsPeerService));
        if (Date.now() - startMs > SLOW_MS) this.failedAtMs.set(peer, Date.now());
        return answer;
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
        this.failedAtMs.set(peer, Date.now());
        this.plane.log.debug({ peer, what, cause: errorMessage(error) }, 'a provider failed');
      }
    }
    throw refusal('content_unavailable', `no provider gave a good copy of ${what}`, 1000);
  }
}
