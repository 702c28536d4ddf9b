// One request to another peer's host. See SoracloudPeer in the contract for the handshake.
import type { SoracloudPeerService, SoracloudRequestPiece } from '@iroha-ts/contracts';
import { type RpcClient, unavailable } from '@iroha-ts/platform';
import { EMPTY_PIECE, type HostedRequest, type HostedResponse } from './exchange.js';
import { checkResponseHead, isRepeatable } from './heads.js';
import { refusal } from './refusals.js';

export type HostRpc = Pick<RpcClient<typeof SoracloudPeerService>, 'serve'>;

export interface Attempt {
  /** How long the host may take to reach a replica. */
  readonly handshakeMs: number;
  /** And then to begin its response, after the last piece of the request. */
  readonly responseMs: number;
  /** Called once a replica may have seen the request. */
  readonly onDelivery: () => void;
}

export async function* askHost(
  rpc: HostRpc,
  { head, body, signal }: HostedRequest,
  { handshakeMs, responseMs, onDelivery }: Attempt,
): HostedResponse {
  signal.throwIfAborted();
  const call = new AbortController();
  const abort = (): void => call.abort(signal.reason);
  const silent = (): void => call.abort(unavailable('soracloud', 'its host does not answer'));
  const late = (): void =>
    call.abort(refusal('replica_timeout', `${head.service} did not answer in ${responseMs} ms`));
  let timer: NodeJS.Timeout | undefined = setTimeout(silent, handshakeMs);
  let accept = (): void => undefined;
  const accepted = new Promise<void>((resolve) => (accept = resolve));
  async function* pieces(): AsyncGenerator<SoracloudRequestPiece> {
    yield { ...EMPTY_PIECE, head };
    // Waiting costs a round trip, which a request that can be repeated is spared.
    if (!isRepeatable(head)) await accepted;
    yield EMPTY_PIECE;
    if (!head.hasBody) return;
    for await (const data of body) {
      yield { head: undefined, data };
      timer?.refresh();
    }
  }

  signal.addEventListener('abort', abort);
  try {
    let stage: 'handshake' | 'head' | 'body' = 'handshake';
    for await (const piece of rpc.serve(pieces(), { signal: call.signal })) {
      if (stage === 'handshake') {
        stage = 'head';
        clearTimeout(timer);
        timer = setTimeout(late, responseMs);
        onDelivery();
        accept();
      } else if (stage === 'head' && piece.head) {
        stage = 'body';
        clearTimeout(timer);
        timer = undefined;
        yield { ...EMPTY_PIECE, head: checkResponseHead(piece.head) };
      } else if (stage === 'body' && piece.data.length > 0) {
        yield { head: undefined, data: piece.data };
      }
    }
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
  }
}
