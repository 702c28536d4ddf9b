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
export { Backing, SafetyRecord, SafetyRecordFrame, Standing } from './safety-record.js';
export * from './status.js';
export { Sumeragi } from './sumeragi.js';
export { type ViewAdvance, type ViewHold, ViewState } from './view-state.js';
