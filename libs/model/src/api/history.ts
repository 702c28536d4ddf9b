import {
  bool,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  type Type,
  u32,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { DataEvent } from '../chain/events.js';
import { Rejection } from '../chain/report.js';
import { DaHashes } from '../da/bundle.js';
import { AccountId } from '../ids/account-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { TransactionPayload } from '../transactions/signed-transaction.js';

export const OutcomeStatus = unitEnum(['Applied', 'Rejected']);

const summary = {
  height: safeU64,
  hash: HashType,
  state_root: HashType,
  result_hash: HashType,
  prev_block_hash: option(HashType),
  transactions_root: HashType,
  creation_time_ms: safeU64,
  view: safeU64,
  proposer: PublicKeyType,
  transaction_count: u32,
  /** Null unless the block carries DA commitments. */
  da: option(DaHashes),
};

export const BlockSummary = named('BlockSummary', struct(summary));
export type BlockSummary = Infer<typeof BlockSummary>;

export const EvidenceSummary = struct({
  kind: unitEnum(['DoubleVote', 'DoubleProposal']),
  offender: PublicKeyType,
  height: safeU64,
  view: safeU64,
});
export type EvidenceSummary = Infer<typeof EvidenceSummary>;

export const BlockDetail = named(
  'BlockDetail',
  struct({
    ...summary,
    transactions: vec(
      struct({
        hash: HashType,
        status: OutcomeStatus,
        rejection: option(Rejection),
        gas_used: safeU64,
      }),
    ),
    evidence: vec(EvidenceSummary),
  }),
);
export type BlockDetail = Infer<typeof BlockDetail>;

/** `entrypoint_hash` and `result_ok` repeat the hash and the status under Iroha 3's names. */
const detail = {
  hash: HashType,
  entrypoint_hash: HashType,
  block_height: safeU64,
  index: u32,
  /** When its author made it. */
  timestamp_ms: safeU64,
  authority: AccountId,
  dialect: unitEnum(['native', 'iroha2']),
  status: OutcomeStatus,
  result_ok: bool,
  rejection: option(Rejection),
  gas_used: safeU64,
  payload: TransactionPayload,
};

export const TransactionDetail = named('TransactionDetail', struct(detail));
export type TransactionDetail = Infer<typeof TransactionDetail>;

/** `event` is what `eventName` gives. */
export const NamedEvent = named('NamedEvent', struct({ event: string, data: DataEvent }));

export const TransactionRecord = named(
  'TransactionRecord',
  struct({
    ...detail,
    /** Null if the reader may not see them, or if the block came with a snapshot. */
    events: option(vec(NamedEvent)),
  }),
);
export type TransactionRecord = Infer<typeof TransactionRecord>;

export interface HistoryPage<Item> {
  readonly items: readonly Item[];
  /** Null unless the first page is the whole list. */
  readonly total: number | null;
  /** Null on the last page only: a page may be short. */
  readonly next_cursor: string | null;
}

function pageOf<Item>(name: string, item: Type<Item>): Type<HistoryPage<Item>> {
  return named(
    name,
    struct({ items: vec(item), total: option(safeU64), next_cursor: option(string) }),
  );
}

export const BlockPage = pageOf('BlockPage', BlockSummary);
export type BlockPage = Infer<typeof BlockPage>;
export const TransactionPage = pageOf('TransactionPage', TransactionDetail);
export type TransactionPage = Infer<typeof TransactionPage>;

const StatusKind = unitEnum(['Queued', 'Committed', 'Applied', 'Rejected', 'Expired']);

/** The node's shape, and in `kind` and `content` the one that Iroha's JavaScript SDK reads. */
export const StatusReport = named(
  'StatusReport',
  struct({
    hash: HashType,
    status: struct({
      kind: StatusKind,
      block_height: option(safeU64),
      rejection_reason: option(string),
      rejection: option(Rejection),
    }),
    /** Set when the same payload was committed under another hash. */
    committed_as: option(HashType),
    scope: unitEnum(['local', 'auto', 'global']),
    resolved_from: unitEnum(['state', 'queue']),
    kind: unitEnum(['Transaction']),
    content: struct({
      hash: HashType,
      status: struct({ kind: StatusKind, content: option(string) }),
    }),
  }),
);
