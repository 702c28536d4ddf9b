// Bodies and replies of the routes under /v1/sorafs that the SoraFS service answers.
import {
  bool,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
} from '@iroha-ts/codec';
import { Cid, StreamTokenBody } from '@iroha-ts/sorafs';
import { PublicKeyType } from '../ids/crypto-types.js';
import { SorafsId } from './records.js';

export const CAR_MEDIA_TYPE = 'application/vnd.ipld.car';
export const STREAM_TOKEN_HEADER = 'x-sorafs-stream-token';

export const UploadReceipt = named(
  'UploadReceipt',
  struct({ digest: SorafsId, root_cid: Cid, car_size: safeU64, chunks: u32, files: u32 }),
);
export type UploadReceipt = Infer<typeof UploadReceipt>;

/** Of one peer's store. */
export const StorageState = named(
  'StorageState',
  struct({
    provider_id: SorafsId,
    /** False for an observer, and for a peer that offers no capacity. */
    accepts_uploads: bool,
    bytes_capacity: safeU64,
    bytes_used: safeU64,
    manifests: safeU64,
    /** Archives that it has yet to fetch or repair. */
    pin_queue_depth: u32,
    /** Reads that it is serving. */
    fetch_inflight: u32,
    /** Challenges that it is answering. */
    por_inflight: u32,
  }),
);
export type StorageState = Infer<typeof StorageState>;

/** A limit that is left out is the most that the peer gives. */
export const StreamTokenRequest = named(
  'StreamTokenRequest',
  struct({
    manifest_id_hex: SorafsId,
    provider_id_hex: option(SorafsId),
    ttl_secs: option(u32),
    max_streams: option(u16),
    rate_limit_bytes: option(safeU64),
    requests_per_minute: option(u32),
  }),
);
export type StreamTokenRequest = Infer<typeof StreamTokenRequest>;

export const IssuedStreamToken = named(
  'IssuedStreamToken',
  struct({
    token_base64: string,
    token: struct({ body: StreamTokenBody, signature_hex: string }),
    public_key: PublicKeyType,
  }),
);
export type IssuedStreamToken = Infer<typeof IssuedStreamToken>;
