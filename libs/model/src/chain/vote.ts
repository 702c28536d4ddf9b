// What validators sign. Every message holds the genesis hash, so it counts on one chain only.
import { boundedBytes, type Infer, named, safeU64, struct, u16, unitEnum } from '@iroha-ts/codec';
import type { CryptoSuite, Hash } from '@iroha-ts/crypto';
import { BlsSignatureType, HashType } from '../ids/crypto-types.js';
import { MAX_VALIDATORS } from '../limits.js';
import { ownFrame, preimage } from '../versioned.js';
import { hasQuorum, signerIndexes, type ValidatorSet } from './validators.js';

export const Phase = unitEnum(['Prepare', 'Commit']);
export type Phase = Infer<typeof Phase>;

export const VoteSubject = named(
  'VoteSubject',
  struct({
    phase: Phase,
    height: safeU64,
    view: safeU64,
    block_hash: HashType,
    result_hash: HashType,
  }),
);
export type VoteSubject = Infer<typeof VoteSubject>;

export const Vote = struct({ subject: VoteSubject, signer: u16, signature: BlsSignatureType });
export type Vote = Infer<typeof Vote>;

/** A quorum's votes as one aggregate signature. `signers` is a `signerBitmap`. */
export const Certificate = named(
  'Certificate',
  struct({
    subject: VoteSubject,
    signers: boundedBytes(MAX_VALIDATORS / 8),
    signature: BlsSignatureType,
  }),
);
export type Certificate = Infer<typeof Certificate>;
export const CertificateFrame = ownFrame('Certificate', Certificate);

const votePreimage = preimage('Vote', struct({ genesis: HashType, subject: VoteSubject }));
const proposalPreimage = preimage(
  'Proposal',
  struct({ genesis: HashType, height: safeU64, view: safeU64, block: HashType }),
);
const seedPreimage = preimage('SeedReveal', struct({ genesis: HashType, height: safeU64 }));

export function voteMessage(genesisHash: Hash, subject: VoteSubject): Uint8Array {
  return votePreimage({ genesis: genesisHash, subject });
}

export function proposalMessage(
  genesisHash: Hash,
  height: number,
  view: number,
  blockHash: Hash,
): Uint8Array {
  return proposalPreimage({ genesis: genesisHash, height, view, block: blockHash });
}

export function seedRevealMessage(genesisHash: Hash, height: number): Uint8Array {
  return seedPreimage({ genesis: genesisHash, height });
}

/**
 * Whether a quorum of `validators` signed the subject. The caller checks that the subject is the
 * phase, height and block it wants, and that the set is the one for that height.
 */
export function verifyCertificate(
  crypto: CryptoSuite,
  genesisHash: Hash,
  validators: ValidatorSet,
  { subject, signers, signature }: Certificate,
): boolean {
  const indexes = signerIndexes(validators.length, signers);
  if (indexes === undefined || !hasQuorum(validators, indexes)) return false;
  const keys = indexes.flatMap((index) => validators[index]?.key ?? []);
  return crypto.bls.verifyAggregate(keys, voteMessage(genesisHash, subject), signature);
}
