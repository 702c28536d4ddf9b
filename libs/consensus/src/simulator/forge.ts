import type { CryptoSuite, Hash, HashFunction, Signer } from '@iroha-ts/crypto';
import {
  blockHash,
  type BlockHeader,
  buildManifest,
  type Certificate,
  type ChainContext,
  type Phase,
  proposalMessage,
  signerBitmap,
  type TransactionEnvelope,
  transactionHash,
  type Vote,
  voteMessage,
  type VoteSubject,
} from '@iroha-ts/model';
import type { HeldBlock } from '../action.js';
import { Committee } from '../committee.js';
import type { Proposal, TimeoutCertificate, TimeoutVote } from '../message.js';
import { timeoutMessage } from '../timeout-message.js';
import { resultOf } from './toy-chain.js';

/**
 * Writes any message of one height, bound by no rule, for attackers and scripted tests. Validators
 * are named by index. Where it lacks a validator's signer, it signs with one that it has.
 */
export class Forge {
  readonly context: ChainContext;
  readonly committee: Committee;
  readonly #crypto: CryptoSuite;
  readonly #hasher: HashFunction;
  readonly #signers: readonly Signer[];

  constructor(crypto: CryptoSuite, context: ChainContext, signers: readonly Signer[]) {
    this.context = context;
    this.committee = new Committee(context, null);
    this.#crypto = crypto;
    this.#hasher = crypto.hashFunction(context.constants.default_hash);
    this.#signers = signers;
  }

  /** A block that is right for this view, except where `changes` says otherwise. */
  block(
    view: number,
    transactions: readonly TransactionEnvelope[],
    changes: Partial<BlockHeader> = {},
  ): HeldBlock {
    const { height, prev_block_hash, prev_result_hash, prev_time_ms } = this.context;
    const proposer = this.committee.keyOf(this.committee.leaderOf(view));
    const transactionHashes = transactions.map((each) => transactionHash(each, this.#crypto));
    const creation_time_ms = prev_time_ms + 1;
    const fields = { height, prev_block_hash, prev_result_hash, creation_time_ms, view, proposer };
    const manifest = buildManifest(this.#hasher, fields, transactionHashes, []);
    const header = { ...manifest.header, ...changes };
    const block = { header, body: { transactions, sections: [] } };
    return { hash: blockHash(this.#hasher, header), block, transactionHashes };
  }

  proposal(view: number, held: HeldBlock, justification: TimeoutCertificate | null): Proposal {
    const { genesis_hash, height } = this.context;
    const { header, body } = held.block;
    const manifest = {
      header,
      transaction_hashes: held.transactionHashes,
      sections: body.sections,
    };
    const message = proposalMessage(genesis_hash, height, view, held.hash);
    const signature = this.#sign(this.committee.leaderOf(view), message);
    return { view, manifest, justification, signature };
  }

  /** With the result that an honest peer computes. */
  subject(phase: Phase, view: number, block_hash: Hash): VoteSubject {
    const result_hash = resultOf(this.#hasher, this.context, block_hash);
    return { phase, height: this.context.height, view, block_hash, result_hash };
  }

  vote(signer: number, subject: VoteSubject): Vote {
    const signature = this.#sign(signer, voteMessage(this.context.genesis_hash, subject));
    return { subject, signer, signature };
  }

  certificate(subject: VoteSubject, signers: readonly number[]): Certificate {
    return this.aggregate(
      subject,
      signers.map((signer) => this.vote(signer, subject)),
    );
  }

  aggregate(subject: VoteSubject, votes: readonly Vote[]): Certificate {
    const signers = signerBitmap(
      this.committee.size,
      votes.map(({ signer }) => signer),
    );
    const signature = this.#crypto.bls.aggregate(votes.map((vote) => vote.signature));
    return { subject, signers, signature };
  }

  timeout(signer: number, view: number, lock: Certificate | null): TimeoutVote {
    const { genesis_hash, height } = this.context;
    const lock_view = lock?.subject.view ?? null;
    const signature = this.#sign(signer, timeoutMessage(genesis_hash, height, view, lock_view));
    return { height, view, lock_view, signature, highest: lock };
  }

  /** All the signers report the same lock. */
  timeoutCertificate(
    view: number,
    signers: readonly number[],
    lock: Certificate | null,
  ): TimeoutCertificate {
    const signatures = signers.map((signer) => this.timeout(signer, view, lock).signature);
    const group = {
      lock_view: lock?.subject.view ?? null,
      signers: signerBitmap(this.committee.size, signers),
      signature: this.#crypto.bls.aggregate(signatures),
    };
    return { height: this.context.height, view, groups: [group], highest: lock };
  }

  #sign(validator: number, message: Uint8Array): Uint8Array {
    const key = this.committee.keyOf(validator);
    const signer = this.#signers.find(({ publicKey }) => publicKey === key) ?? this.#signers[0];
    if (!signer) throw new RangeError('a forge needs at least one signer');
    return signer.sign(message);
  }
}
