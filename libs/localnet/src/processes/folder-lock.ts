import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LocalnetError } from '../errors.js';
import { makePrivateFolder } from '../private-files.js';
import { inspectProcess, isAlive, type ProcessIdentity } from './identity.js';

const LOCK_TIMEOUT_MS = 120_000;

/** Finds the owner of another live claim, and clears the claims of dead processes. */
function findRival(folder: string, ownClaim: string): ProcessIdentity | undefined {
  for (const claim of readdirSync(folder)) {
    if (claim === ownClaim) continue;
    const [pid = '', started = ''] = claim.split('_');
    const owner = { pid: Number(pid), started: Buffer.from(started, 'hex').toString() };
    if (isAlive(owner)) return owner;
    rmSync(join(folder, claim), { force: true });
  }
  return undefined;
}

/**
 * Runs `action` while no other holder of this lock does. Each contender posts a claim, and goes
 * ahead only if it then sees no other; so the claim of a killed holder blocks nobody.
 */
export async function withFolderLock<T>(
  folder: string,
  action: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const started = Buffer.from(inspectProcess(process.pid)?.started ?? '').toString('hex');
  const claim = `${process.pid}_${started}_${randomUUID()}`;
  const deadline = performance.now() + LOCK_TIMEOUT_MS;
  makePrivateFolder(folder);
  while (true) {
    signal?.throwIfAborted();
    let rival: ProcessIdentity | undefined;
    writeFileSync(join(folder, claim), '');
    try {
      rival = findRival(folder, claim);
      if (rival === undefined) return await action();
    } finally {
      rmSync(join(folder, claim), { force: true });
    }
    if (performance.now() > deadline) {
      throw new LocalnetError('folder_busy', `process ${rival.pid} is still changing this network`);
    }
    await sleep(20 + Math.random() * 80);
  }
}
