import { CodedError } from '@iroha-ts/codec';
import { type CryptoSuite, type Hash, merkleRoot, type PublicKey } from '@iroha-ts/crypto';
import {
  blockHash,
  type ChainContext,
  type Evidence,
  signerIndexes,
  transactionHash,
  verifyCertificate,
  verifyEvidence,
  type VoteSubject,
} from '@iroha-ts/model';
import type { HeldBlock } from '../action.js';
import { Committee } from '../committee.js';
import { type ConsensusMessage, heightOf } from '../message.js';
import type { SafetyRecord } from '../safety-record.js';
import { type ChainSpec, type CommittedBlock, ToyChain } from './toy-chain.js';

export type Property =
  | 'agreement'
  | 'double_signature'
  | 'durability'
  | 'validity'
  | 'evidence'
  | 'halt'
  | 'progress'
  | 'idleness';

/** A property of consensus that a run has broken. */
export class Violation extends CodedError<Property> {}

/** What survives a crash, besides the chain. */
export interface Disk {
  record: SafetyRecord | null;
  readonly blocks: Map<Hash, HeldBlock>;
}

/** Watches everything that honest peers send and commit, and throws at the first violation. */
export class Checker {
  /** The blocks that honest peers have committed. */
  readonly chain: ToyChain;
  /** Keys whose evidence has been seen. */
  readonly accused = new Set<PublicKey>();
  readonly #crypto: CryptoSuite;
  readonly #honest: Set<PublicKey>;
  readonly #contexts: ChainContext[] = [];
  readonly #decided = new Map<number, Hash>();
  readonly #signed = new Map<string, string>();

  constructor(spec: ChainSpec, honest: readonly PublicKey[]) {
    this.chain = new ToyChain(spec);
    this.#crypto = spec.crypto;
    this.#honest = new Set(honest);
    this.#contexts.push(this.chain.context);
  }

  /** The abstention rule exempts a chain at genesis, so a key wiped that early may sign twice. */
  excuse(key: PublicKey): void {
    this.#honest.delete(key);
  }

  /** Called as a message leaves an honest peer, with what that peer has on disk at that moment. */
  sent(key: PublicKey, message: ConsensusMessage, disk: Disk): void {
    const height = heightOf(message);
    const record = disk.record?.height === height ? disk.record : undefined;
    if (message.kind === 'Vote') this.#voted(key, message.value.subject, disk);
    else if (message.kind === 'Proposal') {
      const { view, manifest } = message.value;
      const hash = blockHash(this.chain.hasher, manifest.header);
      this.#signedOnce(key, `proposal at ${height}/${view}`, hash);
      const isStored = record?.backed?.view === view && record.backed.block_hash === hash;
      demand(isStored && disk.blocks.has(hash), 'durability', 'a proposal left before its record');
    } else if (message.kind === 'Timeout') {
      const { view, lock_view } = message.value;
      this.#signedOnce(key, `timeout at ${height}/${view}`, String(lock_view));
      demand(record?.timeout?.view === view, 'durability', 'a timeout left before its record');
    } else if (message.kind === 'Certificate') {
      const { subject, signers } = message.value;
      const { validators } = this.#contextAt(height);
      for (const signer of signerIndexes(validators.length, signers) ?? []) {
        if (validators[signer]?.key === key) this.#votedOnce(key, subject);
      }
    }
  }

  decided(certificate: CommittedBlock['certificate']): void {
    const { phase, height, block_hash } = certificate.subject;
    const earlier = this.#decided.get(height) ?? block_hash;
    this.#decided.set(height, block_hash);
    demand(earlier === block_hash, 'agreement', `two blocks were decided at height ${height}`);
    const { genesis_hash, validators } = this.#contextAt(height);
    const isSound = verifyCertificate(this.#crypto, genesis_hash, validators, certificate);
    demand(isSound && phase === 'Commit', 'validity', `height ${height} has a bad certificate`);
  }

  /** `latestClockMs` is the latest time that any honest clock can have shown. */
  committed(committed: CommittedBlock, latestClockMs: number): void {
    const { held, certificate } = committed;
    const { header, body } = held.block;
    const { context, hasher } = this.chain;
    const valid = (holds: boolean, what: string): void =>
      demand(holds, 'validity', `the block at height ${certificate.subject.height} ${what}`);
    const hashes = body.transactions.map((envelope) => transactionHash(envelope, this.#crypto));
    valid(blockHash(hasher, header) === certificate.subject.block_hash, 'is not the certified one');
    valid(merkleRoot(hasher, hashes) === header.transactions_root, 'has the wrong transactions');
    if (certificate.subject.height < context.height) return;

    const committee = new Committee(context, null);
    const outcome = this.chain.execute(held);
    const driftMs = context.parameters.sumeragi.max_clock_drift_ms;
    valid(header.height === context.height, 'has another height');
    valid(header.prev_block_hash === context.prev_block_hash, 'has the wrong parent');
    valid(header.prev_result_hash === context.prev_result_hash, 'has the wrong previous result');
    valid(header.view <= certificate.subject.view, 'claims a later view than its certificate');
    valid(header.proposer === committee.keyOf(committee.leaderOf(header.view)), 'has no leader');
    valid(header.creation_time_ms > context.prev_time_ms, 'is not dated after its parent');
    valid(header.creation_time_ms <= latestClockMs + driftMs, 'is dated in the future');
    valid(outcome.kind === 'valid', 'does not execute');
    const resultHash = outcome.kind === 'valid' ? outcome.resultHash : null;
    valid(resultHash === certificate.subject.result_hash, 'has the wrong result');
    this.chain.append(committed);
    this.#contexts.push(this.chain.context);
  }

  evidence(evidence: Evidence): void {
    const { key } = evidence.value;
    const isProof = verifyEvidence(this.#crypto, this.chain.context.genesis_hash, evidence);
    demand(isProof, 'evidence', 'evidence does not verify');
    demand(!this.#honest.has(key), 'double_signature', 'an honest validator was convicted');
    this.accused.add(key);
  }

  #voted(key: PublicKey, subject: VoteSubject, { record, blocks }: Disk): void {
    const { phase, height, view, block_hash } = subject;
    this.#votedOnce(key, subject);
    const stored = phase === 'Prepare' ? record?.backed : record?.lock?.subject;
    const isStored = stored?.view === view && stored.block_hash === block_hash;
    demand(record?.height === height && isStored, 'durability', 'a vote left before its record');
    demand(blocks.has(block_hash), 'durability', 'a vote left before its payload was stored');
  }

  #votedOnce(key: PublicKey, { phase, height, view, block_hash, result_hash }: VoteSubject): void {
    this.#signedOnce(key, `${phase} vote at ${height}/${view}`, block_hash + result_hash);
  }

  #signedOnce(key: PublicKey, slot: string, content: string): void {
    if (!this.#honest.has(key)) return;
    const earlier = this.#signed.get(slot + key) ?? content;
    this.#signed.set(slot + key, content);
    demand(earlier === content, 'double_signature', `an honest validator signed a second ${slot}`);
  }

  #contextAt(height: number): ChainContext {
    const context = this.#contexts[height - 2];
    if (context) return context;
    throw new Violation('validity', `height ${height} began before its parent was committed`);
  }
}

export function demand(holds: boolean, property: Property, message: string): void {
  if (!holds) throw new Violation(property, message);
}
