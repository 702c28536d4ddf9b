import { quote } from '@iroha-ts/codec';
import { getQuery, type NameRecord, THE_PEER } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Counter, type Registry } from 'prom-client';
import type { AccessGuard } from '../access/access-guard.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import { openToAnyPage } from '../http/any-page.js';
import { readWholeBody } from '../http/unparsed-body.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';
import { RecordCache } from '../ledger/record-cache.js';
import type { BodyBudget } from '../limits/body-budget.js';
import { applyGar } from './gar-policy.js';
import type { SiteAddress } from './host-router.js';

/** On a private chain a body is held whole, since the request's signature covers it. */
const MAX_SIGNED_BODY_BYTES = 1024 * 1024;

/**
 * A request for a site whose name is registered and whose GAR allows it. Its body is unread,
 * unless a private chain's guard has needed it and left it in `request.body`.
 */
export interface SiteCall {
  readonly site: NameRecord;
  /** As in the URL, from after the site's root and without the query. */
  readonly path: string;
  /** Under Torii's own origin, where the answer must not be able to act as that origin. */
  readonly isSandboxed: boolean;
  /** What the site's policy adds to the answer. */
  readonly headers: Readonly<Record<string, string>>;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

/** Decides what is at a path of a site, the same on every host form. It answers, or throws. */
export type SiteResponder = (call: SiteCall) => Promise<void>;

export interface SiteTarget extends Pick<SiteCall, 'path' | 'request' | 'reply'> {
  /** The name or canonical label. */
  readonly id: string | null;
  /** Null under `/soradns/`. */
  readonly address: SiteAddress | null;
}

export interface SitesModules {
  readonly chain: ChainFollower;
  readonly queries: LedgerQueries;
  readonly guard: AccessGuard;
  readonly budget: BodyBudget;
  readonly respond: SiteResponder;
  /** The names that anyone may read on a private chain. */
  readonly publicNames: readonly string[];
  readonly metrics: Registry;
}

/** From a name to its site: what all the host forms share. */
export class Sites {
  private readonly requests: Counter<'form' | 'status'>;
  /** By name or canonical label. */
  private readonly names: RecordCache<NameRecord>;

  constructor(private readonly modules: SitesModules) {
    this.names = new RecordCache(modules.chain, (id) =>
      modules.queries.ask(THE_PEER, getQuery('names', id)),
    );
    this.requests = new Counter({
      name: 'soradns_site_requests_total',
      help: 'Requests for named sites, by the form of their host',
      labelNames: ['form', 'status'],
      registers: [modules.metrics],
    });
  }

  async serve({ id, address, ...exchange }: SiteTarget): Promise<void> {
    const { chain, guard, budget, respond, publicNames } = this.modules;
    const { reply } = exchange;
    const { raw } = reply;
    const form = address?.form ?? 'path';
    raw.once('close', () => this.requests.inc({ form, status: raw.statusCode }));
    if (address === null) {
      // A browser cannot sign a preflight, so every name gets the same answer to one.
      if (openToAnyPage(reply)) return;
      await guard.admitEarly(reply, () => readWholeBody(reply, MAX_SIGNED_BODY_BYTES, budget));
    }
    const isPrivate = (await chain.requireContext()).constants.access !== 'Public';
    const site = id === null ? undefined : await this.names.find(id);
    // Said of every name alike, so that it does not tell which are registered.
    if (isPrivate && address && !publicNames.includes(site?.name ?? '')) {
      const message =
        'this chain is private: read its sites under /soradns/, with a signed request';
      throw new HttpError(403, 'read_denied', message);
    }
    if (!site) throw unregistered(id, address);
    const headers = site.gar ? applyGar(site.gar.payload, address, Date.now()) : {};
    await respond({ ...exchange, site, headers, isSandboxed: address === null });
  }
}

function unregistered(id: string | null, address: SiteAddress | null): HttpError {
  const hint = address
    ? "; if this host is meant for Torii's API, list it in torii.sites.api_hosts"
    : '';
  const message = `no name is registered for ${quote(address?.host ?? id ?? '')}${hint}`;
  return new HttpError(404, 'name_not_found', message);
}
