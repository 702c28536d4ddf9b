import type { SumeragiStatus } from '@iroha-ts/contracts';
import type { SumeragiRpc } from '@iroha-ts/platform';
import type { ChainFollower, ReadableChain } from '../chain/chain-follower.js';
import { CALL, coalesced } from '../neighbours.js';
import { releaseVersion } from './release.js';
import type { CompatEdition, PeerStatus } from './status-forms.js';

/** Live figures of the peer, for `/status`, `/metrics` and the readiness report. */
export class NodeStatus {
  readonly consensus: () => Promise<SumeragiStatus>;

  constructor(
    private readonly chain: ChainFollower,
    sumeragi: SumeragiRpc,
    readonly edition: CompatEdition,
    private readonly planes: readonly string[],
  ) {
    this.consensus = coalesced(() => sumeragi.getStatus({}, CALL));
  }

  async report(): Promise<PeerStatus> {
    const [chain, consensus] = await Promise.all([this.chain.refresh(), this.consensus()]);
    const elapsedMs = uptimeMs(chain);
    const constants = this.chain.context?.constants;
    return {
      peers: consensus.peers.length,
      blocks: chain.height,
      blocks_non_empty: chain.blocksNonEmpty,
      commit_time_ms: consensus.commitTimeMs,
      txs_approved: chain.transactionsApplied,
      txs_accepted: chain.transactionsApplied,
      txs_rejected: chain.transactionsRejected,
      uptime: { secs: Math.floor(elapsedMs / 1000), nanos: (elapsedMs % 1000) * 1_000_000 },
      view_changes: consensus.view,
      queue_size: consensus.queue?.depth ?? 0,
      build: { version: releaseVersion() },
      chain: constants ? { id: constants.chain, discriminant: constants.chain_discriminant } : null,
      planes: this.planes,
      sumeragi: {
        public_key: consensus.publicKey,
        leader: consensus.leader,
        height: consensus.height,
        view: consensus.view,
        view_change_install_total: consensus.viewChanges,
      },
    };
  }
}

/** The time since genesis was created. */
export function uptimeMs(chain: ReadableChain): number {
  return chain.height === 0 ? 0 : Math.max(0, Date.now() - chain.genesisTimeMs);
}
