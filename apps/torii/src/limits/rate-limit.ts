import type { IncomingMessage } from 'node:http';
import { HttpError, type Logger, TokenBuckets } from '@iroha-ts/platform';
import type { FastifyInstance } from 'fastify';
import { Counter, type Registry } from 'prom-client';
import { ClientIdentity, type ClientSettings } from './client-identity.js';

export interface RateSettings extends ClientSettings {
  readonly rate_limit: ClientSettings['rate_limit'] & {
    /** Zero turns the limit off. */
    readonly per_second: number;
    readonly burst: number;
  };
}

/** A refused probe would take the replica out of service, or restart it. */
const PROBES = new Set(['/livez', '/readyz', '/readyz?strict=true', '/health']);

/** How often one client may call this replica. */
export class RateLimit {
  private readonly clients: ClientIdentity;
  private readonly buckets: TokenBuckets | undefined;
  private readonly refusals: Counter;
  private hasWarnedOfProxy = false;

  constructor(
    private readonly settings: RateSettings,
    registry: Registry,
    private readonly log: Logger,
  ) {
    const { per_second: perSecond, burst } = settings.rate_limit;
    this.clients = new ClientIdentity(settings);
    this.buckets = perSecond > 0 ? new TokenBuckets(perSecond, burst) : undefined;
    this.refusals = new Counter({
      name: 'torii_rate_limited_total',
      help: 'Requests refused because their client was over its rate',
      registers: [registry],
    });
  }

  /** Charges every request as one, before its body is read. */
  guard(app: FastifyInstance): void {
    if (!this.buckets) return;
    app.addHook('onRequest', (request, _reply, done) => {
      done(PROBES.has(request.url) ? undefined : this.refusalOf(request.raw, 1));
    });
  }

  /** Charges for work that the router does not see, such as a batch's further transactions. */
  charge(request: IncomingMessage, cost: number): void {
    const refusal = cost > 0 ? this.refusalOf(request, cost) : undefined;
    if (refusal) throw refusal;
  }

  private refusalOf(request: IncomingMessage, cost: number): HttpError | undefined {
    const client = this.buckets && this.clients.keyOf(request);
    if (!this.buckets || client === undefined) return undefined;
    const waitMs = this.buckets.take(client, cost, performance.now());
    if (waitMs === 0) return undefined;
    this.refusals.inc();
    this.warnOfProxy(request, client);
    const { per_second: perSecond, burst } = this.settings.rate_limit;
    const seconds = Math.ceil(waitMs / 1000);
    const message = `${client} is over this peer's rate of ${perSecond} requests a second, in bursts of ${burst}`;
    const details = { retry_after_seconds: seconds };
    return new HttpError(429, 'rate_limited', message, details, { 'retry-after': `${seconds}` });
  }

  private warnOfProxy({ headers }: IncomingMessage, client: string): void {
    if (this.hasWarnedOfProxy || this.settings.trusted_proxies.length > 0) return;
    if (headers['x-forwarded-for'] === undefined) return;
    this.hasWarnedOfProxy = true;
    const message =
      'a client over its rate sends X-Forwarded-For; if it is your proxy, list it in torii.trusted_proxies';
    this.log.warn({ client }, message);
  }
}
