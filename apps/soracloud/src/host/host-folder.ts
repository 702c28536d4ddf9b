// The files of `hosting.path` that outlast a run of the service.
import { createHash } from 'node:crypto';
import { chmod, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { decodeText, encodeUtf8 } from '@iroha-ts/codec';
import type { Signer } from '@iroha-ts/crypto';
import { ifThere, requireKnownStore, syncFolder } from '@iroha-ts/planes';

const FORMAT = 'iroha-ts hosting 1';
const KEY_TAG = encodeUtf8('iroha_ts.v1.soracloud.host_key');

export async function writeDurably(path: string, content: string): Promise<void> {
  await writeFile(`${path}.draft`, content, { mode: 0o600, flush: true });
  await rename(`${path}.draft`, path);
  await syncFolder(dirname(path));
}

export async function readIfThere(path: string): Promise<string | undefined> {
  const bytes = await ifThere(readFile(path));
  return bytes && decodeText(bytes).trim();
}

export function checkHostFolder(dir: string): void {
  requireKnownStore(dir, FORMAT);
}

export async function prepareHostFolder(dir: string): Promise<void> {
  checkHostFolder(dir);
  await mkdir(dir, { recursive: true, mode: 0o700 });
  await writeDurably(join(dir, 'FORMAT'), `${FORMAT}\n`);
}

/** A folder that only the service may enter, whatever the mode of `hosting.path`. */
export async function makeOwnFolder(dir: string): Promise<void> {
  await mkdir(dir, { recursive: true });
  await chmod(dir, 0o700);
}

/**
 * The X25519 key that secrets are sealed to. It is derived from the service key and then stored, so
 * secrets still open after the loss of this folder or a change of that key, though not of both.
 */
export async function loadHostKey(dir: string, serviceKey: Signer): Promise<Uint8Array> {
  const path = join(dir, 'host.key');
  const stored = await readIfThere(path);
  if (stored !== undefined) {
    if (/^[\da-f]{64}$/i.test(stored)) return Buffer.from(stored, 'hex');
    throw new Error(`${path} does not hold 64 hex digits; restore it, or delete it`);
  }
  const key = createHash('sha256').update(serviceKey.sign(KEY_TAG)).digest();
  await writeDurably(path, `${key.toString('hex')}\n`);
  return key;
}
