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
import { SignatureLog } from './signature-log.js';
import { type ChainSpec, type CommittedBlock, isPoisoned, ToyChain } from './toy-chain.js';
import { demand, Violation } from './violation.js';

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
  readonly signatures: SignatureLog;
  readonly #crypto: CryptoSuite;
  readonly #contexts: ChainContext[] = [];
  readonly #decided = new Map<number, Hash>();

  constructor(spec: ChainSpec, honest: readonly PublicKey[]) {
    this.chain = new ToyChain(spec);
    this.#crypto = spec.crypto;
    this.signatures = new SignatureLog(honest);
    this.#contexts.push(this.chain.context);
  }

  /** Called as a message leaves an honest peer, with what that peer has on disk at that moment. */
  sent(key: PublicKey, message: ConsensusMessage, disk: Disk): void {
    const height = heightOf(message);
    const record = disk.record?.height === height ? disk.record : undefined;
    if (message.kind === 'Vote') this.#voted(key, message.value.subject, disk);
    else if (message.kind === 'Proposal') {
      const { view, manifest } = message.value;
      const hash = blockHash(this.chain.hasher, manifest.header);
      this.signatures.proposed(key, height, view, hash);
      const isStored = record?.backed?.view === view && record.backed.block_hash === hash;
      demand(isStored && disk.blocks.has(hash), 'durability', 'a proposal left before its record');
    } else if (message.kind === 'Timeout') {
      const { view } = message.value;
      this.signatures.timedOut(key, message.value);
      demand(record?.timeout?.view === view, 'durability', 'a timeout left before its record');
    } else if (message.kind === 'Certificate') {
      const { subject, signers } = message.value;
      const context = this.#contextAt(height);
      const { validators } = context;
      for (const signer of signerIndexes(validators.length, signers) ?? []) {
        if (validators[signer]?.key === key) this.signatures.voted(key, subject, context);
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
    demand(!this.signatures.isHonest(key), 'double_signature', 'an honest validator was convicted');
    this.accused.add(key);
  }

  #voted(key: PublicKey, subject: VoteSubject, { record, blocks }: Disk): void {
    const { phase, height, view, block_hash } = subject;
    this.signatures.voted(key, subject, this.#contextAt(height));
    const stored = phase === 'Prepare' ? record?.backed : record?.lock?.subject;
    const isStored = stored?.view === view && stored.block_hash === block_hash;
    demand(record?.height === height && isStored, 'durability', 'a vote left before its record');
    demand(blocks.has(block_hash), 'durability', 'a vote left before its payload was stored');
    const isInvalid = blocks.get(block_hash)?.block.body.transactions.some(isPoisoned);
    demand(!isInvalid, 'validity', 'an invalid block got an honest vote');
  }

  #contextAt(height: number): ChainContext {
    const context = this.#contexts[height - 2];
    if (context) return context;
    throw new Violation('validity', `height ${height} began before its parent was committed`);
  }
}
