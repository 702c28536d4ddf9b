import { concatBytes } from '@iroha-ts/codec';
import {
  type CryptoSuite,
  type Hash,
  type HashFunction,
  hashToBytes,
  type PublicKey,
} from '@iroha-ts/crypto';
import {
  type Certificate,
  type ChainContext,
  type ChainParameters,
  type TransactionEnvelope,
  type Validator,
} from '@iroha-ts/model';
import type { HeldBlock } from '../action.js';
import type { ExecutionOutcome } from '../input.js';
import { type Demotion, leaderOrder, nextDemotions } from '../leader-schedule.js';
import { at } from './random.js';
import type { Era, Scenario } from './scenario.js';

/** The time of genesis, and of the start of a simulation. */
export const GENESIS_TIME_MS = 1_700_000_000_000;
const POISON = 0xff;

/** What a toy chain's genesis would fix. */
export interface ChainSpec {
  readonly crypto: CryptoSuite;
  /** In key order. */
  readonly keys: readonly PublicKey[];
  readonly eras: readonly Era[];
  readonly mode: Scenario['mode'];
  readonly parameters: ChainParameters;
}

export interface CommittedBlock {
  readonly held: HeldBlock;
  readonly certificate: Certificate;
}

/** A transaction that is only a number. A poisoned one makes its block invalid. */
export function toyTransaction(id: number, isPoisoned = false): TransactionEnvelope {
  return Uint8Array.of(0, isPoisoned ? POISON : 0, id, id >> 8, id >> 16, 0, 0, 0);
}

export function isPoisoned(envelope: TransactionEnvelope): boolean {
  return envelope[1] === POISON;
}

/**
 * The simulator's ledger. A result is a hash of the history, and the validator set follows a fixed
 * plan. It checks only transactions, so that any bad header that gets through is the core's fault.
 */
export class ToyChain {
  context: ChainContext;
  /** From height 2. */
  readonly blocks: CommittedBlock[] = [];
  readonly transactions = new Set<Hash>();
  readonly hasher: HashFunction;
  readonly #spec: ChainSpec;
  #demotions: Demotion[] = [];

  constructor(spec: ChainSpec) {
    this.#spec = spec;
    this.hasher = spec.crypto.hashFunction('blake2b-256');
    const genesis = this.hasher.hash(Uint8Array.of(1));
    this.context = this.#contextAt(2, genesis, genesis, GENESIS_TIME_MS);
  }

  /** The height of the last committed block. */
  get height(): number {
    return this.context.height - 1;
  }

  execute({ hash, block, transactionHashes }: HeldBlock): ExecutionOutcome {
    if (block.body.transactions.some(isPoisoned)) return { kind: 'invalid', reason: 'poisoned' };
    const fresh = new Set(transactionHashes.filter((each) => !this.transactions.has(each)));
    if (fresh.size < transactionHashes.length) return { kind: 'invalid', reason: 'repeated' };
    return { kind: 'valid', resultHash: resultOf(this.hasher, this.context, hash) };
  }

  append(committed: CommittedBlock): void {
    const { hash, block, transactionHashes } = committed.held;
    const { height, view, creation_time_ms } = block.header;
    const { validators, leaders } = this.context;
    this.blocks.push(committed);
    for (const transaction of transactionHashes) this.transactions.add(transaction);
    this.#demotions = nextDemotions({
      validators,
      leaders,
      height,
      view,
      demotions: this.#demotions,
    });
    const result = resultOf(this.hasher, this.context, hash);
    this.context = this.#contextAt(height + 1, hash, result, creation_time_ms);
  }

  #contextAt(height: number, block: Hash, result: Hash, timeMs: number): ChainContext {
    const { keys, eras, mode, parameters } = this.#spec;
    const epoch = eras.findLastIndex(({ fromHeight }) => fromHeight <= height);
    const validators = at(eras, epoch)
      .weights.map((weight, index): Validator => ({ key: at(keys, index), weight }))
      .filter(({ weight }) => weight > 0n);
    const seed = mode === 'Npos' ? this.hasher.hash(Uint8Array.of(2, epoch)) : null;
    return {
      constants: {
        chain: 'simulation',
        chain_discriminant: 0,
        default_hash: 'blake2b-256',
        allowed_signing: ['ed25519'],
        allowed_curve_ids: [1],
        sm2_distid_default: '1234567812345678',
        max_transaction_lifetime_ms: 3_600_000,
        access: 'Public',
        genesis_public_key: at(keys, 0),
      },
      genesis_hash: this.hasher.hash(Uint8Array.of(1)),
      height,
      prev_block_hash: block,
      prev_result_hash: result,
      prev_time_ms: timeMs,
      parameters,
      mode,
      epoch,
      epoch_seed: seed,
      validators,
      leaders: leaderOrder({ validators, height, seed, demotions: this.#demotions }),
      peers: keys,
      wants_seed_reveal: false,
      da: null,
      next_due_ms: null,
    };
  }
}

/** The result that an honest peer computes for a valid block. */
export function resultOf(hasher: HashFunction, context: ChainContext, blockHash: Hash): Hash {
  return hasher.hash(concatBytes(hashToBytes(context.prev_result_hash), hashToBytes(blockHash)));
}
