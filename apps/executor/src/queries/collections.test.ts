import { toJson } from '@iroha-ts/codec';
import { compile } from '@iroha-ts/kotodama';
import * as f from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { bindRevision, sealSecret } from '@iroha-ts/soracloud';
import { hosted } from '@iroha-ts/soracloud/fixtures';
import { startBackends } from '@iroha-ts/testing';
import { is, LABEL, labelled, storeTown, townWith } from './stored-town.fixture.js';

const { address, alice, bob, carol, garden, idle, keeper, vault, warden } = f;
const COIN = `coin#${garden}`;
const PEER = f.peer(0).key;
const PROPOSAL = model.instructionsHash(f.crypto, f.PROPOSED);
const BLOB = f.daCommitment('bob', { sequence: 1, alias: 'notes' });
const CODE = compile('seiyaku Idle { view fn f() {} }');
const K = { k: 1 };

let backends;
let town;
let open;
let closed;

let storageCases;
let hostingCases;

/** Leaves a pin whose first replica is being proved. Gives the cases for what that makes. */
async function pinIn(chain) {
  const { digest, register } = await f.contentOf(3);
  const service = f.anchorPlane(chain, 'sorafs');
  chain.must(
    alice,
    f.grant(alice, 'CanManageSorafs'),
    f.grant(alice, 'CanRegisterSorafsPin'),
    register,
  );
  const reports = [
    { kind: 'RegisterCapacityDeclaration', value: { capacity_bytes: 1e6 } },
    { kind: 'CompleteReplicationOrder', value: { digest, owner: alice } },
  ];
  expect(chain.run(service, ...reports)).toBeNull();
  const { id, order_id, provider_id } = chain.tip.events.events.findLast(
    ({ event }) => event.value.kind === 'ChallengeOpened',
  ).event.value.value;
  const owner = address(alice);
  return [
    ['pins', `${digest.toUpperCase()}/${owner}`, `${digest}/${LABEL}`, 'pin', { digest, owner }],
    ['providers', provider_id, digest, 'provider', { peer: PEER, owner: null }],
    ['orders', order_id, digest, 'order', { status: 'Proving' }],
    ['challenges', id, digest, 'challenge', { reason: 'completion' }],
    ['quotas', owner, LABEL, 'quota', { pins: 2 }],
  ];
}

/** Leaves a hosted service that is rolling out. Gives the cases for what that makes. */
async function hostIn(chain) {
  const { digest, register } = await f.contentOf(4, {}, 100);
  const host = f.anchorPlane(chain, 'soracloud');
  chain.run(host, f.advertOf(0));
  const binding = { chain: 'test', owner: alice, service_name: 'live', name: 'a/b' };
  const recipients = [{ host: PEER, encryption_key: f.advertOf(0).value.encryption_key }];
  const deployment = model.deploySoracloudService({
    app_name: 'shop',
    revision: bindRevision(hosted(), { bundle_hash: digest }),
    configs: [{ name: 'a/b', value: '1' }],
    secrets: [{ name: 'a/b', envelope: sealSecret(new Uint8Array(3), binding, recipients) }],
  });
  chain.must(
    alice,
    f.grant(alice, 'CanManageSoracloud'),
    f.grant(alice, 'CanDeploySoracloud'),
    register,
    f.nameOfApp(),
    f.appAt(),
    deployment,
  );
  return [
    ['soracloud_apps', ' shop', 'sho', 'app', { host: 'shop.sora' }],
    ['soracloud_routes', 'Shop.sora', 'docs.sora', 'route_table', { app_name: 'shop' }],
    ['soracloud_services', 'live', 'shop', 'service', { candidate: { version: '1' } }],
    ['soracloud_revisions', 'live/1', 'live/2', 'revision', { container: { bundle_hash: digest } }],
    ['soracloud_configs', 'live/a/b', 'live/a', 'config', { value_bytes: 1 }],
    ['soracloud_secrets', 'live/a/b', 'live/a', 'secret', { value_bytes: 3, hosts: [PEER] }],
    ['soracloud_hosts', PEER, f.peer(1).key, 'host', { used: { replicas: 1 } }],
  ];
}

beforeAll(async () => {
  backends = await startBackends();
  const keyAsLabel = { label: model.signatoryOf(bob), domain: 'garden', dataspace: 0n };
  const extra = [
    f.mint(labelled, '3', f.coin),
    f.mint(vault, '4', f.coin),
    model.registerAccount(f.account('impostor'), { label: keyAsLabel }),
    model.setKeyValue({ kind: 'Asset', value: model.assetIdOf(f.coin, warden) }, 'note', '1'),
  ];
  town = townWith([...extra, model.deployContract(CODE)]);
  town.run(f.anchorPlane(town, 'da'), BLOB);
  storageCases = await pinIn(town);
  hostingCases = await hostIn(town);
  open = await storeTown(backends, town);
  const reading = f.permission({ kind: 'CanReadLedger' });
  const readers = [f.grant(alice, 'CanReadLedger'), model.registerRole('audit', warden, [reading])];
  const privateTown = townWith([...extra, ...readers], { access: 'Private' });
  f.anchorPlane(privateTown, 'da');
  closed = await storeTown(backends, privateTown);
});
afterAll(async () => {
  await Promise.all([open?.sql.end(), closed?.sql.end()]);
  await backends.stop();
});

const shown = (name, item) => toJson(model.COLLECTIONS[name].item, item, f.json);

/** A collection, an id, an id that nothing has, the code for that, and part of the object. */
const OBJECTS = [
  ['domains', ' Garden.universal', 'no.universal', 'domain', { id: garden, metadata: K }],
  ['accounts', address(idle), address(f.stranger), 'account', { home: garden, metadata: K }],
  ['accounts', LABEL, `nobody@${garden}`, 'account', { id: address(labelled) }],
  ['accounts', address(vault), 'nobody@universal', 'account', { id: address(vault) }],
  ['definitions', COIN, 'no#universal', 'asset_definition', { total_quantity: '107', metadata: K }],
  ['assets', `${COIN}#${LABEL}`, `${COIN}#${address(carol)}`, 'asset', { quantity: '3' }],
  [
    'assets',
    `${COIN}#${address(vault)}`,
    `${COIN}#no@universal`,
    'account',
    { account_id: address(vault) },
  ],
  [
    'assets',
    `${model.formatAssetDefinitionId(f.coin)}#${address(bob)}`,
    `no#universal#${LABEL}`,
    'asset_definition',
    { quantity: '92', asset_alias: COIN, metadata: K },
  ],
  [
    'assets',
    `chip#${garden}#${address(bob)}#dataspace:7`,
    `chip#${garden}#${address(bob)}`,
    'asset',
    { scope: 'dataspace:7' },
  ],
  ['nfts', f.hat, `cap$${garden}`, 'nft', { owned_by: address(bob), content: K }],
  ['roles', 'crew', 'cre', 'role', { permissions: [{ name: 'CanBurnAsset' }] }],
  ['memberships', `${address(bob)}/crew`, `${LABEL}/crew`, 'membership', { role: 'crew' }],
  [
    'permissions',
    `${address(alice)}/CanManagePeers`,
    `${LABEL}/CanManagePeers`,
    'permission',
    { payload: null },
  ],
  ['names', ' Docs.sora', 'doc.sora', 'name', { owned_by: address(alice), gar: null }],
  ['triggers', 'tea', 'te', 'trigger', { action: { authority: address(bob), metadata: K } }],
  ['peers', PEER, f.peer(2).key, 'peer', { id: PEER }],
  ['service_keys', `da/${PEER}`, `soradns/${PEER}`, 'service_key', { address: 'peer0:7000' }],
  ['escrows', f.ESCROWS.Disputed, f.hashOf(9), 'escrow', { buyer: address(carol) }],
  ['uaids', `uaid:${f.UAID}`, f.hashOf(9), 'uaid', { account_id: address(labelled) }],
  [
    'manifests',
    `${f.UAID}/7`,
    `${f.UAID}/0`,
    'manifest',
    { status: 'Active', dataspace_alias: 'bank', accounts: [address(labelled)] },
  ],
  ['multisigs', address(idle), LABEL, 'multisig', { spec: { quorum: 2 } }],
  [
    'proposals',
    `${address(idle)}/${PROPOSAL}`,
    `${LABEL}/${PROPOSAL}`,
    'proposal',
    { approvals: [address(bob)] },
  ],
  ['stakes', `${address(bob)}/${PEER}`, `${LABEL}/${PEER}`, 'stake', { bonded: '3' }],
];

test('finds an object of each collection by id or alias, and lists the same object', async () => {
  const lot = [
    'rwas',
    town.lot,
    `${f.hashOf(9)}$${garden}`,
    'rwa',
    { held_quantity: '2', metadata: K },
  ];
  const blob = ['da_blobs', f.daTicketOf(BLOB), f.hashOf(9), 'blob', { alias: 'notes' }];
  const code_hash = model.codeHashOf(f.crypto, CODE);
  const deployed = model.contractAddressOf(f.crypto, f.genesis, code_hash);
  const contract = ['contracts', deployed, f.hashOf(9), 'contract', { code_hash }];
  const cases = [...OBJECTS, ...storageCases, ...hostingCases, blob, contract, lot];
  expect(new Set(cases.map(([name]) => name))).toEqual(new Set(model.COLLECTION_NAMES));
  for (const [name, id, missing, noun, part] of cases) {
    const item = shown(name, await open.get(name, id));
    expect(item).toMatchObject(part);
    expect((await open.items(name, { limit: 2 })).map((it) => shown(name, it))).toContainEqual(
      item,
    );
    expect(await open.get(name, missing)).toMatchObject({ code: `${noun}_not_found` });
    for (const bad of ['', 'a b\0', '#/$', 'x'.repeat(5000)]) {
      expect([name, await open.get(name, bad)]).toMatchObject([name, { code: 'bad_id' }]);
    }
  }
});

test('lists escrows by seller, buyer and status', async () => {
  const statuses = async (filter) =>
    (await open.items('escrows', { filter })).map((it) => it.status);
  const taken = ['Accepted', 'PaymentSent', 'Disputed'];
  expect(await statuses(is('eq', 'seller', address(bob)))).toEqual(['Open', ...taken]);
  expect(await statuses(is('eq', 'buyer', address(carol)))).toEqual(taken);
  expect(await statuses(is('eq', 'buyer', null))).toEqual(['Open']);
  expect(await statuses(is('eq', 'status', 'disputed'))).toEqual(['Disputed']);
  expect(await statuses(is('in', 'seller', [LABEL, 'nobody@universal']))).toEqual([]);
});

test("a key with a domain is that key's account, whoever has it as a label", async () => {
  for (const domain of ['garden', garden]) {
    expect((await open.get('accounts', `${model.signatoryOf(bob)}@${domain}`)).id).toBe(bob);
  }
});

test('an empty balance shows its metadata by its id, to those who may see it, and is in no list', async () => {
  const id = `${COIN}#${address(warden)}`;
  const empty = { quantity: '0', metadata: { note: 1 } };
  expect(shown('assets', await open.get('assets', id))).toMatchObject(empty);
  expect(await open.items('assets', { filter: is('eq', 'metadata.note', 1) })).toEqual([]);
  expect(await closed.get('assets', id, model.readerOf(bob))).toMatchObject({
    code: 'read_denied',
  });
});

test("an escrow's custody lists its balance, though it is no account", async () => {
  const { custody, amount } = await open.get('escrows', f.ESCROWS.Disputed);
  const within = [{ field: 'account_id', id: address(custody) }];
  expect(await open.items('assets', { within })).toMatchObject([{ quantity: amount }]);
});

test('a list within an object needs that object to exist', async () => {
  const within = (field, id) => open.list('assets', { within: [{ field, id }] });
  expect(await within('account_id', LABEL)).toMatchObject({ total: 1, next_cursor: null });
  expect(await within('account_id', address(carol))).toMatchObject({ total: 0, items: [] });
  expect(await within('asset', COIN)).toMatchObject({ total: 7 });
  expect(await within('account_id', address(f.stranger))).toMatchObject({
    code: 'account_not_found',
  });
  expect(await within('asset', 'no#universal')).toMatchObject({
    code: 'asset_definition_not_found',
  });
  expect(await within('asset', 'rose')).toMatchObject({ code: 'bad_id' });
});

test.each([
  [{ filter: is('eq', 'colour', 1) }, 'bad_filter', /no field "colour"; use one of id, account_id/],
  [{ filter: is('eq', 'constructor', 1) }, 'bad_filter', /no field/],
  [{ filter: is('gt', 'quantity', 'many') }, 'bad_filter', /quantity: "many" is not/],
  [{ filter: is('eq', 'account_id', 5) }, 'bad_filter', /account_id: expected a string/],
  [{ filter: is('lt', 'account_id', LABEL) }, 'bad_filter', /alias cannot be a bound/],
  [{ filter: is('exists', 'metadata.') }, 'bad_filter', /empty/],
  [{ sort: model.parseSort('colour') }, 'bad_sort', /no field "colour"/],
  [{ limit: 0 }, 'bad_page', /1 to 1000/],
  [{ limit: 1001 }, 'bad_page', /1 to 1000/],
  [{ offset: 10_001 }, 'bad_page', /next_cursor/],
  [{ cursor: 'AQ' }, 'bad_cursor', /the cursor/],
  [{ cursor: '%%' }, 'bad_cursor', /the cursor/],
])('refuses the list %j', async (fields, code, message) => {
  expect(await open.list('assets', fields)).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('gives the parameters, the catalog, the stakes and a directory', async () => {
  const { height, parameters, custom } = await open.ask({ kind: 'Parameters' });
  expect([height, parameters]).toEqual([town.history.length, town.ledger.context.parameters]);
  expect([...custom.keys()]).toContain('nexus_catalog');
  const { dataspaces } = await open.ask({ kind: 'Catalog' });
  expect(dataspaces.map(({ alias }) => alias)).toEqual(['universal', 'bank']);
  const { peers } = await open.ask({ kind: 'Staking' });
  expect(model.formatNumeric(peers.find(({ peer }) => peer === PEER).bonded)).toBe('3');
  const value = { accounts: [idle, vault, f.stranger], definitions: [f.coin] };
  expect(await open.ask({ kind: 'Directory', value })).toEqual({
    homes: [{ account: idle, home: garden }],
    aliases: [{ definition: f.coin, alias: COIN }],
  });
});

describe('on a private chain', () => {
  const as = model.readerOf;
  const VIEWS = [
    ...['Parameters', 'Catalog', 'Access', 'Staking'].map((kind) => ({ kind })),
    { kind: 'Directory', value: { accounts: [], definitions: [] } },
  ];
  const EVERYTHING = [
    ...VIEWS,
    ...model.COLLECTION_NAMES.map((name) => model.listQuery(name)),
    ...OBJECTS.map(([name, id]) => model.getQuery(name, id)),
  ];
  const codes = async (queries, reader, chain = closed) => {
    const answers = await Promise.all(queries.map((query) => chain.ask(query, reader)));
    return answers.map(({ code, own_only }) => code ?? (own_only ? 'own' : 'ok'));
  };

  test.each([
    ['nobody', as(null), 'signature_required'],
    ['an unregistered account', as(f.stranger), 'read_denied'],
    ['a holder of CanReadLedger', as(alice), 'ok'],
    ['a member of a role that holds it', as(warden), 'ok'],
    ['the peer', model.THE_PEER, 'ok'],
  ])('every query of %s gets the same verdict', async (_, reader, code) => {
    expect(new Set(await codes(EVERYTHING, reader))).toEqual(new Set([code]));
    expect(new Set(await codes(EVERYTHING, reader, open))).toEqual(new Set(['ok']));
  });

  test('any other account lists only its own, and examines nothing else', async () => {
    const counts = async (account) => {
      const found = {};
      for (const name of model.COLLECTION_NAMES.filter(
        (each) => !['peers', 'service_keys'].includes(each),
      )) {
        const { items, scanned, total, own_only } = await closed.list(name, {}, as(account));
        expect([name, scanned, total, own_only]).toEqual([name, items.length, items.length, true]);
        if (total > 0) found[name] = total;
      }
      return found;
    };
    expect(await counts(f.empty)).toEqual({ accounts: 1 });
    expect(await counts(vault)).toEqual({ accounts: 1, assets: 1 });
    expect(await counts(labelled)).toEqual({ accounts: 1, assets: 1, uaids: 1, manifests: 1 });
    expect(await counts(carol)).toEqual({ accounts: 1, domains: 2, escrows: 3 });
    expect(await counts(idle)).toEqual({ accounts: 1, multisigs: 1, proposals: 1 });
    const ones = {
      accounts: 1,
      nfts: 1,
      roles: 1,
      memberships: 1,
      triggers: 1,
      rwas: 1,
      stakes: 1,
    };
    expect(await counts(bob)).toEqual({ ...ones, assets: 4, escrows: 4 });
    const probe = {
      filter: is('eq', 'id', address(idle)),
      sort: model.parseSort('metadata.k'),
      count: true,
    };
    const { items, scanned } = await closed.list('accounts', probe, as(f.empty));
    expect([items, scanned]).toEqual([[], 1]);
    const others = [...VIEWS, model.listQuery('peers')];
    expect((await codes(others, as(bob))).join()).toBe(
      'ok,ok,ok,read_denied,read_denied,read_denied',
    );
    expect(await closed.ask({ kind: 'Access' }, as(bob))).toEqual({ sees_all: false });
  });

  test("another's object is refused in the same words as one that does not exist", async () => {
    for (const [name, id, missing] of OBJECTS) {
      const refusal = await closed.get(name, id, as(f.empty));
      expect(refusal.code).toBe('read_denied');
      expect(await closed.get(name, missing, as(f.empty))).toEqual(refusal);
    }
    for (const id of [LABEL, 'nobody@universal', address(bob), address(f.stranger)]) {
      const within = [{ field: 'account_id', id }];
      expect(await closed.list('assets', { within }, as(f.empty))).toMatchObject({
        code: 'read_denied',
      });
    }
  });

  test('a holder sees the definition, and a signatory the proposals', async () => {
    expect(await closed.get('definitions', COIN, as(labelled))).toMatchObject({ id: f.coin });
    const within = [{ field: 'account_id', id: address(idle) }];
    const queries = [
      model.listQuery('proposals', { within }),
      model.getQuery('proposals', `${address(idle)}/${PROPOSAL}`),
      model.getQuery('multisigs', address(idle)),
    ];
    expect(await codes(queries, as(keeper))).toEqual(['own', 'ok', 'ok']);
    expect(await closed.items('proposals', { within }, as(keeper))).toHaveLength(1);
    expect(new Set(await codes(queries, as(carol)))).toEqual(new Set(['read_denied']));
  });
});
