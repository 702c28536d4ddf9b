import {
  bool,
  boundedBytes,
  bytes,
  enumeration,
  type Infer,
  option,
  safeU64,
  struct,
  u16,
  unit,
  unitEnum,
  vec,
} from '@iroha-ts/codec';

export const MAX_PAGE_CHANGES = 64;
export const MAX_PAGE_ENTRIES = 8192;
export const MAX_PAGE_BLOCKS = 256;

const MAX_COMMIT_BYTES = 64 * 1024;
const entryKey = { table: u16, key: boundedBytes(1024) };

/** A `BlockCommit` frame, and the `BlockResult` frame that names the set which had to sign it. */
export const LinkedCommit = struct({
  commit: boundedBytes(MAX_COMMIT_BYTES),
  previous_result: boundedBytes(1024),
});
export type LinkedCommit = Infer<typeof LinkedCommit>;

/** Frames as Kura holds them, except that the report's rejections have no messages. */
export const WindowBlock = struct({
  commit: boundedBytes(MAX_COMMIT_BYTES),
  body: bytes,
  report: bytes,
});
export type WindowBlock = Infer<typeof WindowBlock>;

export const SnapshotQuery = enumeration({
  /** The next commits that change the validators, up to the newest state that could be offered. */
  Changes: { after_height: safeU64, through_height: safeU64 },
  /** Opens one consistent read of the state, in place of the asker's earlier one. */
  Offer: unit,
  State: { height: safeU64, after: option(struct(entryKey)) },
  /** Blocks from this height downwards. */
  Window: { from_height: safeU64 },
});
export type SnapshotQuery = Infer<typeof SnapshotQuery>;

export const SnapshotRefusal = unitEnum(['at_genesis', 'busy', 'not_kept', 'unavailable']);
export type SnapshotRefusal = Infer<typeof SnapshotRefusal>;

/** An answer has the kind of its query, unless it is a refusal. */
export const SnapshotAnswer = enumeration({
  Refused: SnapshotRefusal,
  Changes: vec(LinkedCommit, { max: MAX_PAGE_CHANGES }),
  Offer: LinkedCommit,
  State: {
    entries: vec(struct({ ...entryKey, value: bytes }), { max: MAX_PAGE_ENTRIES }),
    last: bool,
  },
  Window: vec(WindowBlock, { max: MAX_PAGE_BLOCKS }),
});
export type SnapshotAnswer = Infer<typeof SnapshotAnswer>;
