export type * from './action.js';
export type * from './input.js';
export * from './leader-schedule.js';
export * from './message.js';
export {
  DEFAULT_TUNING,
  type SumeragiOptions,
  type TransactionLookup,
  type Tuning,
  TUNING_BOUNDS,
} from './options.js';
export * from './safety-record.js';
export * from './status.js';
