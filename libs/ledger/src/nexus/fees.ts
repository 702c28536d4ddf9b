import { CodecError } from '@iroha-ts/codec';
import { decodeInstructionList } from '@iroha-ts/dialects';
import {
  type AccountId,
  type AssetDefinitionId,
  assetIdOf,
  compareNumeric,
  type Executable,
  FEE_LIMIT_KEY,
  feeOf,
  type FeeSchedule,
  formatNumeric,
  GAS_ASSET_KEY,
  type Instruction,
  type Json,
  MAX_PROPOSAL_DEPTH,
  type Name,
  type Numeric,
  parseAssetDefinitionId,
  parseFeeSchedule,
  parseMultisigInstruction,
  parseNumeric,
  type Tariff,
  valueOfJson,
} from '@iroha-ts/model';
import { InvalidBlockError, RejectionError } from '../errors.js';
import { checkScale, rejectingAs } from '../instructions/checks.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';

/** Longer than any alias or quantity. */
const MAX_CHOICE_LENGTH = 1024;

export interface Bill {
  readonly payer: AccountId;
  readonly instructions: number;
  readonly bytes: number;
  readonly gas: number;
  /** The metadata of the transaction or trigger, which says how it pays. */
  readonly choice: (key: Name) => Json | undefined;
  /** Whether to pay in the first listed asset when the metadata names none. */
  readonly hasDefault: boolean;
}

export function changeFees(world: World, payload: Json): void {
  const schedule = rejectingAs('invalid_parameter', () => parseFeeSchedule(payload, world.json));
  if (!world.isGenesis) checkSchedule(world, schedule);
  world.rows(tables.fees).set(SOLE_KEY, schedule);
}

/** A manifest sets parameters before it registers anything, so genesis is judged at its end. */
export function checkGenesisFees(world: World): void {
  const schedule = world.rows(tables.fees).get(SOLE_KEY);
  try {
    if (schedule) checkSchedule(world, schedule);
  } catch (error) {
    if (!(error instanceof RejectionError)) throw error;
    throw new InvalidBlockError('genesis', `the parameter fees: ${error.message}`);
  }
}

function checkSchedule(world: World, { tariffs, sink }: FeeSchedule): void {
  if (sink !== null) world.requireAccount(sink);
  tariffs.forEach(({ asset_definition: id, ...prices }, index) => {
    const { spec, balance_scope_policy } = world.definitions.require(id);
    const name = world.definitions.describe(id);
    for (const price of Object.values(prices)) checkScale(spec, price, () => name);
    if (balance_scope_policy !== 'Global') {
      throw new RejectionError(
        'invalid_parameter',
        `${name} is held by dataspace, so it cannot pay fees`,
      );
    }
    if (tariffs.findIndex((tariff) => tariff.asset_definition === id) !== index) {
      throw new RejectionError('invalid_parameter', `${name} has two tariffs`);
    }
  });
}

export function hasFees(world: World): boolean {
  return (world.rows(tables.fees).get(SOLE_KEY)?.tariffs.length ?? 0) > 0;
}

/** A program counts as one instruction, and pays for the rest of its work as gas. */
export function billedInstructions(world: World, { kind, value }: Executable): number {
  return kind === 'Instructions' ? countInstructions(world, value, 0) : 1;
}

/** Those in multisig proposals count too, or wrapping them in one would save their price. */
function countInstructions(
  world: World,
  instructions: readonly Instruction[],
  depth: number,
): number {
  let count = instructions.length;
  // A deeper proposal cannot run in this call, and each level is decoded again.
  if (depth === MAX_PROPOSAL_DEPTH) return count;
  for (const { kind, value } of instructions) {
    if (kind === 'Custom')
      count += countInstructions(world, proposedIn(world, value.payload), depth + 1);
  }
  return count;
}

/** A payload that does not decode proposes nothing. It is rejected when it runs. */
function proposedIn(world: World, payload: Json): readonly Instruction[] {
  try {
    const { kind, value } = parseMultisigInstruction(payload, world.json);
    if (kind === 'Propose') return value.instructions;
    if (kind !== 'ProposeEncoded') return [];
    return decodeInstructionList(value.instructions, world.crypto, world.constants).instructions;
  } catch (error) {
    if (error instanceof CodecError) return [];
    throw error;
  }
}

/** Takes the fee, or throws `fee_unpaid`. Only for a chain that `hasFees`. */
export function chargeFee(world: World, bill: Bill): void {
  const { tariffs, sink } = world.rows(tables.fees).known(SOLE_KEY);
  try {
    const tariff = chosenTariff(world, tariffs, bill);
    const quantity = feeOf(tariff, bill.instructions, bill.bytes, bill.gas);
    if (!quantity) throw new RejectionError('overflow', 'it does not fit in 512 bits');
    checkFeeLimit(bill, quantity);
    if (quantity.mantissa === 0n) return;
    const source = assetIdOf(tariff.asset_definition, bill.payer);
    world.balances.debit(source, quantity);
    if (sink === null) world.definitions.shrinkSupply(source.definition, quantity);
    else world.balances.credit({ ...source, account: sink }, quantity);
    world.emit({ kind: 'Asset', value: { kind: 'FeePaid', value: { source, quantity, sink } } });
  } catch (error) {
    if (!(error instanceof RejectionError || error instanceof CodecError)) throw error;
    throw new RejectionError('fee_unpaid', `the fee cannot be paid: ${error.message}`);
  }
}

function chosenTariff(world: World, tariffs: readonly Tariff[], bill: Bill): Tariff {
  const text = chosenText(bill, GAS_ASSET_KEY);
  const id = text === undefined ? undefined : definitionNamed(world, text);
  const tariff = tariffs.find(({ asset_definition }) =>
    text === undefined ? bill.hasDefault : asset_definition === id,
  );
  if (tariff) return tariff;
  const accepted = tariffs.map(({ asset_definition }) =>
    world.definitions.describe(asset_definition),
  );
  throw new RejectionError(
    'fee_unpaid',
    `the metadata ${GAS_ASSET_KEY} must name ${accepted.join(' or ')}`,
  );
}

/** An alias must be spelt as it is stored: respelling one takes the runtime's Unicode tables. */
function definitionNamed(world: World, text: string): AssetDefinitionId | undefined {
  return text.includes('#')
    ? world.rows(tables.assetAliases).get(text)
    : parseAssetDefinitionId(text);
}

function checkFeeLimit(bill: Bill, fee: Numeric): void {
  const limit = chosenText(bill, FEE_LIMIT_KEY);
  if (limit === undefined || compareNumeric(fee, parseNumeric(limit)) <= 0) return;
  throw new RejectionError(
    'fee_unpaid',
    `it is ${formatNumeric(fee)}, above the ${FEE_LIMIT_KEY} of ${limit}`,
  );
}

function chosenText({ choice }: Bill, key: Name): string | undefined {
  const json = choice(key);
  if (json === undefined) return undefined;
  const value = json.length <= MAX_CHOICE_LENGTH ? valueOfJson(json) : undefined;
  if (typeof value === 'string') return value;
  throw new RejectionError('fee_unpaid', `the metadata ${key} must be a short string`);
}
