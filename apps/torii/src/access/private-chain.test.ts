import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readSigner } from '@iroha-ts/client';
import { formatPrivateKey, parsePrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { ALICE, BOB, ROSE } from '@iroha-ts/testing/services';
import { SCALE } from '../http/media-types.js';
import * as market from '../ledger/market.fixture.js';
import { refusal, ToriiPeer } from '../peer.fixture.js';

/** What answers an unsigned request. Add a route only if it reveals no state. */
const OPEN = [
  'POST /transaction',
  'POST /v1/pipeline/transactions',
  'POST /v1/pipeline/transactions/batch',
  'GET /openapi.json',
  'GET /openapi',
  'GET /openapi/:file',
  'GET /',
  'GET /explorer',
  'GET /explorer/:file',
  'GET /health',
  'GET /livez',
  'GET /readyz',
  'GET /metrics',
  'GET /status',
  'GET /status/:field',
  'GET /status/:field/:part',
  'GET /configuration',
  'POST /configuration',
  'GET /schema',
  'GET /api_version',
];
/** Iroha 2's reads, which cannot be signed. */
const OFF = ['POST /query', 'GET /events', 'GET /block/stream', 'GET /pending_transactions'];

const { addressOf, CAROL, JSON_CONTEXT, WONDERLAND } = market;
const OPERATOR_TOKEN = 'the-token-of-this-peers-operator';
const STRANGER = {
  privateKey: formatPrivateKey(privateKeyFromSeed('ed25519', new Uint8Array(32).fill(42))),
};
const READ_LEDGER = { kind: 'CanReadLedger' };
/** What bob may not learn. He is party to nothing of carol's, and to no escrow or lot. */
const SECRETS = [addressOf(CAROL), market.UAID, market.OPEN, 'hat7', 'deed', '0.25'];

let backends;
let at;
/** Every route on Torii's router, however it was put there. */
const registered = [];

beforeAll(async () => {
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends, { access: 'Private' })).begin();
  await at.apply(market.MARKET.slice(0, -1));
  await at.stop('torii');
  const record = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      registered.push(...[method].flat().map((each) => ({ method: each, url })));
    });
  subscribe('fastify.initialization', record);
  await at.start('torii', { IROHA_TORII__OPERATOR_TOKEN: OPERATOR_TOKEN });
  unsubscribe('fastify.initialization', record);
  await at.peer.ready('torii');
  // A plane that is off says so to everyone, and reveals nothing more.
  const answers = await walk(
    registered.filter(({ url }) => /^\/(v1\/)?(da|sora|dns-query)/.test(url)),
  );
  const disabled = answers.filter(({ status }) => status === 501).map(({ route }) => route);
  const served = registered.filter(({ method, url }) => !disabled.includes(`${method} ${url}`));
  registered.splice(0, Infinity, ...served);
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

function signature(account, request, options = {}) {
  const { chain } = at.chain.ledger.context.constants;
  const privateKeys = [parsePrivateKey(account.privateKey)];
  const sign = readSigner({ chain, privateKeys, crypto: nativeCrypto, ...options });
  return { [model.READ_SIGNATURE_HEADER]: sign({ method: 'GET', ...request }) };
}

const getAs = (account, target, options?) =>
  at.get(target, signature(account, { target }, options));

/** Ids that exist, so that a 404 cannot pass for a refusal. */
const IDS = [
  [/accounts\/:uaid|uaids\/|manifests\//, market.UAID],
  [/definitions|holders/, ROSE.alias],
  [/^\/v1\/assets/, `${ROSE.alias}#${addressOf(CAROL)}`],
  [/escrows/, market.OPEN],
  [/nfts\/:/, `hat7$${WONDERLAND}`],
  [/domains/, WONDERLAND],
  [/soradns/, 'docs.sora'],
  [/^\/v1\/roles/, 'query'],
  [/blocks/, '2'],
  [/./, addressOf(CAROL)],
];

async function call({ method, url }, account?) {
  const [, id] = IDS.find(([pattern]) => pattern.test(url));
  const target = url.replace(/:dataspace_id/, '7').replace(/:\w+/g, encodeURIComponent(id));
  const alias = url.includes('assets') ? ROSE.alias : `carol@${WONDERLAND}`;
  const json = JSON.stringify(url.endsWith('resolve') ? { alias } : {});
  const body = method === 'POST' ? Buffer.from(json) : undefined;
  const headers = {
    ...(body && { 'content-type': url === '/query' ? SCALE : 'application/json' }),
    ...(account && signature(account, { method, target, body })),
  };
  const signal = AbortSignal.timeout(10_000);
  const response = await fetch(at.peer.url('torii', target), { method, headers, body, signal });
  // To repeat the id that was asked for reveals nothing.
  const text = (await response.text()).replace(`"uaid:${id}"`, '');
  return { route: `${method} ${url}`, status: response.status, text };
}

const nameOf = ({ method, url }) => `${method === 'HEAD' ? 'GET' : method} ${url}`;
const isOpen = (route) => OPEN.includes(nameOf(route));
const isOff = (route) => OFF.includes(nameOf(route));
const guarded = () => registered.filter((route) => !isOpen(route) && !isOff(route));
const withBodies = () => guarded().filter(({ method }) => method !== 'HEAD');
const leaksOf = ({ text }) => SECRETS.filter((secret) => text.includes(secret));

async function walk(routes, account?) {
  const answers = [];
  for (const route of routes) answers.push(await call(route, account));
  return answers;
}

describe('every route that is registered', () => {
  test('refuses an unsigned request, unless it is known to reveal no state', async () => {
    expect(guarded().length).toBeGreaterThan(100);
    expect((await walk(guarded())).filter(({ status }) => status !== 401)).toEqual([]);
    const off = await walk(registered.filter(isOff));
    expect(new Set(off.map(({ status }) => status))).toEqual(new Set([403]));
    const open = await walk(registered.filter(isOpen));
    expect(OPEN.filter((name) => !open.some(({ route }) => route === name))).toEqual([]);
    const named = ({ text }) => text.includes('wonderland') || text.includes(market.UAID);
    const answers = open.filter(({ route }) => !route.includes('/openapi'));
    expect(answers.filter(named)).toEqual([]);
  });

  test('gives nothing to a key that has no account', async () => {
    const answers = await walk(withBodies(), STRANGER);
    expect(answers.filter(({ status }) => status !== 403 && status !== 400)).toEqual([]);
  });

  test("shows an account nothing of another's", async () => {
    const answers = await walk(withBodies(), BOB);
    expect(answers.filter(({ status }) => status === 200).length).toBeGreaterThan(20);
    expect(answers.filter((answer) => answer.status < 300 && leaksOf(answer).length > 0)).toEqual(
      [],
    );
    expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
  });
});

test('a client learns to sign by itself, and sees its own part or all', async () => {
  const bob = at.client(BOB);
  expect(model.formatNumeric(await bob.balance(BOB.id, ROSE.id))).toBe('2');
  expect(await bob.balance(BOB.id, market.CHIP)).toEqual(model.ZERO);
  expect(await bob.list('accounts')).toMatchObject({ items: [{ id: BOB.id }], own_only: true });
  const missing = addressOf(model.accountIdOf(`ed0120${'AB'.repeat(32)}`));
  for (const address of [addressOf(CAROL), missing]) {
    await expect(bob.get('accounts', address)).rejects.toMatchObject({ code: 'read_denied' });
  }
  const probe = (address) =>
    bob.list('assets', { filter: { op: 'eq', args: ['account_id', address] }, count: true });
  expect(await probe(addressOf(CAROL))).toEqual(await probe(missing));
  const alice = at.client(ALICE);
  expect(model.formatNumeric(await alice.balance(CAROL, ROSE.id))).toBe('0.25');
  for (const id of market.ODD_ROLES) expect(await alice.get('roles', id)).toMatchObject({ id });
});

test('a search finds only what its signer may see', async () => {
  const kindsFor = async (account) => {
    const texts = ['1', addressOf(BOB.id), addressOf(CAROL), 'carol', market.UAID, market.OPEN];
    const found = await Promise.all(texts.map((text) => at.client(account).search(text)));
    return found.map((matches) => matches.map(({ kind }) => kind).join());
  };
  expect(await kindsFor(BOB)).toEqual(['', 'accounts', '', '', '', '']);
  expect(await kindsFor(ALICE)).toEqual(['blocks', ...new Array(4).fill('accounts'), 'escrows']);
});

test('the right to read everything starts and ends with its block', async () => {
  const block = () => getAs(BOB, `/v1/blocks/1?min_height=${at.chain.tip.height}`);
  expect(await block()).toMatchObject(refusal(403, 'read_denied'));
  await at.apply([model.grantPermission(READ_LEDGER, BOB.id, JSON_CONTEXT)]);
  expect((await block()).body.height).toBe(1);
  await at.apply([model.revokePermission(READ_LEDGER, BOB.id, JSON_CONTEXT)]);
  expect(await block()).toMatchObject(refusal(403, 'read_denied'));
});

test('a signature is good for one request, on one chain, for a short time', async () => {
  const target = '/v1/nfts?limit=1';
  const signed = signature(ALICE, { target });
  const answer = await at.get(target, signed);
  expect([answer.status, answer.headers.get('cache-control')]).toEqual([200, 'no-store']);
  const token = signed[model.READ_SIGNATURE_HEADER];
  expect((await at.get(`${target}&iroha_signature=${token}`)).status).toBe(200);

  const body = Buffer.from('{"count":true}');
  const posted = signature(ALICE, { method: 'POST', target: '/v1/nfts/query', body });
  expect((await at.postJson('/v1/nfts/query', { count: true }, posted)).status).toBe(200);
  for (const refused of [
    at.get('/v1/nfts?limit=2', signed),
    at.get('/v1/nfts', signed),
    at.get('/v1/rwas?limit=1', signed),
    at.postJson('/v1/nfts/query', { count: false }, posted),
    at.get(target, { [model.READ_SIGNATURE_HEADER]: token.slice(0, -8) }),
    getAs(ALICE, target, { chain: 'another' }),
    getAs(ALICE, target, { lifetimeMs: 3_600_000 }),
  ]) {
    expect(await refused).toMatchObject(refusal(401, 'bad_signature'));
  }
  expect(await getAs(ALICE, target, { lifetimeMs: -1 })).toMatchObject(
    refusal(401, 'signature_expired'),
  );
});

test('a multisig account reads with the keys of its threshold', async () => {
  const members = [BOB, STRANGER].map(({ privateKey }) => parsePrivateKey(privateKey));
  const account = model.multisigAccountId(
    2,
    members.map((key) => ({ public_key: nativeCrypto.signer(key).publicKey, weight: 1 })),
  );
  await at.apply([model.registerAccount(account)]);
  const target = `/v1/accounts/${encodeURIComponent(addressOf(account))}`;
  expect((await getAs(BOB, target, { account, privateKeys: members })).status).toBe(200);
  expect(await getAs(BOB, target, { account })).toMatchObject(refusal(401, 'bad_signature'));
});

test("a rejection's message, which may quote a balance, is for those who see everything", async () => {
  const overdraft = at.chain.transfer('99');
  await at.commit(at.chain.commit([overdraft]));
  const rejection = async (account) =>
    (await at.client(account).transactionStatus(overdraft.hash)).rejection;
  expect(await rejection(BOB)).toMatchObject({ message: 'insufficient_funds' });
  expect((await rejection(ALICE)).message).toMatch(/99/);
  await expect(rejection(STRANGER)).rejects.toMatchObject({ code: 'read_denied' });
});

test("the operator's token opens the peer's reports, and not the ledger", async () => {
  const bearer = (token) => ({ authorization: `Bearer ${token}` });
  expect((await at.get('/v1/sumeragi/status', bearer(OPERATOR_TOKEN))).status).toBe(200);
  expect((await at.get('/v1/sumeragi/status', bearer('guess'))).status).toBe(401);
  expect(await at.get('/v1/domains', bearer(OPERATOR_TOKEN))).toMatchObject(
    refusal(401, 'signature_required'),
  );
});

test('a guessed payload without its signature does not show whether it was committed', async () => {
  const paid = at.chain.transfer('1', { creationTimeMs: Date.now(), timeToLiveMs: 1000 });
  await at.commit(at.chain.commit([paid], paid.payload.creation_time_ms));
  await waitFor(() => Date.now() > paid.payload.creation_time_ms + 1000, 'its expiry');
  const { signature } = at.chain.transfer('2');
  const guess = { signature, payload: paid.payload, attachments: null, multisig_signatures: null };
  expect(await at.post({ envelope: model.envelopeOf(guess) })).toMatchObject(
    refusal(400, 'transaction_expired'),
  );
  expect(await at.post(paid)).toMatchObject(refusal(409, 'duplicate_transaction'));
});

test('a key with no account learns nothing of the tariffs from being refused', async () => {
  const [base, free] = [model.parseNumeric('0.5'), model.ZERO];
  const asset_definition = model.deriveAssetDefinitionId(ROSE.alias);
  const tariffs = [
    { asset_definition, base, per_instruction: free, per_byte: free, per_gas: free },
  ];
  await at.apply([model.setParameter(model.feesParameter({ tariffs, sink: null }, JSON_CONTEXT))]);
  const stranger = at.client(STRANGER);
  const answerTo = async (fields) => {
    const log = [{ kind: 'Log', value: { level: 'INFO', msg: 'hello' } }];
    return (await at.post(stranger.sign(log, { metadata: model.metadataOf(fields) }))).body;
  };
  await waitFor(async () => (await answerTo({})).code === 'fee_unpaid', 'the tariff');
  const { message } = await answerTo({ gas_asset_id: 'other#universal' });
  for (const fee_limit of ['0.4', '0.6']) {
    expect(await answerTo({ gas_asset_id: ROSE.alias, fee_limit })).toMatchObject({ message });
  }
});
