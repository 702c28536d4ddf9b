import {
  boundedString,
  type Infer,
  named,
  safeU64,
  struct,
  u16,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { AlgorithmType, HashAlgorithmType, PublicKeyType } from '../ids/crypto-types.js';
import { MAX_CHAIN_ID_BYTES } from '../limits.js';
import { ownFrame } from '../versioned.js';

export const ChainId = boundedString(MAX_CHAIN_ID_BYTES);

export const DEFAULT_MAX_TRANSACTION_LIFETIME_MS = 3_600_000;

/** What genesis fixes for ever. */
export const ChainConstants = named(
  'ChainConstants',
  struct({
    chain: ChainId,
    chain_discriminant: u16,
    default_hash: HashAlgorithmType,
    allowed_signing: vec(AlgorithmType, { max: 32 }),
    max_transaction_lifetime_ms: safeU64,
    access: unitEnum(['Public', 'Private']),
    genesis_public_key: PublicKeyType,
  }),
);
export type ChainConstants = Infer<typeof ChainConstants>;
export const ChainConstantsFrame = ownFrame('ChainConstants', ChainConstants);
