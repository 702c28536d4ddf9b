// A fetched directory on disk: record.json, directory.json and rad/.
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encodeUtf8, printJson, toJson } from '@iroha-ts/codec';
import {
  LatestDirectory,
  type Listing,
  LISTING_FILE,
  readListing,
  requireAnchored,
} from '@iroha-ts/soradns';
import { CliError, messageOf, reading } from '../../terminal/cli-error.js';
import { readInputFile } from '../../terminal/input-file.js';
import { OFFLINE } from '../inputs.js';
import { parseRecord } from './sources.js';

const RECORD_FILE = 'record.json';
const RAD_FOLDER = 'rad';

export interface Bundle {
  readonly latest: LatestDirectory;
  readonly listing: Listing;
}

export function isBundle(folder: string): boolean {
  return existsSync(join(folder, RECORD_FILE));
}

export async function readBundle(folder: string): Promise<Bundle> {
  const [recordFile, listingFile] = [join(folder, RECORD_FILE), join(folder, LISTING_FILE)];
  const latest = parseRecord(recordFile, await readInputFile(recordFile));
  const bytes = await readInputFile(listingFile);
  const listing = reading(listingFile, () => requireAnchored(readListing(bytes), latest.record));
  return { latest, listing };
}

/** Those of the listed attestations that are there, by path. */
export async function readAttestationFiles(
  folder: string,
  listing: Listing,
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  for (const { file } of listing.rad) {
    if (existsSync(join(folder, file))) files.set(file, await readInputFile(join(folder, file)));
  }
  return files;
}

/** Replaces an earlier bundle, and removes only the files that that one listed. */
export async function writeBundle(
  folder: string,
  latest: LatestDirectory,
  files: ReadonlyMap<string, Uint8Array>,
): Promise<void> {
  const radFolder = join(folder, RAD_FOLDER);
  if (!isBundle(folder) && (await readdir(radFolder).catch(() => [])).length > 0) {
    throw new CliError(
      'bad_file',
      `${radFolder} has files that were not fetched; use another --output`,
    );
  }
  const earlier = await readBundle(folder).catch(() => undefined);
  const isRollback =
    earlier?.latest.genesis_hash === latest.genesis_hash &&
    earlier.latest.sequence > latest.sequence;
  if (isRollback) {
    const message = `${folder} holds directory number ${earlier.latest.sequence}, and this is the older ${latest.sequence}`;
    throw new CliError('bad_file', message);
  }
  await mkdir(radFolder, { recursive: true }).catch(cannotWrite(folder));
  const record = printJson(toJson(LatestDirectory, latest, OFFLINE), { indent: 2 });
  // The record goes first, so that a fetch that was cut short can be run again.
  await replaceFile(join(folder, RECORD_FILE), encodeUtf8(`${record}\n`));
  for (const [file, bytes] of files) await replaceFile(join(folder, file), bytes);
  for (const { file } of earlier?.listing.rad ?? []) {
    if (!files.has(file)) await rm(join(folder, file), { force: true });
  }
}

export async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, bytes);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    cannotWrite(path)(error);
  }
}

function cannotWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new CliError('bad_file', `cannot write ${path}: ${messageOf(error)}`);
  };
}
