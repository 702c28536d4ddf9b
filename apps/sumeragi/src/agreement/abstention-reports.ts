import type { Sumeragi } from '@iroha-ts/consensus';
import type { PublicKey } from '@iroha-ts/crypto';
import { GENESIS_HEIGHT } from '@iroha-ts/model';
import type { ServiceContext } from '@iroha-ts/platform';
import type { Chain } from '../chain/chain.js';
import type { PeerHeights } from '../chain/peer-heights.js';
import type { Links } from '../network/links.js';
import type { Driver } from './driver.js';

export interface AbstentionModules {
  readonly context: ServiceContext;
  readonly core: Sumeragi;
  readonly driver: Driver;
  readonly chain: Chain;
  readonly links: Links;
  readonly heights: PeerHeights;
}

export interface AbstentionOptions {
  /** Whether the configuration names any other peer. */
  readonly hasPeers: boolean;
  /** `sumeragi.resume_signing_at_height` */
  readonly overrideHeight: number | undefined;
}

/** A claim to be further on is believed this long without a block, so a liar only delays a start. */
const UNPROVED_CLAIM_MS = 60_000;

/**
 * Gives a validator without a trustworthy safety record what it needs to sign again. A peer's
 * height counts only once our own chain has reached it, which proves its certificate.
 */
export class AbstentionReports {
  /** The lowest height that each peer has claimed since the start, since any of them will do. */
  private readonly claims = new Map<PublicKey, number>();
  /** Since when some peer has claimed a height that this one has not reached. */
  private behindSinceMs: number | undefined;
  private logged: string | undefined;

  constructor(
    private readonly modules: AbstentionModules,
    private readonly options: AbstentionOptions,
  ) {
    modules.links.on('Ping', (from, { height }) => {
      this.claims.set(from, Math.min(height, this.claims.get(from) ?? height));
      this.update();
    });
    modules.chain.onHeight(() => {
      this.behindSinceMs = undefined;
      this.update();
    });
    modules.context.readiness.add('safety_record', () => this.problem());
  }

  update(): void {
    const { core, driver, chain, context } = this.modules;
    const { overrideHeight } = this.options;
    if (this.logged === 'none' && !core.needsReports) return;
    const isAtTip = this.isAtTip();
    const isAtGenesis = chain.height === GENESIS_HEIGHT;
    // Reports of genesis would exempt this validator, so they wait while anyone says otherwise.
    for (const [from, height] of isAtGenesis && !isAtTip ? [] : this.claims) {
      if (core.needsReports && height <= chain.height)
        driver.feed({ kind: 'report', from, height });
    }
    const status = core.status();
    if (isAtTip && status !== undefined && status.abstention.kind !== 'none') {
      // A lone founder has no fellow validators to hear from, so any peer's word will do.
      if (isAtGenesis && status.isValidator && status.validatorCount === 1) {
        driver.feed({ kind: 'override' });
      } else if (overrideHeight === status.height) {
        // Naming the height keeps a forgotten override from firing after a later loss.
        context.log.warn({ height: overrideHeight }, 'the operator has ended abstention');
        driver.feed({ kind: 'override' });
      }
    }
    this.logChange();
  }

  /** Whether some peer has been heard, if there are any, and none is further on. */
  private isAtTip(): boolean {
    const { chain, heights } = this.modules;
    if (this.options.hasPeers && this.claims.size === 0) return false;
    if (heights.holders(chain.height + 1).length === 0) return true;
    this.behindSinceMs ??= performance.now();
    const hasOthers = chain.context.validators.length > 1;
    return hasOthers && performance.now() - this.behindSinceMs > UNPROVED_CLAIM_MS;
  }

  /** A peer that no set includes has nobody to wait for. */
  private problem(): string | undefined {
    const { core, chain } = this.modules;
    if (!core.needsReports || core.status()?.isValidator !== true) return undefined;
    return (
      'waiting for the other peers to report their heights; where there are too few validators, ' +
      `see sumeragi.resume_signing_at_height (the next height is ${chain.context.height})`
    );
  }

  private logChange(): void {
    const { core, chain } = this.modules;
    const { log } = this.modules.context;
    const abstention = core.status()?.abstention ?? { kind: 'none' };
    const before = this.logged ?? 'none';
    this.logged = abstention.kind;
    if (abstention.kind === before) return;
    if (abstention.kind === 'none') {
      log.info({ height: chain.context.height }, 'this validator may sign');
    } else if (abstention.kind === 'abstaining') {
      log.warn({ through_height: abstention.throughHeight }, 'abstaining');
    } else {
      log.info('no trusted safety record: waiting for the other peers to report their heights');
    }
  }
}
