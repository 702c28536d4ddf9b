import { nativeCrypto } from '@iroha-ts/crypto/native';
import { MAX_STATE_KEY_BYTES, type Table, tables } from '@iroha-ts/ledger';
import {
  BlockCommitFrame,
  BlockReportFrame,
  GENESIS_HEIGHT,
  resultHash,
  StateEntryProof,
  StatePathFrame,
  TransactionProof,
  TrustAnchor,
  ValidatorChanges,
  type ValidatorSet,
} from '@iroha-ts/model';
import type { KuraRpc } from '@iroha-ts/platform';
import type { BlockStore } from '../chain/block-store.js';
import type { LiveStateRpc } from '../chain/live-entries.js';
import { chargeOf, hashInPath, transactionNotFound } from '../history/transaction-routes.js';
import type { Transactions } from '../history/transactions.js';
import { invalidParameter } from '../http/parameters.js';
import type { RateLimit } from '../limits/rate-limit.js';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { integer, required, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { transactionProver } from './transaction-proof.js';

export interface ProofModules {
  readonly kura: KuraRpc;
  readonly live: LiveStateRpc;
  readonly store: BlockStore;
  readonly transactions: Transactions;
  readonly limit: ReadLimit;
  readonly rate: RateLimit;
}

const PROOF = { method: 'GET', tag: 'Proofs' } as const;
const CHANGES_PER_PAGE = 64;
/** Hashing a report costs about this many times as much as reading it. */
const HASHING_WEIGHT = 8;
const TABLE_IDS = new Set(Object.values<Table<unknown>>(tables).map(({ id }) => id));

export function addProofRoutes(routes: Routes, modules: ProofModules): void {
  addTrustRoutes(routes, modules);
  addEntryProofRoute(routes, modules);
  addTransactionProofRoute(routes, modules);
}

function addTrustRoutes(routes: Routes, { kura, store, limit }: ProofModules): void {
  routes.add(
    {
      ...PROOF,
      path: '/v1/proofs/anchor',
      summary: 'Get the genesis hashes and the first validators',
      description:
        'Nothing proves this answer. Take it once from a peer that you trust, and keep it.',
      reply: TrustAnchor,
    },
    async ({ context: { genesis_hash, constants } }) => {
      const { result, next_validators } = await limit.run(() => store.commit(GENESIS_HEIGHT));
      const { default_hash } = constants;
      const genesis_result_hash = resultHash(nativeCrypto.hashFunction(default_hash), result);
      return {
        genesis_hash,
        genesis_result_hash,
        default_hash,
        height: GENESIS_HEIGHT + 1,
        validators: next_validators as ValidatorSet,
        prev_block_hash: genesis_hash,
        prev_result_hash: genesis_result_hash,
      };
    },
  );

  routes.add(
    {
      ...PROOF,
      path: '/v1/proofs/validators',
      summary: `List the next ${CHANGES_PER_PAGE} commits that change the validators`,
      parameters: { after_height: integer('Only those above this height.') },
      reply: ValidatorChanges,
    },
    async ({ parameters: { after_height: afterHeight = GENESIS_HEIGHT } }) => {
      const range = {
        afterHeight,
        throughHeight: Number.MAX_SAFE_INTEGER,
        maxCount: CHANGES_PER_PAGE,
      };
      const { changes } = await limit.run(() => kura.getValidatorChanges(range, CALL));
      return { changes: changes.map(({ commit }) => BlockCommitFrame.decode(commit)) };
    },
  );
}

function addEntryProofRoute(routes: Routes, { live, store, limit }: ProofModules): void {
  routes.add(
    {
      ...PROOF,
      path: '/v1/proofs/state',
      summary: 'Prove the value of a state entry, or that there is none',
      parameters: {
        table: required(integer("The table's number: 7 for accounts, 10 for balances.")),
        key: required(text("The entry's key.")),
      },
      reply: StateEntryProof,
    },
    ({ parameters: { table, key } }) => {
      if (!TABLE_IDS.has(table)) throw invalidParameter('table', `there is no table ${table}`);
      if (Buffer.byteLength(key) > MAX_STATE_KEY_BYTES) {
        throw invalidParameter('key', `a key has at most ${MAX_STATE_KEY_BYTES} bytes`);
      }
      return limit.run(async () => {
        const { height, value, path } = await live.proveEntry({ table, key }, CALL);
        return {
          table,
          key,
          value: value.length > 0 ? value : null,
          path: StatePathFrame.decode(path),
          commit: await store.commit(height),
        };
      });
    },
  );
}

function addTransactionProofRoute(routes: Routes, modules: ProofModules): void {
  const { store, transactions, limit, rate } = modules;
  routes.add(
    {
      ...PROOF,
      path: '/v1/proofs/transactions/{hash}',
      summary: 'Prove that a transaction is in a block, and its outcome',
      parameters: { hash: hashInPath },
      reply: TransactionProof,
      errors: { 404: 'No readable block holds it' },
    },
    async (call) => {
      const place = await transactions.placeOf(call.parameters.hash);
      if (!place) throw transactionNotFound(call.parameters.hash);
      const { height, index } = place;
      const stored = await limit.run(() => store.one(height, { withReport: true }));
      chargeOf(rate, call)(HASHING_WEIGHT * stored.report.length);
      const hasher = nativeCrypto.hashFunction(call.context.constants.default_hash);
      const outcomes = BlockReportFrame.decode(stored.report).transactions;
      return transactionProver(hasher, BlockCommitFrame.decode(stored.commit), outcomes)(index);
    },
  );
}
