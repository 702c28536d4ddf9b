import type { Hash, PublicKey } from '@iroha-ts/crypto';
import type { Block, Certificate, Evidence } from '@iroha-ts/model';
import type { ConsensusMessage } from './message.js';
import type { SafetyRecord } from './safety-record.js';

/** A whole block, with the hashes that the core has already checked against its header. */
export interface HeldBlock {
  readonly hash: Hash;
  readonly block: Block;
  readonly transactionHashes: readonly Hash[];
}

/** Choose the content of a block dated `timeMs`, and answer with `built`. */
export interface BuildAction {
  readonly kind: 'build';
  readonly height: number;
  readonly view: number;
  readonly timeMs: number;
  /** The chain's limit, or 0 while the payload store is under hard pressure. */
  readonly maxTransactions: number;
  /** The height must be finished, so answer with content even if it is empty. */
  readonly required: boolean;
}

/** Check and run a block without committing it, and answer with `executed`. */
export interface ExecuteAction {
  readonly kind: 'execute';
  readonly height: number;
  readonly held: HeldBlock;
}

/**
 * Replace the stored record, and add the block if there is one, in one durable write. No later
 * action may start until it has succeeded. A block is kept until its height is committed.
 */
export interface PersistAction {
  readonly kind: 'persist';
  readonly record: SafetyRecord;
  readonly held: HeldBlock | null;
}

/** Best effort. `everyone` is every connected peer, observers included. Never names this peer. */
export interface SendAction {
  readonly kind: 'send';
  readonly to: readonly PublicKey[] | 'everyone';
  readonly message: ConsensusMessage;
}

/**
 * The height is decided by this verified certificate. When the block is not held, the driver gets
 * it by block sync, and a second `commit` follows if the core recovers it first.
 */
export interface CommitAction {
  readonly kind: 'commit';
  readonly certificate: Certificate;
  readonly held: HeldBlock | null;
}

/** Verified proof that a validator signed two things where it may sign one. */
export interface EvidenceAction {
  readonly kind: 'evidence';
  readonly evidence: Evidence;
}

/** This peer disagrees with a quorum about a block. The core ignores all later input. */
export interface HaltAction {
  readonly kind: 'halt';
  readonly height: number;
  readonly blockHash: Hash;
  readonly certifiedResultHash: Hash;
  /** Null when this peer found the certified block invalid. */
  readonly localResultHash: Hash | null;
  readonly reason: string;
}

/** What the driver must do, in the order returned. */
export type Action =
  | BuildAction
  | ExecuteAction
  | PersistAction
  | SendAction
  | CommitAction
  | EvidenceAction
  | HaltAction;
