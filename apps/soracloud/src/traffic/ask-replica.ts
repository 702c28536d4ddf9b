// One request to a replica, in HTTP/1.1 on a connection of its own. No request can then meet a
// connection that the replica is closing, or read what was meant for another.
import { type ClientRequest, type IncomingMessage, request as httpRequest } from 'node:http';
import { errorMessage, RpcError } from '@iroha-ts/platform';
import {
  EMPTY_PIECE,
  type HostedRequest,
  type HostedResponse,
  type Line,
  MAX_PIECE_BYTES,
} from './exchange.js';
import {
  checkResponseHead,
  headersFrom,
  MAX_HEAD_BYTES,
  rawHeadersOf,
  statedLength,
} from './heads.js';
import { refusal } from './refusals.js';

/** `timeoutMs` is the longest that the request may make no progress before the response begins. */
export async function* askReplica(
  { connection, version }: Line,
  request: HostedRequest,
  timeoutMs: number,
): HostedResponse {
  const { head, signal } = request;
  let cause: unknown;
  const fail = (error: unknown): void => {
    cause ??= error;
    connection.destroy();
  };
  const abort = (): void => fail(signal.reason);
  const late = (): void =>
    fail(refusal('replica_timeout', `${head.service} did not answer in ${timeoutMs} ms`));
  let timer: NodeJS.Timeout | undefined = setTimeout(late, timeoutMs);
  signal.addEventListener('abort', abort);
  try {
    signal.throwIfAborted();
    if (connection.destroyed) throw new Error('it closed the connection');
    const outgoing = httpRequest({
      createConnection: () => connection,
      method: head.method,
      path: head.target,
      headers: rawHeadersOf(head),
      maxHeaderSize: MAX_HEAD_BYTES,
    });
    sendBody(outgoing, request, () => timer?.refresh()).catch(fail);
    const incoming = await responseTo(outgoing);
    clearTimeout(timer);
    timer = undefined;
    const headers = headersFrom(incoming.rawHeaders);
    const status = incoming.statusCode ?? 0;
    yield { ...EMPTY_PIECE, head: checkResponseHead({ status, headers, version, host: '' }) };
    for await (const bytes of incoming as AsyncIterable<Buffer>) {
      for (let at = 0; at < bytes.length; at += MAX_PIECE_BYTES) {
        yield { head: undefined, data: bytes.subarray(at, at + MAX_PIECE_BYTES) };
      }
    }
    // A body without a length ends with its connection, also when that was ended here.
    if (cause !== undefined) throw new Error('it was cut short');
  } catch (error) {
    const reason = cause ?? error;
    if (reason instanceof RpcError) throw reason;
    throw refusal('replica_failed', `${head.service} failed: ${errorMessage(reason)}`);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
    connection.destroy();
  }
}

function responseTo(outgoing: ClientRequest): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    outgoing.on('error', reject);
    outgoing.once('close', () => reject(new Error('it closed the connection')));
    outgoing.once('response', (incoming) => resolve(incoming.on('error', () => undefined)));
  });
}

async function sendBody(
  outgoing: ClientRequest,
  { head, body }: HostedRequest,
  onProgress: () => void,
): Promise<void> {
  if (head.hasBody) {
    outgoing.flushHeaders();
    const stated = statedLength(head.headers);
    const mismatch = (): RpcError =>
      refusal('invalid_request', 'the body does not have its content-length');
    let sent = 0;
    for await (const bytes of body) {
      sent += bytes.length;
      if (sent > (stated ?? Infinity)) throw mismatch();
      if (outgoing.destroyed) return;
      if (!outgoing.write(bytes)) await roomIn(outgoing);
      onProgress();
    }
    if (sent < (stated ?? 0)) throw mismatch();
  }
  outgoing.end();
}

function roomIn(outgoing: ClientRequest): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      outgoing.off('drain', done).off('close', done);
      resolve();
    };
    outgoing.on('drain', done).on('close', done);
  });
}
