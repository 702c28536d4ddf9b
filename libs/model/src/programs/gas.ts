import type { ChainParameters } from '../chain/chain-parameters.js';
import type { Name } from '../ids/name.js';
import type { Executable } from '../instructions/instruction.js';
import { type Json, jsonOf } from '../values/json.js';
import { EMPTY_METADATA, type Metadata } from '../values/metadata.js';

/** The metadata key for the most gas that a transaction, or one run of a trigger, may use. */
export const GAS_LIMIT_KEY = 'gas_limit' as Name;
/** The metadata key for the `Mandate` of a `ContractCall` executable, which has no such field. */
export const MANDATE_KEY = 'contract_mandate' as Name;

/** What the tools give a trigger's program when its author names no limit. */
export const DEFAULT_TRIGGER_GAS = 100_000;

/** The state may change before a transaction runs, and a first write costs more than a second. */
const MARGIN = 1.5;
const LEAST_SPARE_GAS = 5000;

const WHOLE_NUMBER = /^\s*("?)(\d{1,15})\1\s*$/;

/** Zero if there is none, and undefined if it is not a whole number. */
export function readGasLimit(json: Json | undefined): number | undefined {
  if (json === undefined) return 0;
  const digits = json.length <= 64 ? WHOLE_NUMBER.exec(json)?.[2] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

/** Zero for one that cannot be read, since its transaction is rejected before it runs. */
export function gasLimitOf(metadata: Metadata): number {
  return readGasLimit(metadata.get(GAS_LIMIT_KEY)) ?? 0;
}

export function withGasLimit(gas: number, metadata: Metadata = EMPTY_METADATA): Metadata {
  return new Map([...metadata, [GAS_LIMIT_KEY, jsonOf(gas)]]);
}

/** A limit for a transaction whose dry run used this much. `fuel` is a block's gas. */
export function gasWithMargin(gasUsed: number, fuel: number): number {
  return Math.min(Math.ceil(gasUsed * MARGIN) + LEAST_SPARE_GAS, fuel);
}

/** A limit for a dry run, and for a transaction that can have none. */
export function unestimatedGas(fuel: number): number {
  return Math.ceil(fuel / 10);
}

/**
 * What a transaction takes up of its block's gas, which is `smart_contract.fuel`. One that asks
 * for more than all of it takes none, so that a block can include it and reject it.
 */
export function reservedGas(gasLimit: number, { smart_contract }: ChainParameters): number {
  return gasLimit > smart_contract.fuel ? 0 : gasLimit;
}

/** Why this executable cannot run with this `gas_limit`. */
export function gasProblem(
  { kind }: Executable,
  json: Json | undefined,
  most: number,
): string | undefined {
  const limit = readGasLimit(json);
  if (limit === undefined) return `the metadata ${GAS_LIMIT_KEY} must be a whole number`;
  if (limit > most) return `the ${GAS_LIMIT_KEY} is ${limit}, and this chain allows ${most}`;
  if (limit > 0 || kind === 'Instructions') return undefined;
  return `a program needs the metadata ${GAS_LIMIT_KEY}, from 1 to ${most}`;
}
