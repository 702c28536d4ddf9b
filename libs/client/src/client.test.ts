import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { parseJsonValue } from '@iroha-ts/codec';
import { portableCrypto, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  decodeNativeTransaction,
  envelopeFromJson,
  envelopeFromNoritoBody,
  multisigAccountId,
  signMultisigTransaction,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import { freePortRange } from '@iroha-ts/testing';
import { Client } from './client.js';

// A scripted server stands in for Torii, to play the faults that a real one cannot be told to.
const privateKey = privateKeyFromSeed('ed25519', new Uint8Array(32).fill(7));
const ping = [{ kind: 'Log', value: { level: 'INFO', msg: 'hello' } }];

const accepted = [202, {}];
const dropped = 'dropped';
const refusal = (status, code) => [status, { code, message: `because of ${code}` }];
const unknown = refusal(404, 'transaction_not_found');
const status = (kind, more = {}) => [200, { status: { kind, block_height: 2, ...more } }];

let server;
let port;
let posts;
let requests;

/** Each list is played in order, and its last answer repeats. */
async function serve({ submissions = [accepted], reads = [status('Applied')] }) {
  server = createServer(async (request, response) => {
    requests.push(request);
    if (request.method === 'POST') posts.push(new Uint8Array(await buffer(request)));
    const script = request.method === 'POST' ? submissions : reads;
    const answer = script.length > 1 ? script.shift() : script[0];
    if (answer === dropped) request.socket.destroy();
    else if (answer !== 'silent') response.writeHead(answer[0]).end(JSON.stringify(answer[1]));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
}

const client = (options = {}) =>
  new Client({ toriiUrl: `http://127.0.0.1:${port}`, chain: 'test', privateKey, ...options });

beforeEach(async () => {
  [server, posts, requests] = [undefined, [], []];
  port = await freePortRange(1);
});
afterEach(() => {
  server?.close();
  server?.closeAllConnections();
});

test('Norito and JSON carry the same transaction, which the validators’ verifier accepts', async () => {
  await serve({});
  const alice = client();
  const transaction = alice.sign(ping);
  await alice.submitAndWait(transaction);
  await alice.submitAndWait(transaction, { format: 'json' });
  const json = parseJsonValue(Buffer.from(posts[1]).toString());
  for (const envelope of [
    envelopeFromNoritoBody(posts[0]),
    envelopeFromJson(json, alice.context),
  ]) {
    const received = decodeNativeTransaction(envelope, nativeCrypto);
    expect(received.hash).toBe(transaction.hash);
    expect(verifyTransactionSignature(received, nativeCrypto)).toBe(true);
  }
});

test.each(['one key', 'several keys'])(
  'a dry run gives the peer nothing that it could submit, of an account with %s',
  async (kind) => {
    await serve({});
    const alice = client();
    const signer = nativeCrypto.signer(privateKey);
    const members = [{ public_key: signer.publicKey, weight: 1 }];
    const authority = multisigAccountId(1, members);
    const signed =
      kind === 'one key'
        ? alice.sign(ping)
        : signMultisigTransaction({ ...alice.build(ping), authority }, [signer], nativeCrypto);
    await alice.dryRun(signed);
    const tried = decodeNativeTransaction(envelopeFromNoritoBody(posts[0]), nativeCrypto);
    expect(tried.payloadDigest).toBe(signed.payloadDigest);
    expect(tried.envelope).toHaveLength(signed.envelope.length);
    expect(verifyTransactionSignature(signed, nativeCrypto)).toBe(true);
    expect(verifyTransactionSignature(tried, nativeCrypto)).toBe(false);
    const signaturesOf = (it) => [it, ...(it.multisigSignatures ?? [])].map((at) => at.signature);
    for (const sent of signaturesOf(tried)) expect(signaturesOf(signed)).not.toContainEqual(sent);
  },
);

test('equal instructions in one millisecond are distinct transactions, unless nonces are off', () => {
  const distinct = (options) => {
    const alice = client({ crypto: portableCrypto, ...options });
    return new Set([1, 2, 3].map(() => alice.sign(ping, { creationTimeMs: 1 }).hash)).size;
  };
  expect([distinct({}), distinct({ nonce: false })]).toEqual([3, 1]);
});

test('through lost answers and overload the same bytes are sent, and a duplicate is accepted', async () => {
  await serve({
    submissions: [
      refusal(429, 'queue_full'),
      dropped,
      refusal(503, 'service_unavailable'),
      refusal(409, 'duplicate_transaction'),
    ],
    reads: [unknown, unknown, dropped, status('Queued'), status('Committed'), status('Applied')],
  });
  expect(await client().execute(ping)).toMatchObject({ kind: 'Applied', block_height: 2 });
  expect(posts).toEqual(Array(4).fill(posts[0]));
});

test('a peer that has forgotten an accepted transaction is sent it again', async () => {
  await serve({ reads: [status('Queued'), unknown, status('Applied')] });
  await client().execute(ping);
  expect(posts).toEqual([posts[0], posts[0]]);
});

test('a Torii that comes up late is waited for', async () => {
  const outcome = client().execute(ping);
  await new Promise((resolve) => setTimeout(resolve, 200));
  await serve({});
  expect((await outcome).kind).toBe('Applied');
});

test('a refusal of the first attempt is final, and keeps its code', async () => {
  await serve({ submissions: [refusal(400, 'wrong_chain')] });
  await expect(client().execute(ping)).rejects.toMatchObject({ status: 400, code: 'wrong_chain' });
  expect(requests).toHaveLength(1);
});

describe('a transaction that may have arrived is never reported as refused', () => {
  const submissions = () => [dropped, refusal(400, 'transaction_expired')];

  test('when a repeat is refused and the first copy was applied', async () => {
    await serve({ submissions: submissions(), reads: [unknown, unknown, status('Applied')] });
    expect((await client().execute(ping)).kind).toBe('Applied');
  });

  test('when the queue is full and an earlier call has sent it', async () => {
    await serve({
      submissions: [refusal(429, 'queue_full')],
      reads: [refusal(429, 'rate_limited'), status('Queued'), status('Applied')],
    });
    expect((await client().execute(ping)).kind).toBe('Applied');
  });

  test.each([
    ['a repeat is refused', { submissions: submissions(), reads: [unknown] }],
    ['the submission is never answered', { submissions: ['silent'] }],
    ['it stays queued', { reads: [status('Queued')] }],
    ['its status cannot be read', { reads: [refusal(403, 'forbidden')] }],
  ])('when %s until time runs out', async (_, script) => {
    await serve(script);
    const alice = client({ statusTimeoutMs: 400 });
    const transaction = alice.sign(ping);
    await expect(alice.submitAndWait(transaction)).rejects.toMatchObject({
      code: 'outcome_unknown',
      details: { hash: transaction.hash },
    });
  });
});

test('a queue that stays full is named, and is asked only once for an earlier copy', async () => {
  await serve({ submissions: [refusal(429, 'queue_full')], reads: [unknown] });
  const outcome = client().execute(ping, { timeoutMs: 1300 });
  await expect(outcome).rejects.toMatchObject({ code: 'queue_full' });
  expect(requests.length - posts.length).toBe(1);
});

test('a transaction that never left says so', async () => {
  await expect(client().execute(ping, { timeoutMs: 1300 })).rejects.toMatchObject({
    code: 'unreachable',
  });
});

test.each([
  [
    status('Rejected', { rejection: { code: 'overflow', message: 'too much' } }),
    'rejected',
    /too much \(overflow\)/,
  ],
  [status('Expired'), 'expired', /expired before it was committed/],
])(
  'execute fails with the reason unless the transaction was applied: %j',
  async (answer, code, reason) => {
    await serve({ reads: [answer] });
    await expect(client().execute(ping)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(reason),
    });
  },
);

test("a proxy's path and login are used, and an alias stays one path segment", async () => {
  await serve({ reads: [refusal(404, 'asset_definition_not_found')] });
  const basicAuth = { login: 'mad', password: 'tée' };
  const proxied = client({ toriiUrl: `http://127.0.0.1:${port}/iroha`, basicAuth });
  expect(await proxied.find('definitions', 'rose#a.b')).toBeUndefined();
  expect(requests[0].url).toBe('/iroha/v1/assets/definitions/rose%23a.b');
  expect(requests[0].headers.authorization).toBe(
    `Basic ${Buffer.from('mad:tée').toString('base64')}`,
  );
});

test.each([
  [[404, 'not here'], 'http_error'],
  [[200, 'welcome'], 'bad_response'],
])('a server that is not Torii is not taken for a missing block: %j', async (answer, code) => {
  await serve({ reads: [answer] });
  await expect(client().block(1)).rejects.toMatchObject({ code });
});

const emptyPage = (more = {}) => {
  const work = { scanned: 0, scan_limited: false, own_only: false };
  return [200, { items: [], total: null, height: 2, next_cursor: null, ...work, ...more }];
};
const parameterOf = ({ url }, name) => new URL(url, 'http://torii').searchParams.get(name);

test('a read asks for the height of the last write, and never for a lower one', async () => {
  await serve({ reads: [status('Applied', { block_height: 9 }), refusal(404, 'role_not_found')] });
  const alice = client();
  await alice.execute(ping);
  await alice.find('roles', 'a');
  await alice.find('roles', 'a');
  expect(requests.slice(-2).map((each) => parameterOf(each, 'min_height'))).toEqual(['9', '9']);
});

test('an iterator goes on past an empty page', async () => {
  const last = emptyPage({ items: [{ id: 'cook', permissions: [] }] });
  await serve({ submissions: [emptyPage({ next_cursor: 'on' }), last] });
  const ids = [];
  for await (const { id } of client().items('roles')) ids.push(id);
  expect(ids).toEqual(['cook']);
  expect(JSON.parse(Buffer.from(posts[1]).toString()).cursor).toBe('on');
});

test('fields that a later release adds to a reply are passed over', async () => {
  await serve({ reads: [[200, { id: 'cook', permissions: [], since: 2 }]] });
  expect(await client().get('roles', 'cook')).toEqual({ id: 'cook', permissions: [] });
});

test('a wrong address is not taken for a missing object', async () => {
  await serve({ reads: [refusal(404, 'route_not_found')] });
  await expect(client().find('roles', 'a')).rejects.toMatchObject({ code: 'route_not_found' });
});

test("only a private chain is sent a signature, which leaves out a proxy's path", async () => {
  await serve({ reads: [refusal(401, 'signature_required')] });
  const signed = [];
  const signRead = (request) => `token ${signed.push(request)}`;
  const alice = client({ toriiUrl: `http://127.0.0.1:${port}/iroha`, signRead });
  await expect(alice.catalog({ minHeight: 3 })).rejects.toMatchObject({ status: 401 });
  expect(requests.map(({ headers }) => headers['x-iroha-signature'])).toEqual([
    undefined,
    'token 1',
  ]);
  expect(signed).toEqual([{ method: 'GET', target: '/v1/catalog?min_height=3' }]);
});

test.each([200, 500])('a provider that answers %i at length is cut off', async (code) => {
  await serve({ reads: [[code, 'x'.repeat(600_000)]] });
  const digest = 'ab'.repeat(32);
  await expect(client().sorafs.chunk(digest, digest, 't')).rejects.toThrow(
    'more than 524288 bytes',
  );
});

describe('a read', () => {
  const role = [200, { id: 'cook', permissions: [] }];

  test('outlasts a lost answer, an overload and an outage', async () => {
    await serve({ reads: [dropped, refusal(429, 'rate_limited'), [502, 'a proxy'], role] });
    expect((await client().get('roles', '\u3000cook\u00a0')).id).toBe('cook');
    expect(requests.map(({ url }) => url)).toEqual(Array(4).fill('/v1/roles/cook'));
  });

  test.each([
    ['a lasting failure', refusal(503, 'service_unavailable'), { readRetries: 2 }, 3],
    ['a refusal', refusal(403, 'read_denied'), {}, 1],
    ['a plane that is off', refusal(501, 'plane_disabled'), {}, 1],
    ['a timeout', 'silent', { requestTimeoutMs: 500 }, 1],
  ])('gives up after %s', async (_, answer, options, tries) => {
    await serve({ reads: [answer] });
    const code = answer[1].code ?? 'no_answer';
    await expect(client(options).get('roles', 'cook')).rejects.toMatchObject({ code });
    expect(requests).toHaveLength(tries);
  });

  test('of a history goes through every page', async () => {
    const page = (heights, next_cursor) => [
      200,
      { items: heights.map((height) => ({ height })), next_cursor },
    ];
    await serve({ reads: [page([3, 2], 'a'), page([], 'b'), page([1], null)] });
    const heights = [];
    for await (const { height } of client().history.allBlocks()) heights.push(height);
    expect(heights).toEqual([3, 2, 1]);
    expect(requests.map((each) => parameterOf(each, 'cursor'))).toEqual([null, 'a', 'b']);
  });
});

const HASH = 'ab'.repeat(32);
const claimOf = (alice) => ({
  account_id: alice.account,
  pow_anchor_height: 1,
  pow_nonce_hex: new Uint8Array(8),
});

test.each([
  ['submit', (alice) => alice.submit(alice.sign(ping))],
  ['submitBatch', (alice) => alice.submitBatch([alice.sign(ping)])],
  ['submitBlob', (alice) => alice.submitBlob(Uint8Array.of(1), { sequence: 0 })],
  ['a claim', (alice) => alice.faucet.submit(claimOf(alice))],
])('%s is sent once, though no answer comes', async (_, send) => {
  await serve({ submissions: [dropped] });
  await expect(send(client())).rejects.toMatchObject({ code: 'no_answer' });
  expect(requests).toHaveLength(1);
});

describe.each([
  ['a request that is under way', 'silent'],
  ['the pause before a retry', refusal(503, 'service_unavailable')],
])('a signal ends %s', (_, answer) => {
  test.each([
    ['execute', (alice, options) => alice.execute(ping, options)],
    ['waitForFinalStatus', (alice, options) => alice.waitForFinalStatus(HASH, options)],
    ['dryRun', (alice, options) => alice.dryRun(alice.sign(ping), options)],
    ['items', (alice, options) => alice.items('roles', options).next()],
    ['events', (alice, options) => alice.events(options).next()],
    ['followBlocks', (alice, options) => alice.history.followBlocks(1, options).next()],
    ['a proof', (alice, options) => alice.proofs.verifier({}).account(alice.account, options)],
    ['a view', (alice, options) => alice.contracts.view(HASH, 'main', options)],
    ['a claim', (alice, options) => alice.faucet.claim(alice.account, options)],
    ['submitBlob', (alice, options) => alice.submitBlob(Uint8Array.of(1), options)],
    ['waitForReplicas', (alice, options) => alice.sorafs.waitForReplicas(HASH, options)],
  ])('of %s', async (_, call) => {
    await serve({ submissions: [answer], reads: [answer] });
    const stop = new AbortController();
    const reason = new Error('enough');
    server.once('request', () => setTimeout(() => stop.abort(reason), 10));
    await expect(call(client(), { signal: stop.signal })).rejects.toBe(reason);
  });
});
