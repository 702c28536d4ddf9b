import {
  fromJson,
  type Infer,
  type JsonContext,
  named,
  option,
  struct,
  toJson,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import type { Name } from '../ids/name.js';
import { type Json, jsonOf, valueOfJson } from '../values/json.js';
import { addNumeric, MAX_MANTISSA, Numeric, ZERO } from '../values/numeric.js';
import type { Parameter } from './parameter.js';

export const FEES_PARAMETER_ID = 'fees' as Name;
/** The metadata key that names the asset to pay in, by address or alias. */
export const GAS_ASSET_KEY = 'gas_asset_id' as Name;
/** The metadata key for the most that the signer agrees to pay. */
export const FEE_LIMIT_KEY = 'fee_limit' as Name;

const Price = withDefault(Numeric, ZERO);

export const Tariff = named(
  'Tariff',
  struct({
    asset_definition: AssetDefinitionId,
    base: Price,
    per_instruction: Price,
    per_byte: Price,
    /** For each unit of the `gas_limit`, used or not: that is what a block sets aside. */
    per_gas: Price,
  }),
);
export type Tariff = Infer<typeof Tariff>;

/** With no tariff there are no fees. */
export const FeeSchedule = named(
  'FeeSchedule',
  struct({
    tariffs: vec(Tariff, { max: 16 }),
    /** Receives the fees. Without one they are burned. */
    sink: option(AccountId),
  }),
);
export type FeeSchedule = Infer<typeof FeeSchedule>;

/** Throws a CodecError. */
export function parseFeeSchedule(payload: Json, context: JsonContext): FeeSchedule {
  return fromJson(FeeSchedule, valueOfJson(payload), context);
}

export function feesParameter(schedule: FeeSchedule, context: JsonContext): Parameter {
  const payload = jsonOf(toJson(FeeSchedule, schedule, context));
  return { kind: 'Custom', value: { id: FEES_PARAMETER_ID, payload } };
}

/** Undefined if the fee does not fit in a quantity. */
export function feeOf(
  tariff: Tariff,
  instructions: number,
  bytes: number,
  gas = 0,
): Numeric | undefined {
  const parts = [
    times(tariff.per_instruction, instructions),
    times(tariff.per_byte, bytes),
    times(tariff.per_gas, gas),
  ];
  return parts.reduce<Numeric | undefined>(
    (sum, part) => (sum && part.mantissa <= MAX_MANTISSA ? addNumeric(sum, part) : undefined),
    tariff.base,
  );
}

function times({ mantissa, scale }: Numeric, count: number): Numeric {
  return { mantissa: mantissa * BigInt(count), scale };
}
