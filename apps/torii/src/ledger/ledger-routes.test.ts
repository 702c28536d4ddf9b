import { toJson } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { startBackends } from '@iroha-ts/testing';
import { ALICE, BOB, ROSE } from '@iroha-ts/testing/services';
import fc from 'fast-check';
import { refusal, ToriiPeer } from '../peer.fixture.js';
import * as market from './market.fixture.js';

const { addressOf, CAROL, JSON_CONTEXT, UAID, WONDERLAND } = market;
const [alice, bob, carol] = [ALICE.id, BOB.id, CAROL].map(addressOf);
const rose = model.formatAssetDefinitionId(ROSE.id);
const CAROL_LABEL = `carol@${WONDERLAND}`;
const NOBODY = addressOf(model.accountIdOf(`ed0120${'AB'.repeat(32)}`));
const escaped = encodeURIComponent;

let backends;
let at;
let client;

beforeAll(async () => {
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends)).begin();
  await at.apply(market.MARKET);
  await at.apply([market.PROPOSAL], { authority: BOB.id, signer: BOB });
  client = at.client(ALICE);
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

const read = async (path) => (await at.get(path)).body;
const column = async (path, field) => (await read(path)).items.map((item) => item[field]);
const ranksOf = ({ items }) => items.map(({ content }) => content.rank);

const ID_FIELDS = {
  ...model.ID_PARTS,
  names: ['name'],
  uaids: ['uaid'],
  multisigs: ['account_id'],
  proposals: ['account', 'instructions_hash'],
};

/** These need an election, a program or a running plane, and are read in the tests of those. */
const ELSEWHERE = [
  ...'stakes contracts service_keys da_blobs pins providers orders challenges quotas'.split(' '),
  ...Object.keys(model.SORACLOUD_COLLECTIONS),
];

test.each(model.COLLECTION_NAMES.filter((name) => !ELSEWHERE.includes(name)))(
  'GET, POST and the client list the same %s, and each can be got by its id',
  async (name) => {
    const { path, item: type } = model.COLLECTIONS[name];
    const listed = await read(path);
    expect(listed).toMatchObject({ total: listed.items.length, next_cursor: null });
    expect(listed.total).toBeGreaterThan(0);
    expect((await at.postJson(`${path}/query`, {})).body).toEqual(listed);
    const { items } = await client.list(name);
    expect(items).toHaveLength(listed.total);
    for (const [index, item] of items.entries()) {
      const json = listed.items[index];
      expect(toJson(type, item, JSON_CONTEXT)).toMatchObject({ ...(json.id && { id: json.id }) });
      if (name === 'permissions' && json.payload !== null) continue;
      const id = (ID_FIELDS[name] ?? ['id']).map((field) => json[field]).join('/');
      expect(await client.get(name, id)).toEqual(item);
    }
  },
);

test('balances are exact, and an alias or a label serves for an address', async () => {
  const held = {
    asset: rose,
    account_id: carol,
    scope: 'global',
    asset_name: 'rose',
    asset_alias: ROSE.alias,
    quantity: '0.25',
  };
  for (const path of [
    `/v1/accounts/${escaped(carol)}/assets?asset=${rose}`,
    `/v1/accounts/${CAROL_LABEL}/assets?scope=global`,
    `/v1/assets/${escaped(ROSE.alias)}/holders?account_id=%20${CAROL_LABEL}%20`,
    `/v1/assets?account_id=${escaped(carol)}&asset=${escaped(ROSE.alias)}&limit=`,
  ]) {
    expect(await read(path)).toMatchObject({ items: [held], total: 1 });
  }
  expect(model.formatNumeric(await client.balance(CAROL, ROSE.id))).toBe('0.25');
  expect(await client.balance(CAROL, market.CHIP)).toEqual(model.ZERO);
  expect(await client.resolveAccount(CAROL_LABEL)).toBe(CAROL);
  expect(await client.resolveDefinition(ROSE.alias)).toBe(ROSE.id);
  expect(await client.find('accounts', NOBODY)).toBeUndefined();
});

test('aliases resolve by POST', async () => {
  expect((await at.postJson('/v1/aliases/resolve', { alias: CAROL_LABEL })).body).toEqual({
    alias: CAROL_LABEL,
    account_id: carol,
  });
  expect(
    (await at.postJson('/v1/assets/aliases/resolve', { alias: ROSE.alias })).body,
  ).toMatchObject({ alias: ROSE.alias, asset_definition_id: rose, asset_name: 'rose' });
  expect(await at.postJson('/v1/aliases/resolve', { alias: carol })).toMatchObject(
    refusal(400, 'invalid_parameter', { parameter: 'alias' }),
  );
});

test("an object's lists hold what belongs to it", async () => {
  const of = (account, list) => `/v1/accounts/${escaped(account)}/${list}`;
  expect((await column(of(bob, 'roles'), 'role')).sort()).toEqual([...market.ODD_ROLES].sort());
  expect(await column('/v1/roles/query/accounts', 'account_id')).toEqual([bob]);
  expect(await column(of(alice, 'permissions'), 'name')).toContain('CanSetParameters');
  expect(await column(of(alice, 'rwas'), 'quantity')).toEqual(['20']);
  expect((await read(of(alice, 'nfts'))).total).toBe(market.RANKS.length);
  expect(await read(of(bob, 'nfts'))).toMatchObject({ items: [], total: 0 });
});

test('escrows are found by id, seller, buyer and status', async () => {
  await at.apply([{ kind: 'AcceptAssetEscrow', value: { escrow_id: market.OPEN } }], {
    authority: BOB.id,
    signer: BOB,
  });
  const ids = (query) => column(`/v1/escrows?${query}`, 'status');
  expect(await read(`/v1/escrows/${market.OPEN}`)).toMatchObject({ seller: alice, buyer: bob });
  expect(await ids(`seller=${escaped(alice)}`)).toEqual(['Accepted', 'Cancelled']);
  expect(await ids(`buyer=${escaped(bob)}`)).toEqual(['Accepted']);
  expect(await ids('status=Cancelled')).toEqual(['Cancelled']);
  expect(await ids(`buyer=${escaped(bob)}&status=Open`)).toEqual([]);
});

test('a UAID has a portfolio, bindings and manifests', async () => {
  const position = (alias, quantity) => ({
    dataspace_alias: alias,
    accounts: [{ account_id: carol, label: CAROL_LABEL, assets: [{ quantity }] }],
  });
  expect(await read(`/v1/accounts/uaid:${UAID}/portfolio`)).toMatchObject({
    uaid: `uaid:${UAID}`,
    totals: { accounts: 1, positions: 2 },
    dataspaces: [position('universal', '0.25'), position('bank', '5')],
  });
  const first = await client.portfolio(UAID, { limit: 1 });
  const second = await client.portfolio(UAID, { limit: 1, cursor: first.next_cursor });
  expect([first, second].map(({ dataspaces }) => dataspaces[0].dataspace_id).sort()).toEqual([
    0n,
    7n,
  ]);
  expect(await client.uaidBindings(UAID)).toMatchObject({
    account_id: CAROL,
    dataspaces: [{ dataspace_id: 7n, dataspace_alias: 'bank', accounts: [CAROL] }],
  });
  const statuses = async (query) =>
    (await read(`/v1/space-directory/uaids/${UAID}/manifests?${query}`)).manifests.map(
      ({ status }) => status,
    );
  expect((await statuses('')).sort()).toEqual(['Active', 'Pending']);
  expect(await statuses('status=inactive')).toEqual(['Pending']);
  expect(await statuses('status=active')).toEqual(['Active']);
  expect(await statuses('dataspace=0')).toEqual(['Pending']);
});

test('the parameters, the catalog and staking are those of the chain', async () => {
  expect((await client.parameters()).parameters).toEqual(at.chain.ledger.context.parameters);
  expect((await client.catalog()).dataspaces.map(({ alias }) => alias)).toEqual([
    'universal',
    'bank',
  ]);
  expect(await client.staking.summary()).toMatchObject({
    height: at.chain.tip.height,
    epoch: null,
  });
  expect(await client.list('stakes')).toMatchObject({ items: [], total: 0 });
});

test('a filter, a sort, a page and a selection mean the same in a URL and in a body', async () => {
  const filter = { op: 'gt', args: ['content.rank', 1] };
  const query = `filter=${escaped(JSON.stringify(filter))}&sort=content.rank:desc&limit=2&offset=1`;
  const got = await read(`/v1/nfts?${query}&select=id,%20content`);
  expect(got).toMatchObject({ total: 4, next_cursor: expect.any(String) });
  expect(got.items).toEqual(
    [9, 7].map((rank) => ({ id: `hat${rank}$${WONDERLAND}`, content: { rank } })),
  );
  const body = JSON.stringify({
    filter,
    select: ['id', 'content'],
    sort: [{ key: 'content.rank', order: 'desc' }],
    pagination: { limit: 50, offset: 1 },
    fetch_size: 2,
  });
  for (const saved of [Buffer.from(body), Buffer.from(`\ufeff${body}\r\n`, 'utf16le')]) {
    const posted = await at.post(saved, { 'content-type': 'application/json' }, '/v1/nfts/query');
    expect(posted.body).toEqual(got);
  }
  expect(ranksOf(await read(`/v1/nfts?${query}&cursor=${got.next_cursor}`))).toEqual([3]);
});

test('an iterator has no repeat or gap while rows are added and Torii restarts', async () => {
  const seen = [];
  for await (const { id } of client.items('nfts', { sort: 'content.rank', limit: 2 })) {
    if (seen.push(Number(/\d+/.exec(id))) !== 2) continue;
    await at.apply([2, 8].map(market.hat));
    await at.without('torii', async () => {});
  }
  expect(seen).toEqual([1, 3, 7, 8, 9, 10]);
});

test('min_height holds a read until the peer has that block, and a client carries it on', async () => {
  const minHeight = at.chain.tip.height + 1;
  const reader = at.client(BOB);
  const early = reader.get('domains', 'later.universal', { minHeight });
  await at.apply([model.registerDomain('later.universal')]);
  expect(await early).toMatchObject({ owned_by: ALICE.id });
  expect(reader.seenHeight).toBe(minHeight);
  expect(await at.get(`/v1/domains?min_height=${minHeight + 1}`)).toMatchObject(
    refusal(503, 'height_not_reached', { height: minHeight }),
  );
});

test.each([
  [404, 'account_not_found', `/v1/accounts/${escaped(NOBODY)}/assets`],
  [404, 'account_not_found', `/v1/accounts/nobody@${WONDERLAND}`],
  [404, 'asset_definition_not_found', `/v1/accounts/${CAROL_LABEL}/assets?asset=tea%23a.universal`],
  [404, 'domain_not_found', '/v1/nfts?domain=nowhere.universal'],
  [404, 'role_not_found', '/v1/roles/nobody/accounts'],
  [404, 'uaid_not_found', `/v1/accounts/${'33'.repeat(32)}/portfolio`],
  [400, 'bad_id', '/v1/assets/definitions/rose'],
  [400, 'bad_filter', `/v1/domains?filter=${escaped('{"op":"eq","args":["colour",1]}')}`],
  [400, 'bad_sort', '/v1/domains?sort=colour'],
  [400, 'bad_select', '/v1/domains?select=id,__proto__'],
  [400, 'bad_cursor', '/v1/domains?cursor=AAAA'],
])('%i %s (%#)', async (status, code, path) => {
  expect(await at.get(path)).toMatchObject(refusal(status, code));
});

test.each([
  ['limit', '/v1/domains?limit=1001'],
  ['limit', '/v1/domains?limit=1&limit=2'],
  ['offset', '/v1/domains?offset=10001'],
  ['count', '/v1/domains?count=maybe'],
  ['filter', '/v1/domains?filter={'],
  ['sort', `/v1/domains?sort=${'a'.repeat(600)}`],
  ['cursor', `/v1/domains?cursor=${'a'.repeat(5000)}`],
  ['owner', '/v1/domains?owner=alice'],
  ['id', '/v1/domains/%20'],
  ['id', '/v1/roles/a%00'],
  ['min_height', '/v1/parameters?min_height=-1'],
  ['uaid', '/v1/accounts/alice/portfolio'],
])('a bad %s is named (%#)', async (parameter, path) => {
  expect(await at.get(path)).toMatchObject(refusal(400, 'invalid_parameter', { parameter }));
});

test.each([
  [400, 'invalid_body', '{"filter":', {}],
  [400, 'invalid_body', { filter: { op: 'like', args: [] } }, {}],
  [400, 'invalid_body', { limit: 1 }, {}],
  [400, 'bad_page', { pagination: { limit: 0 } }, {}],
  [413, 'too_large', ' '.repeat(70_000), {}],
  [415, 'unsupported_media_type', {}, { 'content-type': 'application/x-norito' }],
])('a bad body is %i %s (%#)', async (status, code, body, headers) => {
  expect(await at.postJson('/v1/domains/query', body, headers)).toMatchObject(
    refusal(status, code),
  );
});

test("a malformed CID is the reader's fault", async () => {
  expect(await at.get('/v1/sorafs/pin?root_cid=x')).toMatchObject(refusal(400, 'bad_filter'));
});

test('any text as an id, a selector, a sort or a cursor gives a list or a coded 4xx', async () => {
  const paths = model.COLLECTION_NAMES.flatMap((name) => {
    const { path } = model.COLLECTIONS[name];
    const parameters = [...Object.keys(model.SELECTORS[name]), 'sort', 'cursor'];
    const get = `${path}/${model.ID_PARTS[name] ? `${CAROL_LABEL}/` : ''}x`;
    return [get, ...parameters.map((parameter) => `${path}?${parameter}=`)];
  });
  const endings = fc.constantFrom('', '#universal', '@universal', '.universal', '$a.universal');
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...paths),
      fc.string({ unit: 'binary' }),
      endings,
      async (path, text, ending) => {
        const { status, body } = await at.get(path + escaped(text + ending));
        expect([200, 400, 404]).toContain(status);
        expect(Object.keys(body)).toContain(status === 200 ? 'items' : 'code');
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
