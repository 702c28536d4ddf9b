import { chownSync, existsSync, lchownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorMessage, LocalnetError } from '../errors.js';

/** The ids to run Postgres under. Both are absent when it runs as the current user. */
export interface PostgresAccount {
  readonly uid?: number;
  readonly gid?: number;
}

const NOBODY_ID = 65_534;

function nobody(): Required<PostgresAccount> {
  const accounts = existsSync('/etc/passwd') ? readFileSync('/etc/passwd', 'utf8') : '';
  const ids = /^nobody:[^:]*:(\d+):(\d+):/m.exec(accounts);
  return { uid: Number(ids?.[1] ?? NOBODY_ID), gid: Number(ids?.[2] ?? NOBODY_ID) };
}

/** Postgres refuses to run as root. Root runs it as the owner of its data, or else as `nobody`. */
export function postgresAccount(dataFolder: string): PostgresAccount {
  if (process.geteuid?.() !== 0) return {};
  const data = statSync(dataFolder, { throwIfNoEntry: false });
  return data !== undefined && data.uid !== 0 ? { uid: data.uid, gid: data.gid } : nobody();
}

/** Gives the account a data folder that is new, or that root has copied. */
export function handOver(dataFolder: string, { uid, gid }: PostgresAccount): void {
  if (uid === undefined || gid === undefined || statSync(dataFolder).uid === uid) return;
  try {
    for (const entry of readdirSync(dataFolder, { recursive: true, encoding: 'utf8' })) {
      lchownSync(join(dataFolder, entry), uid, gid);
    }
    chownSync(dataFolder, uid, gid);
  } catch (error) {
    throw new LocalnetError(
      'start_failed',
      `Postgres cannot run as root, and its data cannot be given to uid ${uid}: ${errorMessage(error)}`,
    );
  }
}

/**
 * How Postgres names its data folder, which must be its working directory. The child enters that
 * before it gives up root, and this path then leads there through none of the folders above it,
 * which the account may be unable to enter.
 */
export function dataPath(dataFolder: string, account: PostgresAccount): string {
  return account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : dataFolder;
}
