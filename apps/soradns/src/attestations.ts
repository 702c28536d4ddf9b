import { tables } from '@iroha-ts/ledger';
import type { ResolverDirectoryView } from '@iroha-ts/model';
import type { PlaneContext } from '@iroha-ts/planes';
import { type DirectoryCache, judgeNow, type ResolverVerdict, verdictOn } from '@iroha-ts/soradns';

/** Follows the latest directory, to know how its resolvers stand, and above all this one. */
export class Attestations {
  private view: ResolverDirectoryView | undefined;
  private examined: readonly ResolverVerdict[] = [];
  private lastStatus: string | undefined;

  constructor(
    private readonly plane: Pick<PlaneContext, 'ledger' | 'log'>,
    private readonly cache: DirectoryCache | undefined,
    private readonly ownId: string | undefined,
  ) {}

  follow(): Promise<void> {
    return this.plane.ledger.watch([tables.directory, tables.directoryCouncil], async () => {
      // A revocation counts from here, while the old directory stands in until the new one is read.
      const { latest } = (this.view = await this.plane.ledger.ask({ kind: 'ResolverDirectory' }));
      try {
        this.examined = latest && this.cache ? (await this.cache.load(latest)).resolvers : [];
      } catch (error) {
        this.examined = [];
        throw error;
      } finally {
        this.own();
      }
    });
  }

  all(): ResolverVerdict[] {
    const { view } = this;
    return view ? this.examined.map((verdict) => judgeNow(verdict, view, Date.now())) : [];
  }

  /** Undefined for a resolver that claims no identity. */
  own(): ResolverVerdict | undefined {
    if (this.ownId === undefined) return undefined;
    const verdict = judgeNow(verdictOn(this.ownId, this.examined), this.view ?? null, Date.now());
    const { status, reason } = verdict;
    if (this.view && status !== this.lastStatus) {
      this.lastStatus = status;
      if (status === 'trusted') this.plane.log.info("this resolver's attestation is in force");
      else this.plane.log.warn({ status, reason }, 'refusing queries for want of an attestation');
    }
    return verdict;
  }
}
