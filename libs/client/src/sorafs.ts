import { stringifyJson } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import {
  type AccountId,
  CAR_MEDIA_TYPE,
  IssuedStreamToken,
  Pin,
  StorageState,
  STREAM_TOKEN_HEADER,
  StreamTokenRequest,
  UploadReceipt,
} from '@iroha-ts/model';
import {
  checkPlan,
  decodeManifest,
  manifestDigest,
  MAX_CHUNK_BYTES,
  MAX_MANIFEST_BYTES,
  Plan,
} from '@iroha-ts/sorafs';
import { Backoff } from './backoff.js';
import { ClientError, isTransient } from './errors.js';
import type { LedgerReader } from './ledger-reader.js';
import type { ReadOptions, Transport } from './transport.js';

export interface ReplicaOptions extends ReadOptions {
  /** An address or a label. Default: whoever has pinned it. */
  readonly owner?: string;
  /** Default: the pin's `min_replicas`, or as many as there are providers to hold it. */
  readonly replicas?: number;
  /** Default: two minutes, and a second for each MiB. */
  readonly timeoutMs?: number;
}

export type TokenLimits = {
  readonly [Name in Exclude<keyof StreamTokenRequest, `${string}_hex`>]?: number;
};

const ROOT = 'v1/sorafs';
/** Torii cuts off an upload that stalls, so the client need not. */
const UPLOAD_TIMEOUT_MS = 24 * 3_600_000;
const FILE_TIMEOUT_MS = 60_000;
/** As JSON, with room to spare. */
const MAX_PLAN_BYTES = 48 * 2 ** 20;
const MAX_TOKEN_BYTES = 65_536;
/** Providers join when they see a chain's first pin. One that has not by now is not running. */
const JOINING_MS = 5000;

function hex(digest: string): string {
  const text = digest.trim().toLowerCase();
  if (/^[0-9a-f]{64}$/.test(text)) return text;
  throw new ClientError('bad_option', 'a digest has 64 hex digits');
}

/** Pinned content. Pins, providers, orders and challenges are listed as any other collection. */
export class Sorafs {
  constructor(
    private readonly transport: Transport,
    private readonly ledger: LedgerReader,
  ) {}

  /** The owner's pin of the manifest, or else one that is active if any is. */
  async pin(digest: string, owner?: string, options: ReadOptions = {}): Promise<Pin> {
    return this.transport.read(`${ROOT}/pin/${hex(digest)}`, Pin, { ...options, query: { owner } });
  }

  /** `FindSorafsProviderOwner`. Null if the provider has no owner. */
  async providerOwner(providerId: string, options: ReadOptions = {}): Promise<AccountId | null> {
    return (await this.ledger.get('providers', providerId, options)).owner;
  }

  state(options: ReadOptions = {}): Promise<StorageState> {
    return this.transport.read(`${ROOT}/storage/state`, StorageState, options);
  }

  /** Sends a registered pin's archive. Not every browser can send a stream. */
  async upload(
    digest: string,
    car: Uint8Array | AsyncIterable<Uint8Array>,
    options: ReadOptions = {},
  ): Promise<UploadReceipt> {
    const path = `${ROOT}/storage/car/${hex(digest)}`;
    // A stream cannot be sent twice, so this is where the client learns whether to sign.
    await this.pin(digest, undefined, options);
    const upload = { type: CAR_MEDIA_TYPE, content: car };
    return this.transport.read(path, UploadReceipt, {
      ...options,
      upload,
      extraTimeMs: UPLOAD_TIMEOUT_MS,
    });
  }

  /** Resolves once providers have proved their copies. */
  async waitForReplicas(digest: string, options: ReplicaOptions = {}): Promise<Pin> {
    const { owner, replicas, timeoutMs, signal } = options;
    const startMs = Date.now();
    const backoff = new Backoff();
    for (;;) {
      const pin = await this.pin(digest, owner, { signal }).catch((error: unknown) => {
        if (isTransient(error) && Date.now() - startMs < (timeoutMs ?? FILE_TIMEOUT_MS)) return;
        throw error;
      });
      if (pin) {
        const [have, wanted] = [pin.replicas.length, replicas ?? pin.min_replicas];
        const waitedMs = Date.now() - startMs;
        if (have >= wanted) return pin;
        if (pin.retirement) throw new ClientError('rejected', `the pin of ${digest} is retired`);
        if (replicas === undefined && (await this.isAsFullAsCanBe(pin, waitedMs, signal)))
          return pin;
        if (waitedMs >= (timeoutMs ?? 120_000 + pin.car_size / 1024)) {
          const message = `manifest ${digest} has ${have} of ${wanted} replicas after ${waitedMs} ms`;
          throw new ClientError('outcome_unknown', message);
        }
      }
      await backoff.pause(undefined, signal);
    }
  }

  /** Checked against the digest. */
  async manifest(digest: string, options: ReadOptions = {}): Promise<Uint8Array> {
    const request = { minHeight: this.transport.height, ...options, maxBytes: MAX_MANIFEST_BYTES };
    const bytes = await this.transport.bytes(`${ROOT}/storage/manifest/${hex(digest)}`, request);
    if (manifestDigest(bytes) === hex(digest)) return bytes;
    throw this.transport.badResponse(new Error(`the manifest does not have the digest ${digest}`));
  }

  /** The files and chunks, checked against the manifest. */
  async plan(digest: string, options: ReadOptions = {}): Promise<Plan> {
    const manifest = await this.manifest(digest, options);
    const request = { ...options, maxBytes: MAX_PLAN_BYTES };
    const plan = await this.transport.read(`${ROOT}/storage/plan/${hex(digest)}`, Plan, request);
    return this.transport.parse(() => (checkPlan(decodeManifest(manifest), plan), plan));
  }

  /** A stream token, in base64. It is good only at this peer. */
  async token(
    digest: string,
    limits: TokenLimits = {},
    options: ReadOptions = {},
  ): Promise<string> {
    const request: StreamTokenRequest = {
      manifest_id_hex: hex(digest),
      provider_id_hex: null,
      ttl_secs: limits.ttl_secs ?? null,
      max_streams: limits.max_streams ?? null,
      rate_limit_bytes: limits.rate_limit_bytes ?? null,
      requests_per_minute: limits.requests_per_minute ?? null,
    };
    const content = stringifyJson(StreamTokenRequest, request, this.transport.context);
    const body = { type: 'application/json', content };
    const path = `${ROOT}/storage/token`;
    const asking = { ...options, body, maxBytes: MAX_TOKEN_BYTES };
    return (await this.transport.read(path, IssuedStreamToken, asking)).token_base64;
  }

  /** One attempt, checked against the chunk's digest. */
  async chunk(
    digest: string,
    chunkDigest: string,
    token: string,
    { signal }: ReadOptions = {},
  ): Promise<Uint8Array> {
    const path = `${ROOT}/storage/chunk/${hex(digest)}/${hex(chunkDigest)}`;
    const headers = { [STREAM_TOKEN_HEADER]: token };
    const request = { headers, signal, unsigned: true, once: true, maxBytes: MAX_CHUNK_BYTES };
    const bytes = await this.transport.bytes(path, request);
    if (blake3Hex(bytes) === hex(chunkDigest)) return bytes;
    throw this.transport.badResponse(new Error(`chunk ${chunkDigest} does not match its digest`));
  }

  /** The archive as it arrives. `unpackArchive` checks it against the manifest. */
  car(digest: string, token: string, { signal }: ReadOptions = {}): AsyncIterable<Uint8Array> {
    const request = { headers: { [STREAM_TOKEN_HEADER]: token }, signal, unsigned: true };
    return this.transport.stream(`${ROOT}/storage/car/${hex(digest)}`, request);
  }

  /** One file, whole, on the gateway's word. A directory gives its index page. */
  async file(digest: string, path: string, { signal }: ReadOptions = {}): Promise<Uint8Array> {
    const names = path.split('/');
    if (names.some((name) => name === '.' || name === '..')) {
      throw new ClientError('bad_option', 'a path within an archive has no "." or ".."');
    }
    const url = `sorafs/manifest/${hex(digest)}/${names.map(encodeURIComponent).join('/')}`;
    return this.transport.bytes(url, { signal, extraTimeMs: FILE_TIMEOUT_MS });
  }

  /** No order is open, and no other peer is likely to offer room. */
  private async isAsFullAsCanBe(
    pin: Pin,
    waitedMs: number,
    signal?: AbortSignal,
  ): Promise<boolean> {
    if (pin.replicas.length === 0) return false;
    const where = { digest: pin.digest, owner: this.ledger.address(pin.owner) };
    const orders = await this.ledger.list('orders', { where, signal });
    if (orders.items.length !== pin.replicas.length) return false;
    if (waitedMs >= JOINING_MS) return true;
    const peers = await this.ledger.list('peers', { limit: 1000, signal }).catch(() => undefined);
    return peers?.items.length === pin.replicas.length;
  }
}
