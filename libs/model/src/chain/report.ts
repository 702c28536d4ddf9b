import {
  type Infer,
  mapped,
  named,
  option,
  safeU64,
  string,
  struct,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { type Hash, type HashFunction, merkleRoot } from '@iroha-ts/crypto';
import { HashType } from '../ids/crypto-types.js';
import { MAX_BLOCK_TRANSACTIONS } from '../limits.js';
import { ownFrame, preimage } from '../versioned.js';

/** A code's position is hashed into every block's result: add new ones at the end. */
export const REJECTION_CODES = [
  'not_permitted',
  /** An object that an instruction names does not exist. */
  'not_found',
  'already_exists',
  'insufficient_funds',
  'overflow',
  /** The quantity has more decimal places than its definition allows. */
  'invalid_scale',
  'not_mintable',
  'invalid_instruction',
  'invalid_parameter',
  'invalid_permission',
  /** Something still depends on the object that would be removed. */
  'in_use',
  /** The transaction's own account does not exist. */
  'unknown_authority',
  'unsupported',
  'limit_exceeded',
  'too_large',
  'algorithm_not_allowed',
  'genesis_authority',
  /** The chain has fees, and the transaction names no accepted asset or cannot pay. */
  'fee_unpaid',
  /** The object is in a state that rules the instruction out, such as a frozen lot. */
  'invalid_state',
  /** The bytes are no program that this chain runs. */
  'invalid_program',
  'out_of_gas',
  /** A program trapped, or one of its assertions failed. */
  'program_failed',
] as const;

export const RejectionCode = unitEnum(REJECTION_CODES);
export type RejectionCode = Infer<typeof RejectionCode>;

/** Keeps the report of a full block of rejections small enough to store. */
const MAX_MESSAGE_LENGTH = 1024;

/** A message may quote text that was cut in mid-character, and that must not stop a commit. */
const Message = mapped(string, {
  decode: (text) => text,
  encode: (text: string) => text.slice(0, MAX_MESSAGE_LENGTH).toWellFormed(),
});

/** Why a transaction in a block changed nothing but its fee. */
export const Rejection = named(
  'Rejection',
  struct({
    code: RejectionCode,
    /** The index of the instruction that failed, if one did. */
    instruction: option(u32),
    /** For people. It is never hashed, so rewording it cannot fork a chain. */
    message: Message,
  }),
);
export type Rejection = Infer<typeof Rejection>;
export const RejectionFrame = ownFrame('Rejection', Rejection);

const facts = {
  hash: HashType,
  payload_digest: HashType,
  expires_at_ms: safeU64,
  /** By its programs, and by the executor's program in judging it. */
  gas_used: safeU64,
};

export const TransactionOutcome = struct({ ...facts, rejection: option(Rejection) });
export type TransactionOutcome = Infer<typeof TransactionOutcome>;

/** What became of each of a block's transactions, in block order. */
export const BlockReport = struct({
  transactions: vec(TransactionOutcome, { max: MAX_BLOCK_TRANSACTIONS }),
});
export type BlockReport = Infer<typeof BlockReport>;
export const BlockReportFrame = ownFrame('BlockReport', BlockReport);

const outcomePreimage = preimage(
  'Outcome',
  struct({
    ...facts,
    rejection: option(struct({ code: RejectionCode, instruction: option(u32) })),
  }),
);

/** One leaf of `outcomesRoot`. It covers everything in the outcome but the message. */
export function outcomeHash(hasher: HashFunction, outcome: TransactionOutcome): Hash {
  return hasher.hash(outcomePreimage(outcome));
}

export function outcomesRoot(hasher: HashFunction, report: BlockReport): Hash {
  const leaves = report.transactions.map((outcome) => outcomeHash(hasher, outcome));
  return merkleRoot(hasher, leaves);
}
