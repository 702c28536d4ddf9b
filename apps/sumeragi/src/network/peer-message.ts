import {
  boundedString,
  bytes,
  enumeration,
  fixedBytes,
  type Infer,
  safeU64,
  struct,
  vec,
} from '@iroha-ts/codec';
import { ConsensusMessage } from '@iroha-ts/consensus';
import { BLS_SIGNATURE_BYTES } from '@iroha-ts/crypto';
import { Evidence, HashType, PublicKeyType } from '@iroha-ts/model';
import { SnapshotAnswer, SnapshotQuery } from '../snapshot/snapshot-message.js';

/** The version of the handshake and of `PeerMessage`. Peers link only when theirs are equal. */
export const PROTOCOL_VERSION = 1;

export const MAX_ADVERTS = 512;
export const MAX_GOSSIP_TRANSACTIONS = 256;
export const MAX_ANNOUNCED_PAYLOADS = 4096;
export const MAX_SYNC_BLOCKS = 128;

/** Where a peer takes connections. It is signed, so any other peer can pass it on. */
export const Advert = struct({
  key: PublicKeyType,
  address: boundedString(300),
  issued_at_ms: safeU64,
  signature: fixedBytes(BLS_SIGNATURE_BYTES),
});
export type Advert = Infer<typeof Advert>;

/** A `BlockCommit` frame and a `BlockBody` frame, as Kura holds them. */
export const SyncedBlock = struct({ commit: bytes, body: bytes });
export type SyncedBlock = Infer<typeof SyncedBlock>;

export const PeerMessage = enumeration({
  /** Keeps a link alive, and carries the sender's committed height. */
  Ping: { id: safeU64, height: safeU64 },
  Pong: { id: safeU64, now_ms: safeU64 },
  Adverts: vec(Advert, { max: MAX_ADVERTS }),
  Consensus: ConsensusMessage,
  Evidence,
  /** Transaction envelopes. */
  Transactions: vec(bytes, { max: MAX_GOSSIP_TRANSACTIONS }),
  /** Payloads that have waited a while in the sender's queue. */
  Announce: vec(struct({ payload_digest: HashType, expires_at_ms: safeU64 }), {
    max: MAX_ANNOUNCED_PAYLOADS,
  }),
  /** Asks for announced payloads, by digest. */
  Want: vec(HashType, { max: MAX_ANNOUNCED_PAYLOADS }),
  BlocksRequest: { from_height: safeU64 },
  /** Consecutive blocks. None means that the sender cannot serve that height. */
  Blocks: { from_height: safeU64, blocks: vec(SyncedBlock, { max: MAX_SYNC_BLOCKS }) },
  SnapshotQuery: { id: safeU64, query: SnapshotQuery },
  SnapshotAnswer: { id: safeU64, answer: SnapshotAnswer },
});
export type PeerMessage = Infer<typeof PeerMessage>;

export type MessageKind = PeerMessage['kind'];
export type MessageOf<Kind extends MessageKind> = Extract<PeerMessage, { kind: Kind }>['value'];
