import type { Sumeragi } from '@iroha-ts/consensus';
import type { PublicKey } from '@iroha-ts/crypto';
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

/**
 * Gives a validator without a trustworthy safety record what it needs to sign again. A peer's
 * height counts only once our own chain has reached it, which proves its certificate.
 */
export class AbstentionReports {
  /** The lowest height that each peer has claimed since the start, since any of them will do. */
  private readonly claims = new Map<PublicKey, number>();
  private logged = 'none';

  /** @param overrideHeight `sumeragi.resume_signing_at_height` */
  constructor(
    private readonly modules: AbstentionModules,
    private readonly overrideHeight: number | undefined,
  ) {
    modules.links.on('Ping', (from, { height }) => {
      this.claims.set(from, Math.min(height, this.claims.get(from) ?? height));
      this.update();
    });
    modules.chain.onHeight(() => this.update());
    modules.context.readiness.add('safety_record', () => this.problem());
  }

  update(): void {
    const { core, driver, chain, heights, context } = this.modules;
    if (this.logged === 'none' && !core.needsReports && this.overrideHeight === undefined) return;
    for (const [from, height] of this.claims) {
      if (core.needsReports && height >= 1 && height <= chain.height)
        driver.feed({ kind: 'report', from, height });
    }
    // Naming the height keeps a forgotten override from firing after a later loss.
    const next = chain.context.height;
    const abstains = core.status()?.abstention.kind !== 'none';
    if (abstains && this.overrideHeight === next && heights.holders(next).length === 0) {
      context.log.warn({ height: next }, 'the operator has ended abstention');
      driver.feed({ kind: 'override' });
    }
    this.logChange();
  }

  /** A peer that no set includes has nobody to wait for. */
  private problem(): string | undefined {
    const { core, chain } = this.modules;
    if (!core.needsReports || core.status()?.isValidator !== true) return undefined;
    return (
      'waiting for a quorum of the other validators to report their heights; where there are ' +
      `too few, see sumeragi.resume_signing_at_height (the next height is ${chain.context.height})`
    );
  }

  private logChange(): void {
    const { core, chain } = this.modules;
    const { log } = this.modules.context;
    const abstention = core.status()?.abstention ?? { kind: 'none' };
    if (abstention.kind === this.logged) return;
    this.logged = abstention.kind;
    if (abstention.kind === 'none')
      log.info({ height: chain.context.height }, 'this validator may sign');
    else if (abstention.kind === 'abstaining')
      log.warn({ through_height: abstention.throughHeight }, 'abstaining');
    else
      log.info(
        'no trusted safety record: waiting for a quorum of validators to report their heights',
      );
  }
}
