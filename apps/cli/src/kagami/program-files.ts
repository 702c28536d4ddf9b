import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ProgramReader } from '@iroha-ts/genesis';
import { MAX_TRANSACTION_BYTES } from '@iroha-ts/model';

/** Reads the programs that the manifest in this file names. */
export function programsBeside(manifestPath: string): ProgramReader {
  return (path) => {
    const file = resolve(dirname(manifestPath), path);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) throw new Error(`there is no file ${file}`);
    if (stats.size === 0 || stats.size > MAX_TRANSACTION_BYTES) {
      throw new Error(`${file} has ${stats.size} bytes, so it is no program`);
    }
    return readFileSync(file);
  };
}
