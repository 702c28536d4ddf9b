import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { waitFor } from '@iroha-ts/testing';
import { targetOf, valueOf } from '../guest.fixture.js';

export const MIB = 2 ** 20;
export const never = new AbortController().signal;

export function specOf(bundle, changes = {}) {
  const volume = { storageClass: 'Warm', maxBytes: 4 * MIB };
  return {
    ...{ id: randomBytes(8).toString('hex'), service: 'live', lease: '1-a', version: '1' },
    bundle: { digest: '', dir: bundle },
    command: ['node', '/app/server.cjs'],
    env: { PORT: '8080' },
    files: [],
    port: 8080,
    volumes: [
      { ...volume, name: 'root_disk', isRoot: true, mountPath: '/' },
      { ...volume, name: 'state', isRoot: false, mountPath: '/srv/data/state' },
    ],
    limits: { cpuMillis: 500, memoryBytes: 96 * MIB, scratchBytes: MIB, openFiles: 99, tasks: 24 },
    stopGraceMs: 1000,
    output: () => undefined,
    ...changes,
  };
}

export async function evaluate(replica, code) {
  const connection = await waitFor(() => replica.connect(never), 'the guest to listen');
  const outgoing = request({ createConnection: () => connection, path: targetOf(code) }).end();
  return valueOf(await text((await once(outgoing, 'response'))[0]));
}

/** The processes that have this word on their command line, as the host sees them. */
export function processesWith(word) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      if (!readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(word)) return [];
      return [{ pid, uid: Number(/^Uid:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`))[1]) }];
    } catch {
      return [];
    }
  });
}
