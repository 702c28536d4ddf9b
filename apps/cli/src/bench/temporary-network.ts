import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  bringDown,
  bringUp,
  type NetworkOptions,
  PORT_SPAN,
  reservePorts,
} from '@iroha-ts/localnet';
import { locateProgram } from '../localnet/locate-program.js';
import { inform } from '../terminal/output.js';

/** Runs `action` on a new local network. The folder is kept, for its logs, only if that fails to start. */
export async function withTemporaryNetwork<T>(
  options: NetworkOptions,
  action: (dir: string) => Promise<T>,
): Promise<T> {
  inform('Starting a temporary network...');
  const ports = await reservePorts(PORT_SPAN);
  const dir = mkdtempSync(join(tmpdir(), 'iroha-bench-'));
  const remove = (): void => rmSync(dir, { recursive: true, force: true });
  try {
    await bringUp(dir, { planes: [], ...options, basePort: ports.first, locate: locateProgram });
  } catch (error) {
    if ((error as { code?: unknown }).code !== 'start_failed') remove();
    throw error;
  }
  try {
    return await action(dir);
  } finally {
    await bringDown(dir);
    remove();
    ports.release();
  }
}
