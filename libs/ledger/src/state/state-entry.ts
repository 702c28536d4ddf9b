/** One entry of world state. Everything that execution depends on is such an entry. */
export interface StateEntry {
  readonly table: number;
  readonly key: string;
  readonly value: Uint8Array;
}

/** A null value deletes the entry. */
export interface StateChange {
  readonly table: number;
  readonly key: string;
  readonly value: Uint8Array | null;
}

/** In UTF-8. Every key therefore fits a database index, whose entries have a size limit. */
export const MAX_STATE_KEY_BYTES = 1024;
