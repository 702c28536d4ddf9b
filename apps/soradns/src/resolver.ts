import { addressMatcher } from '@iroha-ts/platform';
import { SiteHosts } from '@iroha-ts/soradns';
import type { Counter } from 'prom-client';
import type { ResolverSettings } from './config.js';
import type { DnsQuery } from './dns/query.js';
import { isStandardQuery, type Outcome } from './dns/reply.js';
import { answerInZone, type Site, TYPES } from './dns/zones.js';

const CLASS_INTERNET = 1;

/** Torii has made its own check of who may read the chain. */
export type Asker =
  | { readonly transport: 'udp' | 'tcp' | 'doh'; readonly address: string }
  | { readonly transport: 'torii' };

export interface ResolverSources {
  /** Undefined until the chain is known. */
  readonly isPublicChain: () => boolean | undefined;
  /** False if this resolver claims an identity, and has no attestation in force for it. */
  readonly mayAnswer: () => boolean;
  /** By name or canonical label. It rejects if the ledger cannot be read. */
  readonly findSite: (id: string) => Promise<Site | undefined>;
}

/** Answers for SoraDNS's zones from the ledger. It asks no other server, whatever the question. */
export class Resolver {
  private readonly hosts: SiteHosts;
  private readonly isPrivateClient: (address: string) => boolean;

  constructor(
    private readonly settings: ResolverSettings,
    private readonly sources: ResolverSources,
    private readonly queries: Counter<'transport' | 'rcode'>,
  ) {
    this.hosts = new SiteHosts(settings.pretty_suffixes);
    this.isPrivateClient = addressMatcher(settings.private_clients);
  }

  /** It never rejects. */
  async resolve(query: DnsQuery, asker: Asker): Promise<Outcome> {
    const outcome = await this.outcomeOf(query, asker);
    this.queries.inc({ transport: asker.transport, rcode: outcome.rcode });
    return outcome;
  }

  private async outcomeOf(query: DnsQuery, asker: Asker): Promise<Outcome> {
    const { question, edns } = query;
    if (!isStandardQuery(query)) return { rcode: 'NOTIMP' };
    if (question === null) return { rcode: 'FORMERR' };
    if (edns && edns.ednsVersion > 0) return { rcode: 'BADVERS' };
    const place = this.hosts.classify(question.host);
    if (!place || question.class !== CLASS_INTERNET) {
      return { rcode: 'REFUSED', cause: 'not_authoritative' };
    }
    const isPublic = this.sources.isPublicChain();
    if (isPublic === undefined) return { rcode: 'SERVFAIL', cause: 'not_ready' };
    const mayRead = isPublic || asker.transport === 'torii' || this.isPrivateClient(asker.address);
    const isTransfer = question.type === TYPES.AXFR || question.type === TYPES.IXFR;
    if (!mayRead || isTransfer) return { rcode: 'REFUSED', cause: 'prohibited' };
    if (!this.sources.mayAnswer()) return { rcode: 'REFUSED', cause: 'not_ready' };
    try {
      const site = place.id === null ? undefined : await this.sources.findSite(place.id);
      return answerInZone(question, place, site, this.settings);
    } catch {
      return { rcode: 'SERVFAIL', cause: 'no_data_source' };
    }
  }
}
