import { PASTED_FORMS } from '@iroha-ts/testing';
import { ROSE } from './user.fixture.js';

/** `shared` gives the network, and alice as a `User`. */
export function describePastedInput(shared) {
  const get = async (path, query = {}) => {
    const url = new URL(`${path}?${new URLSearchParams(query)}`, shared().network.toriiUrl());
    const response = await fetch(url);
    const { height, ...body } = await response.json();
    return { status: response.status, hasHeight: height !== undefined, ...body };
  };
  const inPath = (path) => (id) => get(path.replace('*', encodeURIComponent(id)));
  const inFilter = (path, field) => (id) =>
    get(path, { filter: JSON.stringify({ op: 'eq', args: [field, id] }) });
  const inFlag = (line) => (id) => shared().alice.ok(line.replace('*', `'${id}'`));
  const client = () => shared().network.client();
  const IDS = {
    account: () => shared().alice.address,
    key: () => shared().alice.publicKey,
    alias: () => ROSE,
    definition: () => shared().network.description.rose,
    domain: () => 'wonderland.universal',
    hash: async () => (await client().block(1)).transactions[0].hash,
  };

  test.each([
    ['account', 'a path', inPath('/v1/accounts/*')],
    ['account', 'a path of its assets', inPath('/v1/accounts/*/assets')],
    ['account', 'a selector', (id) => get('/v1/domains', { owned_by: id })],
    ['account', 'a filter', inFilter('/v1/assets', 'account_id')],
    ['account', 'a history', (id) => get('/v1/transactions', { authority: id, block: 1 })],
    ['account', 'a flag', inFlag('ledger account get --id *')],
    ['account', 'a condition', (id) => inFlag('ledger domain list --where *')(`owned_by=${id}`)],
    ['account', 'the SDK', (id) => client().resolveAccount(id)],
    ['key', 'a flag', inFlag('ledger account get --id *')],
    ['alias', 'a path', inPath('/v1/assets/definitions/*')],
    ['alias', 'a flag', inFlag('-o ledger asset mint --quantity 1 --definition *')],
    ['alias', 'the SDK', (id) => client().resolveDefinition(id)],
    ['definition', 'a filter', inFilter('/v1/assets', 'asset')],
    ['definition', 'the SDK', (id) => client().get('definitions', id)],
    ['domain', 'a path', inPath('/v1/domains/*')],
    ['domain', 'a flag', inFlag('ledger domain get --id *')],
    ['hash', 'a path', inPath('/v1/transactions/*')],
    ['hash', 'a flag', inFlag('ledger transaction status --hash *')],
    ['hash', 'the SDK', (id) => client().transactionStatus(id)],
  ])('a pasted %s is understood in %s', async (kind, _, use) => {
    const id = await IDS[kind]();
    const result = await use(id);
    expect(result.code).toBeUndefined();
    for (const [form, paste] of PASTED_FORMS) {
      expect({ form, result: await use(paste(id)) }).toEqual({ form, result });
    }
  });

  test.each([
    `ledger asset mint --definition ${ROSE} --quantity 1,000`,
    `ledger asset mint --definition ${ROSE} --quantity '1 000,50'`,
    'ledger asset list --limit 1.000',
    'ledger asset list --where quantity>=1,000',
    'ledger domain list --where metadata.price>1,000',
    `ledger asset list --filter '{"op":"gt","args":["quantity","1,000"]}'`,
    'ledger trigger register --id t --json [] --time-period 1,000ms',
    `ledger parameter set --json '{"Block":{"MaxTransactions":1,000}}'`,
  ])('`iroha %s` names the separator', async (line) => {
    expect(await shared().alice.fails(line)).toMatch('no thousands separator');
  });

  test("a URL's number names the separator too", async () => {
    expect((await get('/v1/domains', { limit: '1,000' })).message).toMatch(
      'no thousands separator',
    );
  });
}
