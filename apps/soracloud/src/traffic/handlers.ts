import {
  SoracloudPeerService,
  type SoracloudRequestPiece,
  SoracloudService,
} from '@iroha-ts/contracts';
import { implement, type Implementation } from '@iroha-ts/platform';
import type { TrafficMetrics } from '../metrics.js';
import { askReplica } from './ask-replica.js';
import {
  EMPTY_PIECE,
  type HostedRequest,
  type HostedResponse,
  MAX_PIECE_BYTES,
} from './exchange.js';
import { checkRequestHead } from './heads.js';
import { keptAlive } from './keep-alive.js';
import { refusal } from './refusals.js';
import type { Router } from './router.js';

export interface TrafficLimits {
  readonly max_requests: number;
  readonly response_timeout_ms: number;
}

type Pieces = AsyncIterator<SoracloudRequestPiece, void>;

/** How long a caller may hold a replica's connection before it lets the request go. */
const HANDSHAKE_MS = 30_000;

async function* bodyOf(pieces: Pieces): AsyncGenerator<Uint8Array> {
  for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
    const { data } = next.value;
    if (data.length > MAX_PIECE_BYTES) {
      throw refusal('invalid_request', `a piece of a body is over ${MAX_PIECE_BYTES} bytes`);
    }
    if (data.length > 0) yield data;
  }
}

/** Both listeners' ends of an exchange, and the bound that they share. */
export class Traffic {
  private readonly perService = new Map<string, number>();

  constructor(
    private readonly router: Router,
    private readonly limits: TrafficLimits,
    private readonly metrics: TrafficMetrics,
  ) {}

  readonly forTorii: Implementation = implement(SoracloudService, {
    exchange: (pieces, { signal }) =>
      this.admit(pieces, signal, (request) => keptAlive(this.router.route(request))),
  });

  readonly forPeers: Implementation = implement(SoracloudPeerService, {
    serve: (pieces, { signal }) =>
      this.admit(pieces, signal, (request, rest) => this.serve(request, rest)),
  });

  private async *admit(
    stream: AsyncIterable<SoracloudRequestPiece>,
    signal: AbortSignal,
    answer: (request: HostedRequest, rest: Pieces) => HostedResponse,
  ): HostedResponse {
    const pieces = stream[Symbol.asyncIterator]() as Pieces;
    const head = checkRequestHead((await pieces.next()).value?.head);
    const leave = this.enter(head.service);
    try {
      yield* answer({ head, body: bodyOf(pieces), signal }, pieces);
    } finally {
      leave();
    }
  }

  private async *serve(request: HostedRequest, pieces: Pieces): HostedResponse {
    const line = await this.router.reachLocal(request);
    const timer = setTimeout(() => line.connection.destroy(), HANDSHAKE_MS);
    try {
      yield EMPTY_PIECE;
      if ((await pieces.next()).done) throw refusal('invalid_request', 'the caller withdrew');
      clearTimeout(timer);
      yield* keptAlive(askReplica(line, request, this.limits.response_timeout_ms));
    } finally {
      clearTimeout(timer);
      line.connection.destroy();
    }
  }

  /** One service may take three quarters of the places, so that its streams cannot shut others out. */
  private enter(service: string): () => void {
    const { metrics, perService, limits } = this;
    const own = perService.get(service) ?? 0;
    if (metrics.inFlight >= limits.max_requests || own >= 0.75 * limits.max_requests) {
      metrics.requests.refused++;
      throw refusal('too_many_requests', 'this peer has too many hosted requests in progress');
    }
    metrics.inFlight++;
    perService.set(service, own + 1);
    return () => {
      metrics.inFlight--;
      const left = (perService.get(service) ?? 1) - 1;
      if (left === 0) perService.delete(service);
      else perService.set(service, left);
    };
  }
}
