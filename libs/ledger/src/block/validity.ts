// What makes a block one that no honest validator may vote for.
import { CodecError } from '@iroha-ts/codec';
import type { CryptoSuite, Hash } from '@iroha-ts/crypto';
import { decodeTransaction } from '@iroha-ts/dialects';
import {
  type Block,
  type ChainConstants,
  type ChainContext,
  type ChainParameters,
  checkManifest,
  expiresAtMs,
  gasLimitOf,
  MAX_BLOCK_BYTES,
  reservedGas,
  type Transaction,
  type TransactionEnvelope,
} from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';

/** The rules that tie a block after genesis to the one before it. */
export function checkSuccession({ header, body }: Block, context: ChainContext): void {
  for (const field of ['height', 'prev_block_hash', 'prev_result_hash'] as const) {
    if (header[field] === context[field]) continue;
    const message = `the block's ${field} is ${header[field] ?? 'empty'}, not ${context[field]}`;
    throw new InvalidBlockError('link', message);
  }
  if (header.creation_time_ms <= context.prev_time_ms) {
    const message = `the block's time ${header.creation_time_ms} is not after ${context.prev_time_ms}`;
    throw new InvalidBlockError('time', message);
  }
  const { validators, leaders } = context;
  if (header.proposer !== validators[leaders[header.view % leaders.length] ?? -1]?.key) {
    throw new InvalidBlockError('proposer', `${header.proposer} does not lead view ${header.view}`);
  }
  if (body.sections.some(({ kind }) => kind === 'SeedReveal') !== context.wants_seed_reveal) {
    const message = `the block must ${context.wants_seed_reveal ? '' : 'not '}reveal a seed`;
    throw new InvalidBlockError('sections', message);
  }
}

/** Decodes a block's transactions, provided that the body is within limits and is the header's. */
export function openBody(
  { header, body }: Block,
  constants: ChainConstants,
  parameters: ChainParameters,
  crypto: CryptoSuite,
): Transaction[] {
  checkSize(body.transactions, parameters);
  const transactions = body.transactions.map((envelope, index) =>
    decode(envelope, index, crypto, constants),
  );
  const problem = checkManifest(crypto.hashFunction(constants.default_hash), {
    header,
    transaction_hashes: transactions.map(({ hash }) => hash),
    sections: body.sections,
  });
  if (problem !== undefined) throw new InvalidBlockError('contents', problem);

  checkGas(transactions, parameters);

  const blockTimeMs = header.creation_time_ms;
  const digests = new Set<Hash>();
  transactions.forEach(({ payload, payloadDigest }, index) => {
    if (payload.creation_time_ms - blockTimeMs > parameters.sumeragi.max_clock_drift_ms) {
      throw badTransaction(index, 'it is dated after the block by more than max_clock_drift_ms');
    }
    if (blockTimeMs > expiresAtMs(payload, constants.max_transaction_lifetime_ms)) {
      throw badTransaction(index, "it expired before the block's time");
    }
    if (digests.has(payloadDigest)) throw badTransaction(index, 'it repeats an earlier payload');
    digests.add(payloadDigest);
  });
  return transactions;
}

function checkSize(envelopes: readonly TransactionEnvelope[], { block }: ChainParameters): void {
  if (envelopes.length > block.max_transactions) {
    const message = `the block has ${envelopes.length} transactions; max_transactions is ${block.max_transactions}`;
    throw new InvalidBlockError('limits', message);
  }
  const bytes = envelopes.reduce((sum, envelope) => sum + envelope.length, 0);
  if (bytes > MAX_BLOCK_BYTES) {
    const message = `the block has ${bytes} bytes of transactions; the limit is ${MAX_BLOCK_BYTES}`;
    throw new InvalidBlockError('limits', message);
  }
}

/** Each transaction is then sure of all the gas that it asked for. */
function checkGas(transactions: readonly Transaction[], parameters: ChainParameters): void {
  const { fuel } = parameters.smart_contract;
  let gas = 0;
  for (const { payload } of transactions)
    gas += reservedGas(gasLimitOf(payload.metadata), parameters);
  if (gas <= fuel) return;
  const message = `the block's transactions ask for ${gas} gas; smart_contract.fuel is ${fuel}`;
  throw new InvalidBlockError('limits', message);
}

function decode(
  envelope: TransactionEnvelope,
  index: number,
  crypto: CryptoSuite,
  constants: ChainConstants,
): Transaction {
  try {
    return decodeTransaction(envelope, crypto, constants);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw badTransaction(index, `it does not decode: ${error.message}`);
  }
}

function badTransaction(index: number, reason: string): InvalidBlockError {
  return new InvalidBlockError('transaction', `transaction ${index}: ${reason}`);
}
