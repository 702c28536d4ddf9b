import { mkdir, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { decodeText, quote } from '@iroha-ts/codec';
import { ConfigError } from '@iroha-ts/platform';
import { ifThere, syncFolder, withFile } from './files.js';

const FORMAT_FILE = 'FORMAT';
const FORMAT = 'iroha-ts blobs 1';
const STAGED_FILE = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export function stagingFolder(folder: string): string {
  return join(folder, 'staging');
}

export function blobsFolder(folder: string): string {
  return join(folder, 'blobs');
}

/** Makes a store's folder, or checks its format, and removes the files of unfinished writes. */
export async function prepareFolder(folder: string): Promise<void> {
  const marker = join(folder, FORMAT_FILE);
  const stored = await ifThere(readFile(marker));
  const found = stored && decodeText(stored).trim();
  if (found !== undefined && found !== FORMAT) {
    throw new ConfigError(`${marker} says ${quote(found)}, and this release reads "${FORMAT}"`);
  }
  const staging = stagingFolder(folder);
  await mkdir(staging, { recursive: true, mode: 0o700 });
  for (const name of await readdir(staging)) {
    if (STAGED_FILE.test(name)) await rm(join(staging, name), { force: true });
  }
  if (found !== undefined) return;
  const draft = join(staging, FORMAT_FILE);
  await withFile(draft, 'w', async (file) => {
    await file.writeFile(`${FORMAT}\n`);
    await file.sync();
  });
  await rename(draft, marker);
  await syncFolder(folder);
  await syncFolder(dirname(folder));
}
