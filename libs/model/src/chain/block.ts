import {
  boundedBytes,
  checked,
  checkLimit,
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u32,
  vec,
  withBase64,
} from '@iroha-ts/codec';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import { DaHashes, DaSection } from '../da/bundle.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import {
  MAX_BLOCK_BYTES,
  MAX_BLOCK_EVIDENCE,
  MAX_BLOCK_TRANSACTIONS,
  MAX_TRANSACTION_BYTES,
} from '../limits.js';
import { ownFrame, preimage } from '../versioned.js';
import { ChainConstants } from './constants.js';
import { Evidence } from './evidence.js';

export const GENESIS_HEIGHT = 1;

export const BlockHeader = named(
  'BlockHeader',
  struct({
    height: safeU64,
    prev_block_hash: option(HashType),
    prev_result_hash: option(HashType),
    creation_time_ms: safeU64,
    /** The view that it was first proposed in. A later view may commit it. */
    view: safeU64,
    proposer: PublicKeyType,
    transaction_count: u32,
    /** The Merkle root of the transaction hashes. */
    transactions_root: HashType,
    sections_hash: HashType,
    /** Of the `Da` section, if the block has one. */
    da: option(DaHashes),
  }),
);
export type BlockHeader = Infer<typeof BlockHeader>;
export const BlockHeaderFrame = ownFrame('BlockHeader', BlockHeader);

/** What a block carries besides transactions. A new kind joins at the end, under the same header. */
export const BlockSection = named(
  'BlockSection',
  enumeration({
    Genesis: ChainConstants,
    SeedReveal: boundedBytes(256),
    Evidence: vec(Evidence, { max: MAX_BLOCK_EVIDENCE }),
    Da: DaSection,
  }),
);
export type BlockSection = Infer<typeof BlockSection>;

export const BlockSections = vec(BlockSection, { max: 32 });

const Envelopes = checked(
  vec(withBase64(boundedBytes(MAX_TRANSACTION_BYTES)), { max: MAX_BLOCK_TRANSACTIONS }),
  (envelopes) => {
    const total = envelopes.reduce((sum, envelope) => sum + envelope.length, 0);
    checkLimit(total, MAX_BLOCK_BYTES, 'bytes of transactions');
    return envelopes;
  },
);

export const BlockBody = struct({ transactions: Envelopes, sections: BlockSections });
export type BlockBody = Infer<typeof BlockBody>;
export const BlockBodyFrame = ownFrame('BlockBody', BlockBody);

export const Block = struct({ header: BlockHeader, body: BlockBody });
export type Block = Infer<typeof Block>;
export const BlockFrame = ownFrame('Block', Block);

/** The first block, with the genesis key's signature over the 32 bytes of its hash. */
export const SignedGenesis = struct({
  header: BlockHeader,
  body: BlockBody,
  signature: boundedBytes(4096),
});
export type SignedGenesis = Infer<typeof SignedGenesis>;
export const SignedGenesisFrame = ownFrame('SignedGenesis', SignedGenesis);

const headerPreimage = preimage('BlockHeader', BlockHeader);
const sectionsPreimage = preimage('BlockSections', BlockSections);

export function blockHash(hasher: HashFunction, header: BlockHeader): Hash {
  return hasher.hash(headerPreimage(header));
}

export function sectionsHash(hasher: HashFunction, sections: readonly BlockSection[]): Hash {
  return hasher.hash(sectionsPreimage(sections));
}

export function daSectionOf(sections: readonly BlockSection[]): DaSection | null {
  return sections.find((section) => section.kind === 'Da')?.value ?? null;
}
