// A client of the Iroha 2 routes. Values go in and come out in Iroha 2's JSON forms.
import { once } from 'node:events';
import { decodeScale, encodeScale, fromJson, toJson, vec } from '@iroha-ts/codec';
import { formatPrivateKey, parsePrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto as crypto } from '@iroha-ts/crypto/native';
import { TEST_ACCOUNTS } from '@iroha-ts/genesis';
import { envelopeOfSigned, v2 } from '@iroha-ts/iroha2';
import { WebSocket } from 'ws';
import { waitFor } from '../wait-for.js';
import { TEST_CHAIN } from './peer.fixture.js';

const read = (type, json) => fromJson(type, json, v2.JSON_CONTEXT);
const shown = (type, value) => toJson(type, value, v2.JSON_CONTEXT);
const decoded = (type, bytes) => shown(type, decodeScale(type, new Uint8Array(bytes)));

function iroha2Account(privateKey, domain) {
  const signer = crypto.signer(parsePrivateKey(privateKey));
  return { signer, key: signer.publicKey, id: `${signer.publicKey}@${domain}` };
}

export function seededAccount(seed, domain) {
  const key = privateKeyFromSeed('ed25519', new Uint8Array(32).fill(seed));
  return iroha2Account(formatPrivateKey(key), domain);
}

export const ALICE2 = iroha2Account(TEST_ACCOUNTS.alice.privateKey, 'wonderland');
export const BOB2 = iroha2Account(TEST_ACCOUNTS.bob.privateKey, 'wonderland');

export const register = (kind, value) => ({ Register: { [kind]: value } });

/** The projection along a path such as `Id.Domain`, which ends in a test or else selects. */
export const along = (path, atom = null) =>
  path
    .split('.')
    .filter(Boolean)
    .reduceRight((inner, step) => ({ [step]: inner }), { Atom: atom });

export const equals = (path, value) => ({ Atom: along(path, { Equals: value }) });

export const byHash = (hash) => ({ Pipeline: { Transaction: { hash } } });

let nonce = 0;

export function signScale(instructions, { as = ALICE2, signer = as.signer, ...fields } = {}) {
  const payload = read(v2.TransactionPayload, {
    chain: TEST_CHAIN,
    authority: as.id,
    creation_time_ms: Date.now(),
    instructions: { Instructions: instructions },
    time_to_live_ms: 300_000,
    nonce: ++nonce,
    metadata: {},
    ...fields,
  });
  const signed = v2.signTransaction(payload, signer, crypto);
  return {
    hash: shown(v2.TransactionHash, v2.transactionHash(signed, crypto)),
    json: shown(v2.SignedTransaction, signed),
    body: encodeScale(v2.SignedTransaction, signed),
    envelope: envelopeOfSigned(signed),
  };
}

export function signedQuery(request, signer = ALICE2.signer) {
  const payload = read(v2.QueryRequestWithAuthority, { authority: ALICE2.id, request });
  return encodeScale(v2.SignedQuery, v2.signQuery(payload, signer, crypto));
}

export function startOf(kind, { offset = 0, limit, sortBy, fetchSize, ...filter } = {}) {
  const params = {
    pagination: { offset, limit: limit ?? null },
    sorting: { sort_by_metadata_key: sortBy ?? null },
    fetch_size: { fetch_size: fetchSize ?? null },
  };
  return { Start: { query: { [kind]: { query: null, ...filter } }, params } };
}

/** Each request goes to the next of its replicas, and like the official SDK's has no Content-Type. */
export class Iroha2Client {
  private turn = 0;

  constructor(private readonly urls) {}

  url(path) {
    return this.urls[this.turn++ % this.urls.length] + path;
  }

  async submit({ body }, headers = {}) {
    const response = await fetch(this.url('/transaction'), { method: 'POST', body, headers });
    return { status: response.status, text: await response.text() };
  }

  /** As the official SDK does: it subscribes, posts at once, and returns at the final status. */
  async execute(instructions, fields?) {
    const transaction = signScale(instructions, fields);
    const stream = await this.events([byHash(transaction.hash)]);
    expect(await this.submit(transaction)).toEqual({ status: 200, text: '' });
    const status = await stream.outcome();
    await stream.close();
    return status;
  }

  /** Every 4xx is decoded as a ValidationFail. */
  async post(body, search = '', headers = {}) {
    const response = await fetch(this.url(`/query${search}`), { method: 'POST', body, headers });
    const { status } = response;
    if (status >= 500) return { status, error: await response.json() };
    const bytes = await response.arrayBuffer();
    const reason = response.headers.get('x-iroha-reason');
    if (status !== 200) return { status, reason, fail: decoded(v2.ValidationFail, bytes) };
    const { Singular, Iterable } = decoded(v2.QueryResponse, bytes);
    if (Singular) return { status, ...Singular };
    const columns = Iterable.batch.tuple.map((column) => Object.values(column)[0]);
    const { remaining_items: remaining, continue_cursor: cursor } = Iterable;
    return { status, columns, items: columns[0], remaining, cursor };
  }

  query(request, search?) {
    return this.post(signedQuery(request), search);
  }

  async *batches(kind, options?) {
    for (let request = startOf(kind, options); request;) {
      const reply = await this.query(request);
      expect(reply).toMatchObject({ status: 200 });
      yield reply.items;
      request = reply.cursor && { Continue: reply.cursor };
    }
  }

  async all(kind, options?) {
    const items = [];
    for await (const batch of this.batches(kind, options)) items.push(...batch);
    return items;
  }

  async pending() {
    const response = await fetch(this.url('/pending_transactions'));
    if (!response.ok) return { status: response.status, text: await response.text() };
    return decoded(vec(v2.SignedTransaction), await response.arrayBuffer());
  }

  async events(filters) {
    const stream = await this.open('/events');
    return stream.subscribe(filters);
  }

  async blocks(fromHeight) {
    const stream = await this.open('/block/stream');
    return stream.subscribe(fromHeight);
  }

  /** Rejects with the status and text of a refused handshake. */
  async open(path) {
    const socket = new WebSocket(this.url(path));
    socket.on('unexpected-response', async (_request, response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      socket.emit('error', new Error(`${response.statusCode} ${text}`));
    });
    await once(socket, 'open');
    return path === '/events'
      ? new Stream(socket, v2.EventSubscriptionRequest, v2.EventMessage)
      : new Stream(socket, v2.BlockSubscriptionRequest, v2.BlockMessage);
  }
}

class Stream {
  readonly messages = [];
  readonly closed;

  constructor(
    readonly socket,
    private readonly requestType,
    messageType,
  ) {
    socket.on('message', (bytes) => this.messages.push(decoded(messageType, bytes)));
    this.closed = once(socket, 'close').then(([code, reason]) => ({ code, reason: `${reason}` }));
  }

  subscribe(request) {
    this.socket.send(encodeScale(this.requestType, read(this.requestType, request)));
    return this;
  }

  /** All so far, once there are at least so many. */
  first(count) {
    const enough = () => this.messages.length >= count && this.messages;
    return waitFor(enough, `${count} messages`, { intervalMs: 5 });
  }

  get statuses() {
    return this.messages.map(({ Pipeline }) => Pipeline.Transaction.status);
  }

  outcome() {
    const final = () => this.statuses.find((status) => status !== 'Queued');
    return waitFor(final, 'a final status', { intervalMs: 2 });
  }

  close() {
    this.socket.close(1000);
    return this.closed;
  }
}
