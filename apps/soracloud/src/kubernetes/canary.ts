import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import type { Address } from '@iroha-ts/platform';
import type { Target } from './gate/reach.js';

const WILDCARDS = ['0.0.0.0', '::'];
const CONNECT_TIMEOUT_MS = 3000;

/** If this rejects, the target has received nothing. */
export async function dial(target: Target, signal: AbortSignal): Promise<Socket> {
  const socket = connect({ ...target, noDelay: true, timeout: CONNECT_TIMEOUT_MS });
  const giveUp = (): void => void socket.destroy(new Error('the pod does not answer'));
  try {
    await once(socket.once('timeout', giveUp), 'connect', { signal });
  } catch (error) {
    socket.destroy();
    throw error;
  }
  return socket.off('timeout', giveUp).setTimeout(0);
}

/**
 * A port of the host that serves nothing, and that the host's own policy opens to hosted pods. The
 * API server accepts policies that nothing enforces, so only a failure to reach this shows isolation.
 */
export class Canary {
  private constructor(private readonly server: Server) {}

  static async listen({ host, port }: Address): Promise<Canary> {
    const server = createServer((socket) => socket.destroy());
    await once(server.listen(port, host), 'listening');
    return new Canary(server);
  }

  /** On a wildcard, it is at the address from which the host reaches that pod. */
  async addressFor(pod: Target, signal: AbortSignal): Promise<Target> {
    const { address, port } = this.server.address() as AddressInfo;
    const socket = await dial(pod, signal);
    const host = WILDCARDS.includes(address) ? (socket.localAddress ?? address) : address;
    socket.destroy();
    return { host, port };
  }

  close(): void {
    this.server.close();
  }
}
