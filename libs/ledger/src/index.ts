export type { ChainTip } from './block/chain-context.js';
export { GenesisRejectedError, TRANSACTION_LIFETIME_BOUNDS_MS } from './block/genesis-block.js';
export { RehearsalLimitError } from './block/rehearse.js';
export { ProofLimitError } from './programs/tracing-overlay.js';
export { daCursorKey } from './da/tables.js';
export { type BlockRule, InvalidBlockError, StateError } from './errors.js';
export { type Execution, Ledger, type LedgerLoader } from './ledger.js';
export { orderIdOf } from './sorafs/state.js';
export { ALL as ALL_ENTRIES, pinKey, type PinName } from './sorafs/tables.js';
export { governingToken } from './nexus/governance.js';
export { EXECUTOR, programStateKey } from './programs/tables.js';
export { viewOfHolding, viewOfPool } from './staking/views.js';
export * from './state/keys.js';
export type {
  ChainIdentity,
  Offence,
  RegisteredPeer,
  Schedule,
  Spending,
} from './state/records.js';
export { MAX_STATE_KEY_BYTES, type StateChange, type StateEntry } from './state/state-entry.js';
export type { Table } from './state/table.js';
export { SOLE_KEY, tables } from './state/tables.js';
export type { TriggerState } from './triggers/records.js';
