import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { decodeText } from '@iroha-ts/codec';
import { parsePublicKey, type PrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { signManifest, startsLikeSignedGenesis } from '@iroha-ts/genesis';
import { keyTextIn } from '../ledger/key-file.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform } from '../terminal/output.js';
import { type KeyFlags, keyFromFlags } from './keys.js';
import { type ManifestFlags, readManifest } from './manifest-file.js';

export interface SignFlags extends KeyFlags, ManifestFlags {
  readonly publicKey?: string;
  readonly outFile?: string;
}

async function readKeyText(file: string): Promise<string> {
  const bytes = await readInputFile(file);
  return reading(file, () => keyTextIn(decodeText(bytes)));
}

async function genesisKey(flags: SignFlags): Promise<PrivateKey> {
  const file = flags.privateKeyFile;
  const privateKey = file === undefined ? flags.privateKey : await readKeyText(file);
  if (privateKey === undefined && flags.seed === undefined) {
    throw new CliError('bad_argument', 'give --private-key, --private-key-file or --seed');
  }
  const { publicKey: text } = flags;
  const stated = text === undefined ? text : reading('--public-key', () => parsePublicKey(text));
  const key = keyFromFlags({ ...flags, privateKey }, stated);
  const { publicKey } = nativeCrypto.signer(key);
  if (stated !== undefined && stated !== publicKey) {
    const message = `--public-key does not belong to the private key, whose public key is ${publicKey}`;
    throw new CliError('bad_argument', message);
  }
  return key;
}

/** Replaces only an earlier block: a slip would otherwise cost the manifest or the key. */
function writeBlock(path: string, bytes: Uint8Array): void {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isFile() && status.size > 0 && !startsLikeSignedGenesis(readFileSync(path))) {
    throw new CliError('bad_file', `${path} exists and is not a signed block; choose another name`);
  }
  writeFileSync(path, bytes);
}

export async function sign(file: string, flags: SignFlags): Promise<void> {
  const { outFile } = flags;
  if (outFile === undefined && process.stdout.isTTY) {
    throw new CliError(
      'bad_argument',
      'the block is binary; give --out-file or redirect the output',
    );
  }
  const key = await genesisKey(flags);
  const manifest = await readManifest(file, flags);
  const { bytes, hash, publicKey } = reading(file, () => signManifest(manifest, key, nativeCrypto));
  if (outFile === undefined) process.stdout.write(bytes);
  else reading('--out-file', () => writeBlock(outFile, bytes));
  inform(`Genesis block ${hash}, signed by ${publicKey}`);
}
