import type { OutgoingHttpHeaders } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { FastifyReply } from 'fastify';

/** A client that takes nothing for this long is cut off. */
const STALL_MS = 60_000;

/**
 * Sends a body as fast as the client takes it. The head waits for the first piece, so a failure
 * until then is thrown. A later one cuts the connection, short of the stated length.
 */
export async function sendPieces(
  reply: FastifyReply,
  status: number,
  headers: OutgoingHttpHeaders,
  pieces?: AsyncIterable<Uint8Array>,
): Promise<void> {
  const source = pieces?.[Symbol.asyncIterator]();
  let next = await source?.next();
  if (reply.request.method === 'HEAD') next = undefined;
  const { raw } = reply.hijack();
  // What a hook has set stands, such as a private chain's `no-store`.
  raw.writeHead(status, { ...headers, ...(reply.getHeaders() as OutgoingHttpHeaders) });
  raw.setTimeout(STALL_MS, () => raw.destroy());
  async function* body(): AsyncGenerator<Uint8Array> {
    for (; next && !next.done; next = await source?.next()) yield next.value;
  }
  await pipeline(body, raw).catch(() => raw.destroy());
  await source?.return?.();
}
