import {
  checked,
  CodecError,
  fromJson,
  type Infer,
  named,
  safeU64,
  struct,
  type Type,
  withDefault,
} from '@iroha-ts/codec';
import { MAX_POR_SAMPLES } from '@iroha-ts/sorafs';
import type { Parameter } from '../chain/parameter.js';
import { ANY_NETWORK } from '../ids/i105.js';
import type { Name } from '../ids/name.js';
import { type Json, jsonOf, valueOfJson } from '../values/json.js';

export const SORAFS_PARAMETER_ID = 'sorafs' as Name;

const SECOND = 1000;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;
const YEAR = 365 * DAY;

function setting(fallback: number, least: number, most: number): Type<number> {
  const inRange = checked(safeU64, (value) => {
    if (value >= least && value <= most) return value;
    throw new CodecError('invalid_value', `expected ${least} to ${most}, got ${value}`);
  });
  return withDefault(inRange, fallback);
}

/** A payload may leave out any field, so replaying a chain depends on the defaults. */
export const SorafsSettings = named(
  'SorafsSettings',
  struct({
    /** The unit of a manifest's `retention_epoch`. */
    epoch_ms: setting(DAY, SECOND, YEAR),
    quota_bytes: setting(16 * 2 ** 30, 0, Number.MAX_SAFE_INTEGER),
    max_pins_per_account: setting(1024, 0, 65_536),
    /** How long a pin waits for its content. */
    upload_window_ms: setting(DAY, SECOND, YEAR),
    /** How long a retired pin can still be read. */
    history_ms: setting(7 * DAY, 0, YEAR),
    /** An order gets this, and a second for each MiB. */
    order_timeout_ms: setting(30 * SECOND, SECOND, DAY),
    challenge_timeout_ms: setting(30 * SECOND, SECOND, DAY),
    challenge_interval_ms: setting(6 * HOUR, SECOND, YEAR),
    /** How many of a provider's replicas each scheduled round challenges. */
    challenges_per_round: setting(4, 1, 16),
    /** Of a challenge that the ledger or a provider opens. */
    challenge_samples: setting(8, 1, MAX_POR_SAMPLES),
  }),
);
export type SorafsSettings = Infer<typeof SorafsSettings>;

export const DEFAULT_SORAFS_SETTINGS = fromJson(SorafsSettings, {}, ANY_NETWORK);

/** Throws a CodecError that names a field which is unknown or out of bounds. */
export function parseSorafsSettings(payload: Json): SorafsSettings {
  return fromJson(SorafsSettings, valueOfJson(payload), ANY_NETWORK);
}

/** The change that sets these settings, and every other to its default. */
export function sorafsParameter(settings: Partial<SorafsSettings>): Parameter {
  return { kind: 'Custom', value: { id: SORAFS_PARAMETER_ID, payload: jsonOf(settings) } };
}
