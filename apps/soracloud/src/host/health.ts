import { Readable } from 'node:stream';
import type { Replica } from '../driver.js';
import { askReplica } from '../traffic/ask-replica.js';
import type { Recipe } from './recipe.js';

const TIMEOUT_MS = 5000;

/** Why the replica is not healthy, in words that it did not choose. Undefined if it is. */
export async function checkHealth(
  replica: Pick<Replica, 'connect'>,
  { healthPath, hostName, spec }: Recipe,
): Promise<string | undefined> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const connection = await replica.connect(signal).catch(() => undefined);
  if (!connection) return `nothing accepts connections on port ${spec.port}`;
  try {
    if (healthPath === null) return undefined;
    const { service, version } = spec;
    const headers = [{ name: 'Host', value: hostName }];
    const head = { service, version, method: 'GET', target: healthPath, headers, hasBody: false };
    const request = { head, body: Readable.from([]), signal };
    for await (const piece of askReplica({ connection, version }, request, TIMEOUT_MS)) {
      const status = piece.head?.status ?? 0;
      return status < 300 ? undefined : `${healthPath} answered ${status}`;
    }
  } catch {
    // It is told below.
  } finally {
    connection.destroy();
  }
  return `${healthPath ?? ''} did not answer`;
}
