import { createServer } from 'node:net';
import { errorCode, LocalnetError } from './errors.js';

export const LOOPBACK = '127.0.0.1';

export function loopbackAddress(port: number): string {
  return `${LOOPBACK}:${port}`;
}

/** Resolves to the system's reason for refusing the port, or to undefined if it is free. */
function tryListening(port: number): Promise<unknown> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', (error) => resolve(errorCode(error)));
    server.listen(port, LOOPBACK, () => server.close(() => resolve(undefined)));
  });
}

export async function isPortFree(port: number): Promise<boolean> {
  return (await tryListening(port)) === undefined;
}

export async function requireFreePort(port: number, user: string, advice: string): Promise<void> {
  const refusal = await tryListening(port);
  if (refusal === undefined) return;
  const state = refusal === 'EADDRINUSE' ? 'is already in use' : 'is not open to this user';
  throw new LocalnetError('port_taken', `port ${port}, which ${user} needs, ${state}; ${advice}`, {
    port,
  });
}
