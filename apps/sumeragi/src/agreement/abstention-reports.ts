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
  /** The other peers that the configuration names. */
  readonly contacts: readonly PublicKey[];
  /** `sumeragi.resume_signing_at_height` */
  readonly overrideHeight: number | undefined;
}

/** How long a minority that claims to be past genesis, and shows no block, can delay a first start. */
const UNPROVED_CLAIM_MS = 60_000;

/**
 * Gives a validator without a trustworthy safety record what it needs to sign again. A peer's
 * height counts only once our own chain has reached it, which proves its certificate.
 */
export class AbstentionReports {
  /** The lowest height that each peer has claimed since the start, since any of them will do. */
  private readonly claims = new Map<PublicKey, number>();
  /** The highest of any claim, which stays a warning after its link has gone. */
  private highestClaim = 0;
  private contradictedSinceMs: number | undefined;
  private logged: string | undefined;

  constructor(
    private readonly modules: AbstentionModules,
    private readonly options: AbstentionOptions,
  ) {
    modules.links.on('Ping', (from, { height }) => {
      this.claims.set(from, Math.min(height, this.claims.get(from) ?? height));
      this.highestClaim = Math.max(this.highestClaim, height);
      this.update();
    });
    modules.chain.onHeight(() => this.update());
    modules.context.readiness.add('safety_record', () => this.problem());
  }

  update(): void {
    const { core, driver, chain } = this.modules;
    if (this.logged === 'none' && !core.needsReports) return;
    for (const [from, height] of this.isGenesisInDoubt() ? [] : this.claims) {
      if (core.needsReports && height <= chain.height)
        driver.feed({ kind: 'report', from, height });
    }
    if (this.mayOverride()) driver.feed({ kind: 'override' });
    this.logChange();
  }

  /** Reports of genesis would exempt this validator, so they wait while a peer says otherwise. */
  private isGenesisInDoubt(): boolean {
    const { chain, heights } = this.modules;
    const ahead = chain.height === GENESIS_HEIGHT ? heights.holders(GENESIS_HEIGHT + 1) : [];
    if (ahead.length === 0) {
      this.contradictedSinceMs = undefined;
      return false;
    }
    this.contradictedSinceMs ??= performance.now();
    const isMinority = ahead.length * 3 < chain.context.validators.length;
    return !isMinority || performance.now() - this.contradictedSinceMs < UNPROVED_CLAIM_MS;
  }

  private mayOverride(): boolean {
    const { core, chain, context } = this.modules;
    const { contacts, overrideHeight } = this.options;
    const status = core.status();
    if (status === undefined || status.abstention.kind === 'none') return false;
    if (this.highestClaim > chain.height) return false;
    // A lone founder has no fellow validators to hear from, and any one peer may be new or wiped.
    const isFounder =
      chain.height === GENESIS_HEIGHT && status.isValidator && status.validatorCount === 1;
    if (isFounder && contacts.every((key) => this.claims.has(key))) return true;
    // Naming the height keeps a forgotten override from firing after a later loss.
    if (overrideHeight !== status.height || (contacts.length > 0 && this.claims.size === 0))
      return false;
    context.log.warn({ height: overrideHeight }, 'the operator has ended abstention');
    return true;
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
