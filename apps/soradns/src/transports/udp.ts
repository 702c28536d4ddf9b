import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { type DnsQuery, readQuery } from '../dns/query.js';
import { MAX_UDP_BYTES, type Outcome, writeReply } from '../dns/reply.js';
import type { Resolver } from '../resolver.js';
import type { ClientLimits } from './limits.js';

const CLASSIC_UDP_BYTES = 512;
/** A datagram's source may be forged, so no reply is more than this many times its query. */
const MAX_AMPLIFICATION = 4;
const ASK_OVER_TCP: Outcome = { rcode: 'NOERROR', isTruncated: true };

export function udpServer(host: string, resolver: Resolver, limits: ClientLimits): Socket {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  let overRate = 0;

  async function replyTo(message: Buffer, { address }: RemoteInfo): Promise<Buffer | undefined> {
    const isAdmitted = limits.admits('datagram', address);
    // Every other one is told to use TCP, so a client whose address is being forged gets through.
    if (!isAdmitted && overRate++ % 2 === 0) return undefined;
    const query = readQuery(message);
    if (query === undefined) {
      limits.drop('malformed');
      return undefined;
    }
    if (!isAdmitted) return writeReply(query, ASK_OVER_TCP);
    const outcome = await resolver.resolve(query, { transport: 'udp', address });
    const reply = writeReply(query, outcome);
    const fits = reply.length <= Math.min(roomOf(query), MAX_AMPLIFICATION * message.length);
    return fits ? reply : writeReply(query, { rcode: outcome.rcode, isTruncated: true });
  }

  socket.on('message', (message, sender) => {
    replyTo(message, sender)
      .then((reply) => reply && socket.send(reply, sender.port, sender.address, () => undefined))
      // Sending throws for a source port of zero, and once the socket is closed.
      .catch(() => limits.drop('malformed'));
  });
  return socket;
}

function roomOf({ edns }: DnsQuery): number {
  return Math.min(Math.max(edns?.udpPayloadSize ?? 0, CLASSIC_UDP_BYTES), MAX_UDP_BYTES);
}
