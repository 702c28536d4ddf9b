import { HttpError } from '@iroha-ts/platform';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isStream, routerPath } from '../routing/declaration.js';
import type { Routes } from '../routing/routes.js';
import { ClientIdentity, type ClientSettings } from './client-identity.js';
import { Tally } from './tally.js';

export interface ShareSettings extends ClientSettings {
  /** Zero turns the limit off. */
  readonly rate_limit: ClientSettings['rate_limit'] & { readonly subscriptions: number };
}

/** Keeps one client from taking all of a replica's subscriptions, which its rate alone would let it. */
export class SubscriptionShare {
  private readonly clients: ClientIdentity;
  private readonly open = new Tally();
  private readonly most: number;

  constructor(settings: ShareSettings) {
    this.clients = new ClientIdentity(settings);
    this.most = settings.rate_limit.subscriptions;
  }

  guard(routes: Pick<Routes, 'app' | 'declarations'>): void {
    if (this.most === 0) return;
    let streams: Set<string | undefined> | undefined;
    routes.app.addHook('onRequest', (request, reply, done) => {
      streams ??= new Set(routes.declarations.filter(isStream).map(routerPath));
      const isSubscription = request.method === 'GET' && streams.has(request.routeOptions.url);
      done(isSubscription ? this.take(request, reply) : undefined);
    });
  }

  private take({ raw }: FastifyRequest, reply: FastifyReply): HttpError | undefined {
    const client = this.clients.keyOf(raw);
    if (client === undefined || raw.socket.destroyed) return undefined;
    if (this.open.of(client) >= this.most) {
      const message = `${client} already has the ${this.most} subscriptions that one client may`;
      return new HttpError(429, 'too_many_subscriptions', message, {}, { 'retry-after': '5' });
    }
    const remove = this.open.add(client);
    // A refusal ends only the response, and a WebSocket only the socket.
    const release = (): void => {
      raw.socket.off('close', release);
      reply.raw.off('finish', release);
      remove();
    };
    raw.socket.on('close', release);
    reply.raw.on('finish', release);
    return undefined;
  }
}
