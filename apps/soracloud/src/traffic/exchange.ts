import type { Duplex } from 'node:stream';
import type { SoracloudRequestHead, SoracloudResponsePiece } from '@iroha-ts/contracts';

export const MAX_PIECE_BYTES = 64 * 1024;

/** A handshake or a sign of life. */
export const EMPTY_PIECE = { head: undefined, data: new Uint8Array() };

export interface HostedRequest {
  readonly head: SoracloudRequestHead;
  /** It can be read once. */
  readonly body: AsyncIterable<Uint8Array>;
  readonly signal: AbortSignal;
}

/** The head, and then the body. */
export type HostedResponse = AsyncGenerator<SoracloudResponsePiece, void>;

/** A connection for one request. Its replica counts as busy until it is destroyed. */
export interface Line {
  readonly connection: Duplex;
  readonly version: string;
}

export interface LocalReplicas {
  /** `version` is the one that the caller takes for active. Undefined if none here can answer. */
  connect(service: string, version: string, signal: AbortSignal): Promise<Line | undefined>;
}
