import { fixedHex, fromJson } from '@iroha-ts/codec';
import { parsePublicKey, type PublicKey, type Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { privateKeyIn } from '../ledger/key-file.js';
import { reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';

/** For the JSON of what is read or shown with no network at hand. */
export const OFFLINE = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };

const Digest = fixedHex(32);

export function readDigest(flag: string, text: string): string {
  return reading(flag, () => fromJson(Digest, text.trim(), OFFLINE));
}

export function readPublicKey(text: string): PublicKey {
  return reading('--public-key', () => parsePublicKey(text));
}

export async function readSigner(keyFile: string): Promise<Signer> {
  const bytes = await readInputFile(keyFile);
  return reading(keyFile, () => nativeCrypto.signer(privateKeyIn(bytes)));
}

/** The key of `--key-file`, or else the configured one. */
export async function signerOf(session: Session, keyFile: string | undefined): Promise<Signer> {
  if (keyFile !== undefined) return readSigner(keyFile);
  return nativeCrypto.signer(session.config.client.privateKey);
}
