import type { JsonValue } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';

export interface RejectionReply {
  readonly code: string;
  /** The index of the instruction that failed, if one did. */
  readonly instruction: number | null;
  readonly message: string;
}

/** `Committed` is in a block whose state cannot be read yet. The last three are final. */
export type StatusKind = 'Queued' | 'Committed' | 'Applied' | 'Rejected' | 'Expired';

export interface TransactionStatus {
  readonly hash: Hash;
  readonly kind: StatusKind;
  readonly block_height?: number;
  readonly rejection?: RejectionReply;
  /** Set when the same payload was committed under another hash. */
  readonly committed_as?: Hash;
}

export function isFinal({ kind }: TransactionStatus): boolean {
  return kind === 'Applied' || kind === 'Rejected' || kind === 'Expired';
}

export interface NamedEventReply {
  /** Such as `Asset.Transferred`. */
  readonly event: string;
  /** The JSON form of the model's DataEvent. */
  readonly data: JsonValue;
}

export interface DryRunReply {
  readonly status: 'Applied' | 'Rejected';
  /** Of the state that it ran on. */
  readonly height: number;
  readonly rejection: RejectionReply | null;
  readonly gas_used: number;
  readonly fee: { readonly asset: string; readonly quantity: string } | null;
  readonly events: readonly NamedEventReply[];
}

export interface BlockReply {
  readonly height: number;
  readonly hash: Hash;
  readonly state_root: Hash;
  readonly prev_block_hash: Hash | null;
  readonly creation_time_ms: number;
  readonly view: number;
  readonly proposer: string;
  readonly transaction_count: number;
  readonly transactions: readonly {
    readonly hash: Hash;
    readonly status: 'Applied' | 'Rejected';
    readonly rejection: RejectionReply | null;
  }[];
  /** The double signatures that the block carries. */
  readonly evidence: readonly {
    readonly kind: 'DoubleVote' | 'DoubleProposal';
    readonly offender: string;
    readonly height: number;
    readonly view: number;
  }[];
}

export interface PeerStatus {
  /** The height whose state can be read. */
  readonly blocks: number;
  readonly peers: number;
  readonly txs_approved: number;
  readonly txs_rejected: number;
  readonly queue_size: number;
  /** In the current round. */
  readonly view_changes: number;
  readonly commit_time_ms: number;
  readonly chain?: { readonly id: string; readonly discriminant: number } | null;
  /** Since genesis was created. */
  readonly uptime?: { readonly secs: number; readonly nanos: number };
  readonly build?: { readonly version: string };
  /** Those that this peer runs. */
  readonly planes?: readonly string[];
  readonly sumeragi?: {
    readonly public_key?: string;
    readonly leader: string | null;
    readonly view: number;
    readonly view_change_install_total: number;
  };
}
