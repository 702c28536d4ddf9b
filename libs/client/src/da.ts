import { quote, stringifyJson, type Type } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import {
  type AccountId,
  DaBlob,
  DaCommitmentPage,
  DaCommitmentProof,
  DaCursor,
  DaIngestReply,
  type DaIngestRequest,
  DaIngestRequestFrame,
  DaListRequest,
  type DaManifest,
  DaManifestFrame,
  DaOpening,
  type DaPage,
  DaPinIntentPage,
  DaPinIntentProof,
  DaPolicy,
  type DaProof,
  DaProofPolicyList,
  DaQuota,
  DaSelector,
  type DaSlot,
  DaVerdict,
  formatAccountId,
  type PlacedDaCommitment,
  type PlacedDaPinIntent,
} from '@iroha-ts/model';
import { ClientError } from './errors.js';
import { itemsOf } from './paging.js';
import type { ReadOptions, ToriiRequest, Transport } from './transport.js';

const NORITO = 'application/x-norito';
/** Committing to a large blob on a KZG lane, or gathering its shards, takes a while. */
const SLOW = { extraTimeMs: 180_000 };

const ANY_BLOB: DaSelector = {
  storage_ticket: null,
  manifest_hash: null,
  alias: null,
  lane_id: null,
  epoch: null,
  sequence: null,
};

type Found = Promise<PlacedDaPinIntent | undefined>;

/** Data availability. `Client.submitBlob` signs and sends a blob in one call. */
export class DataAvailability {
  constructor(private readonly transport: Transport) {}

  /** Resolves once the ledger has recorded the blob. Sending the same request again is safe. */
  async ingest(request: DaIngestRequest, { signal }: ReadOptions = {}): Promise<DaIngestReply> {
    const body = { type: NORITO, content: DaIngestRequestFrame.encode(request) };
    const sent = { ...SLOW, body, signal, unsigned: true, once: true };
    return this.transport.decode(DaIngestReply, await this.transport.send('v1/da/ingest', sent));
  }

  /** What the ledger holds of a blob. */
  async record(ticket: string, options: ReadOptions = {}): Promise<DaBlob> {
    return this.transport.read(pathOf('records', ticket), DaBlob, options);
  }

  /** The payload, checked against the hash in its record. */
  async payload(ticket: string, options: ReadOptions = {}): Promise<Uint8Array> {
    const { receipt } = await this.record(ticket, options);
    return this.bytes(pathOf('blobs', ticket), receipt.blob_hash, options);
  }

  /** The manifest, checked likewise. */
  async manifest(ticket: string, options: ReadOptions = {}): Promise<DaManifest> {
    const { manifest_hash } = await this.record(ticket, options);
    const request = { ...options, headers: { accept: NORITO } };
    const frame = await this.bytes(pathOf('manifests', ticket), manifest_hash, request);
    return this.transport.parse(() => DaManifestFrame.decode(frame));
  }

  /** Unchecked, since KZG needs a native addon. `iroha app da sample` checks one. */
  async opening(ticket: string, offset: number, options: ReadOptions = {}): Promise<DaOpening> {
    const request = { ...SLOW, ...options, query: { offset } };
    return this.transport.read(pathOf('openings', ticket), DaOpening, request);
  }

  commitments(
    query: Partial<DaListRequest> = {},
    options: ReadOptions = {},
  ): Promise<DaPage<PlacedDaCommitment>> {
    return this.list('commitments', DaCommitmentPage, query, options);
  }

  pinIntents(
    query: Partial<DaListRequest> = {},
    options: ReadOptions = {},
  ): Promise<DaPage<PlacedDaPinIntent>> {
    return this.list('pin_intents', DaPinIntentPage, query, options);
  }

  /** The commitments of every page. */
  allCommitments(
    query: Partial<DaListRequest> = {},
    options: ReadOptions = {},
  ): AsyncGenerator<PlacedDaCommitment, void> {
    return itemsOf((cursor) => this.commitments({ ...query, ...(cursor && { cursor }) }, options));
  }

  /** The pin intents of every page. */
  allPinIntents(
    query: Partial<DaListRequest> = {},
    options: ReadOptions = {},
  ): AsyncGenerator<PlacedDaPinIntent, void> {
    return itemsOf((cursor) => this.pinIntents({ ...query, ...(cursor && { cursor }) }, options));
  }

  findPinIntentByTicket(storage_ticket: string, options?: ReadOptions): Found {
    return this.findPinIntent({ storage_ticket }, options);
  }

  findPinIntentByManifest(manifest_hash: string, options?: ReadOptions): Found {
    return this.findPinIntent({ manifest_hash }, options);
  }

  findPinIntentByAlias(alias: string, options?: ReadOptions): Found {
    return this.findPinIntent({ alias }, options);
  }

  findPinIntentByLaneEpochSequence(
    { lane_id, epoch, sequence }: DaSlot,
    options?: ReadOptions,
  ): Found {
    return this.findPinIntent({ lane_id, epoch, sequence }, options);
  }

  proveCommitment(
    blob: Partial<DaSelector>,
    options: ReadOptions = {},
  ): Promise<DaCommitmentProof> {
    const request = this.posting(DaSelector, { ...ANY_BLOB, ...blob }, options);
    return this.transport.read('v1/da/commitments/prove', DaCommitmentProof, request);
  }

  provePinIntent(blob: Partial<DaSelector>, options: ReadOptions = {}): Promise<DaPinIntentProof> {
    const request = this.posting(DaSelector, { ...ANY_BLOB, ...blob }, options);
    return this.transport.read('v1/da/pin_intents/prove', DaPinIntentProof, request);
  }

  /** The peer's verdict. `Verifier.daProof` reaches one without trusting it. */
  verify(proof: DaProof, options: ReadOptions = {}): Promise<DaVerdict> {
    const [kind, request] =
      'commitment' in proof
        ? ['commitments', this.posting(DaCommitmentProof, proof, options)]
        : ['pin_intents', this.posting(DaPinIntentProof, proof, options)];
    return this.transport.read(`v1/da/${kind}/verify`, DaVerdict, request);
  }

  proofPolicies(options: ReadOptions = {}): Promise<DaProofPolicyList> {
    return this.transport.read('v1/da/proof_policies', DaProofPolicyList, options);
  }

  policy(options: ReadOptions = {}): Promise<DaPolicy> {
    return this.transport.read('v1/da/policy', DaPolicy, options);
  }

  quota(account: AccountId, options: ReadOptions = {}): Promise<DaQuota> {
    return this.transport.read(`v1/da/quotas/${this.segmentOf(account)}`, DaQuota, options);
  }

  cursor(
    { lane_id, epoch }: Omit<DaSlot, 'sequence'>,
    account: AccountId,
    options: ReadOptions = {},
  ): Promise<DaCursor> {
    const path = `v1/da/cursors/${lane_id}/${epoch}/${this.segmentOf(account)}`;
    return this.transport.read(path, DaCursor, options);
  }

  private async findPinIntent(query: Partial<DaSelector>, options?: ReadOptions): Found {
    return (await this.pinIntents({ ...query, limit: 1 }, options)).items[0];
  }

  private list<Page>(
    name: string,
    type: Type<Page>,
    query: Partial<DaListRequest>,
    options: ReadOptions,
  ): Promise<Page> {
    const body = { ...ANY_BLOB, limit: null, cursor: null, ...query };
    return this.transport.read(`v1/da/${name}`, type, this.posting(DaListRequest, body, options));
  }

  private posting<Body>(type: Type<Body>, body: Body, options: ReadOptions): ToriiRequest {
    const content = stringifyJson(type, body, this.transport.context);
    return { ...options, body: { type: 'application/json', content } };
  }

  private async bytes(path: string, hash: string, request: ToriiRequest): Promise<Uint8Array> {
    const { minHeight = this.transport.height } = request;
    const bytes = await this.transport.bytes(path, { ...SLOW, ...request, minHeight });
    if (blake3Hex(bytes) === hash) return bytes;
    throw this.transport.badResponse(new Error(`its bytes do not have the recorded hash ${hash}`));
  }

  private segmentOf(account: AccountId): string {
    return encodeURIComponent(formatAccountId(account, this.transport.context.chainDiscriminant));
  }
}

function pathOf(kind: string, ticket: string): string {
  const text = ticket.trim().toLowerCase();
  if (/^[0-9a-f]{64}$/.test(text)) return `v1/da/${kind}/${text}`;
  throw new ClientError('bad_option', `a ticket is 64 hex digits, not ${quote(ticket)}`);
}
