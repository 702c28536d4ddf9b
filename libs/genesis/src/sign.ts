import {
  algorithmOf,
  type CryptoSuite,
  type Hash,
  hashToBytes,
  type PrivateKey,
  type PublicKey,
  type Signer,
} from '@iroha-ts/crypto';
import { GenesisRejectedError, InvalidBlockError, Ledger } from '@iroha-ts/ledger';
import {
  accountIdOf,
  type Block,
  type BlockSection,
  buildManifest,
  buildPayload,
  GENESIS_HEIGHT,
  signTransaction,
} from '@iroha-ts/model';
import { batchesOf, type Step } from './batches.js';
import { GenesisError, invalidManifest } from './genesis-error.js';
import { checkManifestRules } from './manifest-rules.js';
import type { GenesisManifest } from './manifest.js';
import { encodeSignedGenesis } from './signed-genesis.js';

export interface SignOptions {
  /** The block's time, by default now. The same manifest, key and time give the same bytes. */
  readonly creationTimeMs?: number;
}

export interface SignedManifest {
  /** The content of a genesis.signed.nrt. */
  readonly bytes: Uint8Array;
  readonly hash: Hash;
  readonly publicKey: PublicKey;
}

/** Builds the first block and runs it, so that what gets signed is a block that peers accept. */
export function signManifest(
  manifest: GenesisManifest,
  key: PrivateKey,
  crypto: CryptoSuite,
  { creationTimeMs = Date.now() }: SignOptions = {},
): SignedManifest {
  const signer = crypto.signer(key);
  const { block, hash } = runManifest(manifest, signer, crypto, creationTimeMs);
  const bytes = encodeSignedGenesis({ ...block, signature: signer.sign(hashToBytes(hash)) });
  return { bytes, hash, publicKey: signer.publicKey };
}

/** The manifest's block, provided that it applies. The ledger does not look at signatures. */
export function runManifest(
  manifest: GenesisManifest,
  signer: Signer,
  crypto: CryptoSuite,
  creationTimeMs: number,
): { block: Block; hash: Hash } {
  checkManifestRules(manifest);
  const algorithm = algorithmOf(signer.publicKey);
  if (!manifest.crypto.allowed_signing.includes(algorithm)) {
    const reason = `expected it to list ${algorithm}, the algorithm of the genesis key`;
    throw invalidManifest('crypto.allowed_signing', reason);
  }
  const batches = batchesOf(manifest, crypto);
  const block = buildBlock(manifest, batches, signer, crypto, creationTimeMs);
  return { block, hash: dryRun(block, batches, crypto) };
}

function buildBlock(
  manifest: GenesisManifest,
  batches: readonly Step[][],
  signer: Signer,
  crypto: CryptoSuite,
  creationTimeMs: number,
): Block {
  const { chain, chain_discriminant, max_transaction_lifetime_ms, access } = manifest;
  const authority = accountIdOf(signer.publicKey);
  const transactions = batches.map((steps, nonce) => {
    const instructions = steps.map(({ instruction }) => instruction);
    const payload = buildPayload({ chain, authority, instructions, creationTimeMs, nonce });
    return signTransaction(payload, signer, crypto);
  });
  const constants = {
    chain,
    chain_discriminant,
    ...manifest.crypto,
    max_transaction_lifetime_ms,
    access,
    genesis_public_key: signer.publicKey,
  };
  const sections: BlockSection[] = [{ kind: 'Genesis', value: constants }];
  const { header } = buildManifest(
    crypto.hashFunction(constants.default_hash),
    {
      height: GENESIS_HEIGHT,
      prev_block_hash: null,
      prev_result_hash: null,
      creation_time_ms: creationTimeMs,
      view: 0,
      proposer: signer.publicKey,
    },
    transactions.map(({ hash }) => hash),
    sections,
  );
  return { header, body: { transactions: transactions.map(({ envelope }) => envelope), sections } };
}

function dryRun(block: Block, batches: readonly Step[][], crypto: CryptoSuite): Hash {
  try {
    return Ledger.empty(crypto).execute(block).blockHash;
  } catch (error) {
    if (error instanceof GenesisRejectedError) {
      const { code, instruction, message } = error.rejection;
      const path = batches[error.transaction]?.[instruction ?? 0]?.path ?? 'transactions';
      throw new GenesisError(code === 'unsupported' ? code : 'invalid_manifest', path, message);
    }
    if (!(error instanceof InvalidBlockError)) throw error;
    throw invalidManifest('transactions', error.message);
  }
}
