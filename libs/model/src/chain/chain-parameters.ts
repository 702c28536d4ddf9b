import {
  bool,
  CodecError,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u16,
  u32,
  u8,
  unsupportedFeature,
} from '@iroha-ts/codec';
import { MAX_MULTISIG_MEMBERS } from '../ids/multisig-policy.js';
import { MAX_BLOCK_TRANSACTIONS, MAX_TRANSACTION_BYTES, MAX_VALIDATORS } from '../limits.js';
import { MAX_JSON_VALUE_DEPTH } from '../values/json.js';
import { ownFrame } from '../versioned.js';
import { ConsensusMode, type Parameter } from './parameter.js';

const ProgramLimits = struct({ fuel: safeU64, memory: safeU64, execution_depth: u8 });

/** The built-in parameters. Custom ones can be many and large, so they are state of their own. */
export const ChainParameters = named(
  'ChainParameters',
  struct({
    sumeragi: struct({
      block_time_ms: safeU64,
      commit_time_ms: safeU64,
      min_finality_ms: safeU64,
      pacing_factor_bps: u32,
      max_clock_drift_ms: safeU64,
      collectors_k: u16,
      redundant_send_r: u8,
      da_enabled: bool,
      next_mode: option(ConsensusMode),
      mode_activation_height: option(safeU64),
    }),
    block: struct({ max_transactions: safeU64 }),
    transaction: struct({
      max_signatures: safeU64,
      max_instructions: safeU64,
      ivm_bytecode_size: safeU64,
      max_tx_bytes: safeU64,
      max_decompressed_bytes: safeU64,
      max_metadata_depth: u16,
      require_height_ttl: bool,
      require_sequence: bool,
    }),
    smart_contract: ProgramLimits,
    executor: ProgramLimits,
  }),
);
export type ChainParameters = Infer<typeof ChainParameters>;
export const ChainParametersFrame = ownFrame('ChainParameters', ChainParameters);

const DEFAULT_PROGRAM_LIMITS = { fuel: 55_000_000, memory: 55_000_000, execution_depth: 3 };

/** What a chain has until its genesis sets more. Replaying a chain depends on these values. */
export const DEFAULT_PARAMETERS: ChainParameters = {
  sumeragi: {
    block_time_ms: 100,
    commit_time_ms: 100,
    min_finality_ms: 100,
    pacing_factor_bps: 10_000,
    max_clock_drift_ms: 1000,
    collectors_k: 1,
    redundant_send_r: 3,
    da_enabled: true,
    next_mode: null,
    mode_activation_height: null,
  },
  block: { max_transactions: 512 },
  transaction: {
    max_signatures: 16,
    max_instructions: 20_000,
    ivm_bytecode_size: 4 * 1024 * 1024,
    max_tx_bytes: MAX_TRANSACTION_BYTES,
    max_decompressed_bytes: MAX_TRANSACTION_BYTES,
    max_metadata_depth: 8,
    require_height_ttl: false,
    require_sequence: false,
  },
  // Anyone can use up this fuel in every block, so it is a fraction of a second's work.
  smart_contract: { ...DEFAULT_PROGRAM_LIMITS, fuel: 10_000_000 },
  executor: DEFAULT_PROGRAM_LIMITS,
};

const TEN_MINUTES_MS = 600_000;

/** Least and most, by field. Within them a chain can still commit the change that undoes a value. */
export const PARAMETER_BOUNDS: Readonly<Record<string, readonly [number, number]>> = {
  block_time_ms: [1, TEN_MINUTES_MS],
  commit_time_ms: [1, TEN_MINUTES_MS],
  min_finality_ms: [1, TEN_MINUTES_MS],
  pacing_factor_bps: [10_000, 1_000_000],
  max_clock_drift_ms: [100, TEN_MINUTES_MS],
  collectors_k: [1, MAX_VALIDATORS],
  redundant_send_r: [1, 255],
  mode_activation_height: [1, Number.MAX_SAFE_INTEGER],
  max_transactions: [1, MAX_BLOCK_TRANSACTIONS],
  max_signatures: [1, MAX_MULTISIG_MEMBERS],
  max_instructions: [1, 1_000_000],
  ivm_bytecode_size: [1, MAX_TRANSACTION_BYTES],
  max_tx_bytes: [4096, MAX_TRANSACTION_BYTES],
  max_decompressed_bytes: [1, Number.MAX_SAFE_INTEGER],
  max_metadata_depth: [1, MAX_JSON_VALUE_DEPTH],
  fuel: [1, Number.MAX_SAFE_INTEGER],
  memory: [1, Number.MAX_SAFE_INTEGER],
  // Runs nest on the JavaScript stack, whose end is not the same on every peer.
  execution_depth: [1, 16],
};

const snakeCase = (name: string): string => name.replace(/\B[A-Z]/g, '_$&').toLowerCase();
const pascalCase = (name: string): string =>
  name.replace(/(?:^|_)([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** Such as `['block', 'max_transactions']`. A custom parameter is in `custom`, under its name. */
export function placeOfParameter(parameter: Parameter): [group: string, field: string] {
  if (parameter.kind === 'Custom') return ['custom', parameter.value.id];
  return [snakeCase(parameter.kind), snakeCase(parameter.value.kind)];
}

/**
 * The parameters after one change. A value out of bounds throws a CodecError, with the code
 * `unsupported` if it asks for a feature that is missing. A Custom parameter changes nothing here.
 */
export function applyParameter(parameters: ChainParameters, parameter: Parameter): ChainParameters {
  if (parameter.kind === 'Custom') return parameters;
  const [group, field] = placeOfParameter(parameter) as [keyof ChainParameters, string];
  const { value } = parameter.value;

  const bounds = PARAMETER_BOUNDS[field];
  if (bounds !== undefined && !(Number(value) >= bounds[0] && Number(value) <= bounds[1])) {
    const reason = `${group}.${field} must be from ${bounds[0]} to ${bounds[1]}, got ${String(value)}`;
    throw new CodecError('invalid_value', reason);
  }
  if (field.startsWith('require_') && value === true) throw unsupportedFeature(`${group}.${field}`);
  return { ...parameters, [group]: { ...parameters[group], [field]: value } };
}

/** A change for every field that has a value, which together set exactly these parameters. */
export function parametersAsChanges(parameters: ChainParameters): Parameter[] {
  return Object.entries(parameters).flatMap(([group, fields]) =>
    Object.entries<unknown>(fields)
      .filter(([, value]) => value !== null)
      .map(
        ([field, value]) =>
          ({ kind: pascalCase(group), value: { kind: pascalCase(field), value } }) as Parameter,
      ),
  );
}
