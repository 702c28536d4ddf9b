import { randomInt } from 'node:crypto';
import { createServer, type Server } from 'node:net';
import { LocalnetError } from './errors.js';
import { isPortFree, LOOPBACK } from './ports.js';

// Ranges lie below the ephemeral ports, so no outgoing connection takes one in the meantime.
const FIRST_PORT = 11_000;
const SLOT_SIZE = 25;
const SLOT_COUNT = 840;
/** Listening on this port plus a slot's number claims the slot against every other process. */
const FIRST_CLAIM_PORT = 10_100;
const MAX_ATTEMPTS = 200;

export interface PortReservation {
  readonly first: number;
  release(): void;
}

function claim(slot: number): Promise<Server | undefined> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.once('error', () => resolve(undefined));
    server.listen(FIRST_CLAIM_PORT + slot, LOOPBACK, () => resolve(server));
  });
}

function range(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

/**
 * Finds `count` consecutive free ports for a temporary network. No other caller, in any process,
 * is given them until they are released or this process ends.
 */
export async function reservePorts(count: number): Promise<PortReservation> {
  const slots = Math.ceil(count / SLOT_SIZE);
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const firstSlot = randomInt(SLOT_COUNT - slots + 1);
    const first = FIRST_PORT + firstSlot * SLOT_SIZE;
    const claims = await Promise.all(range(firstSlot, slots).map(claim));
    const release = (): void => claims.forEach((server) => server?.close());
    const isOurs = !claims.includes(undefined);
    if (isOurs && (await Promise.all(range(first, count).map(isPortFree))).every(Boolean)) {
      return { first, release };
    }
    release();
  }
  throw new LocalnetError('port_taken', `found no ${count} consecutive free ports`);
}
