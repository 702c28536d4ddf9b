import type { PublicKey } from '@iroha-ts/crypto';
import { BlockCommitFrame, type ChainContext, GENESIS_HEIGHT } from '@iroha-ts/model';
import { RpcError, type ServiceContext, sleep } from '@iroha-ts/platform';
import type { ChainServices } from '../chain/chain-services.js';
import type { PeerHeights } from '../chain/peer-heights.js';
import type { Links } from '../network/links.js';
import { PeerFault } from '../network/peer-fault.js';
import { Requests } from '../network/requests.js';
import { type DownloadModules, SnapshotDownload } from './snapshot-download.js';
import type { SnapshotAnswer } from './snapshot-message.js';
import { type Exchange, SnapshotSource, SourceUnavailable } from './snapshot-source.js';

export interface SnapshotModules {
  readonly context: ServiceContext;
  readonly links: Links;
  readonly heights: PeerHeights;
  readonly services: ChainServices;
  /** The other peers in `trusted_peers`. */
  readonly trusted: readonly PublicKey[];
  readonly maxStateBytes: number;
}

interface Failure {
  readonly atMs: number;
  readonly pauseMs: number;
  readonly reason: string;
}

const POLL_MS = 100;
const FIRST_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 60_000;

/** Takes a peer from genesis to a snapshot, trying one source after another for as long as it takes. */
export class SnapshotStart {
  private readonly requests: Requests<number, SnapshotAnswer>;
  private readonly failures = new Map<PublicKey, Failure>();
  private lastId = 0;
  private problem: string | undefined;

  constructor(private readonly modules: SnapshotModules) {
    const { context, links } = modules;
    this.requests = new Requests(links, context.signal);
    links.on('SnapshotAnswer', (from, { id, answer }) => this.requests.answer(from, id, answer));
    context.readiness.add('snapshot', () => this.problem);
  }

  /** Resolves once Kura is past genesis, or the network turns out not to be. */
  async run(atGenesis: ChainContext): Promise<void> {
    const { context, services } = this.modules;
    const [stored] = await services.blocks(GENESIS_HEIGHT, { maxCount: 1, maxBytes: 0 }, 'report');
    if (!stored) throw new Error('Kura has lost the genesis block');
    const genesis = { commit: BlockCommitFrame.decode(stored.commit), context: atGenesis };
    for (;;) {
      context.signal.throwIfAborted();
      const source = this.pickSource();
      if (source !== undefined && (await this.download(source, genesis))) break;
      if (this.isNetworkAtGenesis()) {
        context.log.info('most trusted peers are at genesis, so no snapshot is needed');
        break;
      }
      this.problem = this.whyWaiting();
      await sleep(POLL_MS, context.signal);
    }
    this.problem = undefined;
  }

  /** The holder that failed longest ago, so every other is tried before a liar is again. */
  private pickSource(): PublicKey | undefined {
    const failedAtMs = (key: PublicKey): number => this.failures.get(key)?.atMs ?? -1;
    return this.modules.heights
      .holders(GENESIS_HEIGHT + 1)
      .filter(
        (key) => performance.now() >= failedAtMs(key) + (this.failures.get(key)?.pauseMs ?? 0),
      )
      .sort((left, right) => failedAtMs(left) - failedAtMs(right))[0];
  }

  /** Being wrong about this costs only time, since block sync then brings the whole chain. */
  private isNetworkAtGenesis(): boolean {
    const { trusted, links, heights } = this.modules;
    const atGenesis = trusted.filter((key) => links.has(key) && heights.of(key) === GENESIS_HEIGHT);
    return atGenesis.length * 2 > trusted.length;
  }

  private whyWaiting(): string {
    const failed = [...this.failures].map(([key, { reason }]) => `${key}: ${reason}`);
    return failed.length > 0
      ? `no peer has served a snapshot. ${failed.join('; ')}`
      : 'waiting for a link to a peer that can serve a snapshot';
  }

  private async download(source: PublicKey, genesis: DownloadModules['genesis']): Promise<boolean> {
    const { context, links, services, maxStateBytes } = this.modules;
    const onProgress = (progress: string): void =>
      void (this.problem = `${progress}, from ${source}`);
    try {
      const height = await new SnapshotDownload(
        { services, genesis, maxStateBytes, onProgress },
        new SnapshotSource(this.exchangeWith(source)),
      ).run();
      context.log.info({ height, peer: source }, 'installed a snapshot');
      return true;
    } catch (error) {
      // The last write of the process before this one has arrived late.
      if (error instanceof RpcError && error.code === 'past_genesis') return true;
      if (!(error instanceof PeerFault || error instanceof SourceUnavailable)) throw error;
      if (error instanceof PeerFault) links.condemn(source, error);
      context.log.warn({ peer: source, cause: error.message }, 'a peer gave no snapshot');
      const lastPauseMs = this.failures.get(source)?.pauseMs;
      const pauseMs = lastPauseMs ? Math.min(MAX_PAUSE_MS, 2 * lastPauseMs) : FIRST_PAUSE_MS;
      this.failures.set(source, { atMs: performance.now(), pauseMs, reason: error.message });
      return false;
    }
  }

  private exchangeWith(source: PublicKey): Exchange {
    const { context, links } = this.modules;
    return async (query, timeoutMs) => {
      const id = (this.lastId += 1);
      const request = { kind: 'SnapshotQuery', value: { id, query } } as const;
      const answer = await this.requests.ask(source, id, request, { timeoutMs });
      context.signal.throwIfAborted();
      if (!answer && !links.has(source)) throw new SourceUnavailable('its link ended');
      return answer;
    };
  }
}
