import { existsSync, readFileSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { decodeText, quote } from '@iroha-ts/codec';
import { ConfigError, errorMessage } from '@iroha-ts/platform';
import { syncFolder, withFile } from './files.js';

const FORMAT_FILE = 'FORMAT';
const FORMAT = 'iroha-ts blobs 1';
const STAGED_FILE = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function stagingFolder(folder: string): string {
  return join(folder, 'staging');
}

export function blobsFolder(folder: string): string {
  return join(folder, 'blobs');
}

function readFormat(marker: string): string {
  try {
    return decodeText(readFileSync(marker)).trim();
  } catch (error) {
    throw new ConfigError(`cannot read ${marker}: ${errorMessage(error)}`);
  }
}

/** Throws a `ConfigError` for a store of another format. It writes nothing. */
export function requireKnownStore(folder: string, format = FORMAT): void {
  const marker = join(folder, FORMAT_FILE);
  const found = existsSync(marker) ? readFormat(marker) : format;
  if (found === format) return;
  throw new ConfigError(
    `${marker} says ${quote(found)}, and this release reads "${format}": ` +
      'run the release that wrote it, or a later one',
  );
}

/** Makes a store's folder, or checks its format, and removes the files of unfinished writes. */
export async function prepareFolder(folder: string): Promise<void> {
  requireKnownStore(folder);
  const marker = join(folder, FORMAT_FILE);
  const staging = stagingFolder(folder);
  await mkdir(staging, { recursive: true, mode: 0o700 });
  for (const name of await readdir(staging)) {
    if (STAGED_FILE.test(name)) await rm(join(staging, name), { force: true });
  }
  if (existsSync(marker)) return;
  const draft = join(staging, FORMAT_FILE);
  await withFile(draft, 'w', async (file) => {
    await file.writeFile(`${FORMAT}\n`);
    await file.sync();
  });
  await rename(draft, marker);
  await syncFolder(folder);
  await syncFolder(dirname(folder));
}
