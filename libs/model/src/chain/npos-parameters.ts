import {
  checked,
  CodecError,
  fromJson,
  type Infer,
  named,
  safeU64,
  struct,
  toJson,
  type Type,
  withDefault,
} from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { HashType } from '../ids/crypto-types.js';
import { ANY_NETWORK } from '../ids/i105.js';
import type { Name } from '../ids/name.js';
import { MAX_VALIDATORS } from '../limits.js';
import { type Json, jsonOf, valueOfJson } from '../values/json.js';
import { Numeric } from '../values/numeric.js';
import type { Parameter } from './parameter.js';

/** The custom parameter that holds the settings of NPoS. */
export const NPOS_PARAMETERS_ID = 'sumeragi_npos_parameters' as Name;

function integer(least: number, most: number): Type<number> {
  return checked(safeU64, (value) => {
    if (value >= least && value <= most) return value;
    throw new CodecError('invalid_value', `expected ${least} to ${most}, got ${value}`);
  });
}

const Positive = checked(Numeric, (value) => {
  if (value.mantissa > 0n) return value;
  throw new CodecError('invalid_value', 'expected a quantity above zero');
});

const Fields = struct({
  stake_asset: AssetDefinitionId,
  epoch_length_blocks: withDefault(integer(2, 1_000_000), 3600),
  /** Where the chain of seeds starts. */
  epoch_seed: withDefault(HashType, '00'.repeat(32) as Hash),
  /** With fewer candidates there is no election. At least two, so no first bonder rules alone. */
  min_validators: withDefault(integer(2, MAX_VALIDATORS), 4),
  max_validators: withDefault(integer(2, MAX_VALIDATORS), 128),
  /** What a peer needs behind it, from all accounts together, to be a candidate. */
  min_validator_stake: withDefault(Positive, { mantissa: 1000n, scale: 0 }),
  /** The least that one account may keep behind one peer. */
  min_nomination_bond: withDefault(Positive, { mantissa: 1n, scale: 0 }),
  evidence_horizon_blocks: withDefault(integer(2, 10_000_000), 7200),
  slash_fraction_bps: withDefault(integer(1, 10_000), 500),
});

/** A payload may leave out any field but the asset, so replaying a chain depends on the defaults. */
export const NposParameters = named(
  'NposParameters',
  checked(Fields, (fields) => {
    const { min_validators: least, max_validators: most } = fields;
    if (least <= most) return fields;
    const reason = `max_validators (${most}) is below min_validators (${least})`;
    throw new CodecError('invalid_value', reason);
  }),
);
export type NposParameters = Infer<typeof NposParameters>;

/** Throws a CodecError that names a field which is missing, unknown or out of bounds. */
export function parseNposParameters(payload: Json): NposParameters {
  return fromJson(NposParameters, valueOfJson(payload), ANY_NETWORK);
}

/** The change that sets these settings, and every other to its default. */
export function nposParameter(
  settings: Pick<NposParameters, 'stake_asset'> & Partial<NposParameters>,
): Parameter {
  const stake_asset = toJson(AssetDefinitionId, settings.stake_asset, ANY_NETWORK);
  const whole = { ...fromJson(NposParameters, { stake_asset }, ANY_NETWORK), ...settings };
  const payload = jsonOf(toJson(NposParameters, whole, ANY_NETWORK));
  return { kind: 'Custom', value: { id: NPOS_PARAMETERS_ID, payload } };
}
