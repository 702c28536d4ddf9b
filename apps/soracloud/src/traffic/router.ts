import { quote } from '@iroha-ts/codec';
import type { SoracloudResponsePiece } from '@iroha-ts/contracts';
import type { PublicKey } from '@iroha-ts/crypto';
import { errorMessage } from '@iroha-ts/platform';
import type { TrafficMetrics } from '../metrics.js';
import { askHost, type HostRpc } from './ask-host.js';
import { askReplica } from './ask-replica.js';
import type { HostedRequest, HostedResponse, Line, LocalReplicas } from './exchange.js';
import { isRepeatable } from './heads.js';
import { isRefusal, refusal } from './refusals.js';

/** Where a service's active version runs, as the ledger says. */
export interface Placement {
  readonly version: string;
  readonly hosts: readonly { readonly host: PublicKey; readonly isHealthy: boolean }[];
}

export interface RouterParts {
  readonly self: () => Promise<PublicKey>;
  readonly placementOf: (service: string, version: string) => Promise<Placement | undefined>;
  readonly dial: (host: PublicKey) => Promise<HostRpc>;
  readonly local: LocalReplicas;
  readonly metrics: TrafficMetrics;
  readonly responseTimeoutMs: number;
}

interface Answer {
  readonly host: PublicKey;
  readonly first: SoracloudResponsePiece;
  readonly rest: HostedResponse;
}

const HANDSHAKE_MS = 2000;
/** With no other host left, patience costs nothing. */
const LAST_HANDSHAKE_MS = 15_000;
/** How long a host that could not be reached is tried last. */
const SHUN_MS = 10_000;
/** A request that crashes its replica must not go on to crash them all. */
const MAX_DELIVERIES = 2;

/** Gives a request to the first host of its service that takes it. */
export class Router {
  private readonly shunnedUntilMs = new Map<PublicKey, number>();
  private turn = 0;

  constructor(private readonly parts: RouterParts) {}

  async *route(request: HostedRequest): HostedResponse {
    const { metrics } = this.parts;
    const startMs = performance.now();
    const self = await this.parts.self();
    const { host, first, rest } = await this.findAnswer(request, self).catch((error: unknown) => {
      const hasFailed = isRefusal(error, 'replica_failed', 'replica_timeout');
      if (!request.signal.aborted) metrics.requests[hasFailed ? 'failed' : 'refused']++;
      throw error;
    });
    try {
      metrics.requests[host === self ? 'local' : 'forwarded']++;
      metrics.responseTime.observe(performance.now() - startMs);
      yield { ...first, head: first.head && { ...first.head, host } };
      yield* rest;
    } finally {
      await rest.return();
    }
  }

  /** Throws unless a replica of this host can answer. */
  async reachLocal({ head, signal }: HostedRequest): Promise<Line> {
    const line = await this.parts.local.connect(head.service, head.version, signal);
    if (line) return line;
    throw refusal('no_healthy_replica', `this host has no healthy replica of ${head.service}`);
  }

  private async findAnswer(asked: HostedRequest, self: PublicKey): Promise<Answer> {
    const { service } = asked.head;
    const placement = await this.parts.placementOf(service, asked.head.version);
    if (!placement) {
      throw refusal('service_not_found', `no hosted service ${quote(service)} is active`);
    }
    const request = { ...asked, head: { ...asked.head, version: placement.version } };
    const hosts = this.inOrder(placement, self);
    let failure = refusal('no_healthy_replica', `no replica of ${service} is healthy and in reach`);
    let deliveriesLeft = isRepeatable(request.head) ? MAX_DELIVERIES : 1;
    for (const [at, host] of hosts.entries()) {
      if (at > 0) this.parts.metrics.failovers++;
      const before = deliveriesLeft;
      const onDelivery = (): void => {
        deliveriesLeft--;
      };
      const rest =
        host === self
          ? this.askOwn(request, onDelivery)
          : this.askOther(host, request, at === hosts.length - 1, onDelivery);
      try {
        const { value: first } = await rest.next();
        if (first) return { host, first, rest };
        throw new Error('its host gave no response');
      } catch (error) {
        request.signal.throwIfAborted();
        if (isRefusal(error, 'invalid_request')) throw refusal('invalid_request', error.message);
        if (isRefusal(error, 'replica_timeout')) throw refusal('replica_timeout', error.message);
        if (host !== self) this.shun(host);
        if (deliveriesLeft < before) failure = refusal('replica_failed', errorMessage(error));
        if (deliveriesLeft === 0) break;
      }
    }
    throw failure;
  }

  private async *askOwn(request: HostedRequest, onDelivery: () => void): HostedResponse {
    const line = await this.reachLocal(request);
    onDelivery();
    yield* askReplica(line, request, this.parts.responseTimeoutMs);
  }

  private async *askOther(
    host: PublicKey,
    request: HostedRequest,
    isLast: boolean,
    onDelivery: () => void,
  ): HostedResponse {
    yield* askHost(await this.parts.dial(host), request, {
      handshakeMs: isLast ? LAST_HANDSHAKE_MS : HANDSHAKE_MS,
      responseMs: this.parts.responseTimeoutMs,
      onDelivery,
    });
  }

  private shun(host: PublicKey): void {
    const nowMs = performance.now();
    for (const [other, untilMs] of this.shunnedUntilMs) {
      if (untilMs < nowMs) this.shunnedUntilMs.delete(other);
    }
    this.shunnedUntilMs.set(host, nowMs + SHUN_MS);
  }

  /** A report may be out of date, so a host that is not known as healthy is still tried, later. */
  private inOrder({ hosts }: Placement, self: PublicKey): PublicKey[] {
    const nowMs = performance.now();
    const rankOf = ({ host, isHealthy }: Placement['hosts'][number]): number => {
      if (host === self) return 0;
      if ((this.shunnedUntilMs.get(host) ?? 0) > nowMs) return 3;
      return isHealthy ? 1 : 2;
    };
    const start = this.turn++ % hosts.length;
    return [...hosts.slice(start), ...hosts.slice(0, start)]
      .sort((left, right) => rankOf(left) - rankOf(right))
      .map(({ host }) => host);
  }
}
