import { quote } from '@iroha-ts/codec';
import { algorithmOf, type PublicKey } from '@iroha-ts/crypto';
import type { ChainParameters } from '../chain/chain-parameters.js';
import type { ChainConstants } from '../chain/constants.js';
import type { RejectionCode } from '../chain/report.js';
import { signatoryOf } from '../ids/account-id.js';
import type { Executable } from '../instructions/instruction.js';
import { GAS_LIMIT_KEY, gasProblem } from '../programs/gas.js';
import { metadataDepth } from '../values/metadata.js';
import type { Transaction } from './transaction.js';

export interface TransactionProblem {
  /** A block may not hold a `wrong_chain` transaction. The other codes are rejections. */
  readonly code:
    | 'wrong_chain'
    | Extract<
        RejectionCode,
        'too_large' | 'limit_exceeded' | 'algorithm_not_allowed' | 'genesis_authority'
      >;
  readonly message: string;
}

/**
 * The rules that need no state, no clock and no signature check, shared by admission and execution.
 * Pass `inGenesis` for the first block, the only one where the genesis key may act.
 */
export function checkTransaction(
  transaction: Transaction,
  constants: ChainConstants,
  parameters: ChainParameters,
  inGenesis = false,
): TransactionProblem | undefined {
  const { chain, authority } = transaction.payload;
  if (chain !== constants.chain) {
    const message = `the transaction is for chain ${quote(chain)}, but this is ${quote(constants.chain)}`;
    return { code: 'wrong_chain', message };
  }
  const signatory = signatoryOf(authority);
  if (!inGenesis && signatory === constants.genesis_public_key) {
    return { code: 'genesis_authority', message: 'the genesis key may sign only the first block' };
  }
  if (signatory !== undefined) {
    return checkAlgorithm(signatory, constants) ?? checkLimits(transaction, parameters);
  }
  for (const { signer } of transaction.multisigSignatures ?? []) {
    const problem = checkAlgorithm(signer, constants);
    if (problem !== undefined) return problem;
  }
  return checkLimits(transaction, parameters);
}

function checkAlgorithm(key: PublicKey, constants: ChainConstants): TransactionProblem | undefined {
  const algorithm = algorithmOf(key);
  if (constants.allowed_signing.includes(algorithm)) return undefined;
  const message = `this chain accepts ${constants.allowed_signing.join(', ')} signatures, not ${algorithm}`;
  return { code: 'algorithm_not_allowed', message };
}

function checkLimits(
  { envelope, payload, multisigSignatures }: Transaction,
  { transaction: limits, smart_contract }: ChainParameters,
): TransactionProblem | undefined {
  if (envelope.length > limits.max_tx_bytes) {
    const message = `the transaction has ${envelope.length} bytes; max_tx_bytes is ${limits.max_tx_bytes}`;
    return { code: 'too_large', message };
  }
  const { executable, metadata } = payload;
  const message = gasProblem(executable, metadata.get(GAS_LIMIT_KEY), smart_contract.fuel);
  if (message !== undefined) return { code: 'limit_exceeded', message };
  return (
    overSize(executable, limits) ??
    overLimit(multisigSignatures?.length ?? 1, 'signatures', limits, 'max_signatures') ??
    overLimit(metadataDepth(metadata), 'levels of metadata', limits, 'max_metadata_depth')
  );
}

function overSize(
  { kind, value }: Executable,
  limits: ChainParameters['transaction'],
): TransactionProblem | undefined {
  if (kind === 'ContractCall') return undefined;
  return kind === 'Ivm'
    ? overLimit(value.length, 'bytes of code', limits, 'ivm_bytecode_size')
    : overLimit(value.length, 'instructions', limits, 'max_instructions');
}

function overLimit(
  count: number,
  unit: string,
  limits: ChainParameters['transaction'],
  name: 'ivm_bytecode_size' | 'max_instructions' | 'max_signatures' | 'max_metadata_depth',
): TransactionProblem | undefined {
  if (count <= limits[name]) return undefined;
  const message = `the transaction has ${count} ${unit}; ${name} is ${limits[name]}`;
  return { code: 'limit_exceeded', message };
}
