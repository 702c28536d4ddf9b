import { CodedError } from '@iroha-ts/codec';
import { type Hash, privateKeyFromSeed, type Signer } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from './index.js';

export const crypto = nativeCrypto;
export const hasher = crypto.hashFunction('blake2b-256');
export const context = { chainDiscriminant: 753 };

export function signerOf(seed: number, algorithm: 'ed25519' | 'bls_normal' = 'ed25519'): Signer {
  return crypto.signer(privateKeyFromSeed(algorithm, new Uint8Array(32).fill(seed)));
}

/** A hash that is one byte repeated. */
export const hashOf = (byte: string) => byte.repeat(32) as Hash;

export const aliceSigner = signerOf(1);
export const alice = model.accountIdOf(aliceSigner.publicKey);
export const bob = model.accountIdOf(signerOf(2).publicKey);
export const rose = model.deriveAssetDefinitionId('rose#wonderland.universal');
export const roses = model.assetIdOf(rose, alice);

export function payloadOf(options: Partial<model.PayloadOptions> = {}): model.TransactionPayload {
  return model.buildPayload({
    chain: 'test',
    authority: alice,
    creationTimeMs: 1_735_000_000_000,
    instructions: [model.transferAsset(roses, model.parseNumeric('12.50'), bob)],
    ...options,
  });
}

/** The coded error that `action` throws. Anything else fails the test. */
export function refusal(action: () => unknown): CodedError {
  try {
    action();
  } catch (error) {
    if (error instanceof CodedError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}
