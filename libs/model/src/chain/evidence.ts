import { enumeration, type Infer, named, safeU64, struct } from '@iroha-ts/codec';
import { algorithmOf, type CryptoSuite, type Hash } from '@iroha-ts/crypto';
import { BlsSignatureType, HashType, PublicKeyType } from '../ids/crypto-types.js';
import { ownFrame } from '../versioned.js';
import { proposalMessage, voteMessage, VoteSubject } from './vote.js';

export const SignedVote = struct({ subject: VoteSubject, signature: BlsSignatureType });
export type SignedVote = Infer<typeof SignedVote>;

export const SignedProposal = struct({ block_hash: HashType, signature: BlsSignatureType });
export type SignedProposal = Infer<typeof SignedProposal>;

/** Two statements by one key that no honest validator would both sign. */
export const Evidence = named(
  'Evidence',
  enumeration({
    DoubleVote: { key: PublicKeyType, first: SignedVote, second: SignedVote },
    DoubleProposal: {
      key: PublicKeyType,
      height: safeU64,
      view: safeU64,
      first: SignedProposal,
      second: SignedProposal,
    },
  }),
);
export type Evidence = Infer<typeof Evidence>;
export const EvidenceFrame = ownFrame('Evidence', Evidence);

/** Whether the statements conflict and the key signed both. It may not have been a validator's. */
export function verifyEvidence(
  crypto: CryptoSuite,
  genesisHash: Hash,
  evidence: Evidence,
): boolean {
  const { key } = evidence.value;
  if (algorithmOf(key) !== 'bls_normal') return false;

  if (evidence.kind === 'DoubleVote') {
    const { first, second } = evidence.value;
    return (
      conflict(first.subject, second.subject) &&
      [first, second].every(({ subject, signature }) =>
        crypto.verify(key, voteMessage(genesisHash, subject), signature),
      )
    );
  }
  const { height, view, first, second } = evidence.value;
  return (
    first.block_hash !== second.block_hash &&
    [first, second].every(({ block_hash, signature }) =>
      crypto.verify(key, proposalMessage(genesisHash, height, view, block_hash), signature),
    )
  );
}

/** The round in which the key signed twice. */
export function roundOfEvidence({ kind, value }: Evidence): { height: number; view: number } {
  const { height, view } = kind === 'DoubleVote' ? value.first.subject : value;
  return { height, view };
}

function conflict(a: VoteSubject, b: VoteSubject): boolean {
  const sameRound = a.phase === b.phase && a.height === b.height && a.view === b.view;
  return sameRound && (a.block_hash !== b.block_hash || a.result_hash !== b.result_hash);
}
