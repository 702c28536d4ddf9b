import { type JsonObject, type JsonValue, toJson } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import { Instruction } from '@iroha-ts/model';
import { batchesOf, factsOf } from './batches.js';
import { handshakeMeta, type HandshakeMeta } from './injected.js';
import { cryptoJson } from './json/crypto-block.js';
import { checkManifestRules } from './manifest-rules.js';
import { type GenesisManifest, withEmptyProofs } from './manifest.js';

/** The block that signing would build, as JSON. */
export interface NormalizedGenesis
  extends
    Omit<GenesisManifest, 'crypto' | 'executor' | 'transactions'>,
    Omit<HandshakeMeta, 'mode'> {
  readonly crypto: JsonObject;
  readonly transactions: readonly {
    readonly index: number;
    readonly instructions: readonly JsonValue[];
  }[];
}

/** It does not run the block, so it also shows one that would fail. */
export function normalizeManifest(
  manifest: GenesisManifest,
  crypto: CryptoSuite,
): NormalizedGenesis {
  checkManifestRules(manifest);
  const {
    chain,
    chain_discriminant,
    ivm_dir = '.',
    access,
    max_transaction_lifetime_ms,
  } = manifest;
  const { mode, ...handshake } = handshakeMeta(factsOf(manifest), crypto);
  const context = { chainDiscriminant: chain_discriminant };
  return {
    chain,
    chain_discriminant,
    ivm_dir,
    access,
    max_transaction_lifetime_ms,
    consensus_mode: mode,
    ...handshake,
    crypto: cryptoJson(manifest.crypto),
    transactions: batchesOf(withEmptyProofs(manifest), crypto).map((steps, index) => ({
      index,
      instructions: steps.map(({ instruction }) => toJson(Instruction, instruction, context)),
    })),
  };
}
