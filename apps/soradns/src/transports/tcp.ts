import { createServer, type Server, type Socket } from 'node:net';
import { MAX_QUERY_BYTES, readQuery } from '../dns/query.js';
import { type Outcome, writeReply } from '../dns/reply.js';
import type { Resolver } from '../resolver.js';
import { type ClientLimits, IDLE_TIMEOUT_MS } from './limits.js';

const LENGTH_BYTES = 2;
const OVER_RATE: Outcome = { rcode: 'REFUSED', cause: 'prohibited' };

export function tcpServer(resolver: Resolver, limits: ClientLimits): Server {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    // Bytes do not restart it, only whole queries, so a trickle holds no place.
    const idle = setTimeout(() => socket.destroy(), IDLE_TIMEOUT_MS);
    const close = (): void => {
      clearTimeout(idle);
      socket.destroy();
    };
    converse(socket, resolver, limits, idle).then(close, close);
  });
  limits.guard(server);
  return server;
}

/** It reads the next query only once a reply has left, so a client that never reads costs nothing. */
async function converse(
  socket: Socket,
  resolver: Resolver,
  limits: ClientLimits,
  idle: NodeJS.Timeout,
): Promise<void> {
  const address = socket.remoteAddress ?? '';
  for await (const message of messagesOf(socket)) {
    const query = readQuery(message);
    if (query === undefined) {
      limits.drop('malformed');
      return;
    }
    const isAdmitted = limits.admits('stream', address);
    const asker = { transport: 'tcp', address } as const;
    const reply = writeReply(query, isAdmitted ? await resolver.resolve(query, asker) : OVER_RATE);
    const framed = Buffer.concat([Buffer.of(reply.length >> 8, reply.length & 0xff), reply]);
    await new Promise((sent) => socket.write(framed, sent));
    if (!isAdmitted) return;
    idle.refresh();
  }
}

/** One that is too long is given as an empty message, at once. */
async function* messagesOf(socket: Socket): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  for await (const bytes of socket as AsyncIterable<Buffer>) {
    pending = Buffer.concat([pending, bytes]);
    while (pending.length >= LENGTH_BYTES) {
      const length = pending.readUInt16BE(0);
      const end = LENGTH_BYTES + (length > MAX_QUERY_BYTES ? 0 : length);
      if (pending.length < end) break;
      yield pending.subarray(LENGTH_BYTES, end);
      pending = pending.subarray(end);
    }
  }
}
