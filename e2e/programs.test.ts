import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatManifest, generateManifest, TEST_GENESIS_KEY } from '@iroha-ts/genesis';
import { RUNAWAYS } from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { startNetwork, workspaceRoot } from '@iroha-ts/testing';
import { quoted, ROSE, User } from './cli/user.fixture.js';
import { expectOneChain, LONG_MS, metric, transfer } from './network.fixture.js';

jest.setTimeout(LONG_MS);

const FUEL = 4_000_000;
const example = (name) => join(workspaceRoot, 'examples', `${name}.ko`);
const token = model.deriveAssetDefinitionId('token#wonderland.universal');
const TOKEN = model.formatAssetDefinitionId(token);

let network, alice, bob, rose;

beforeAll(async () => {
  const manifest = JSON.parse(
    formatManifest(generateManifest({ genesisPublicKey: TEST_GENESIS_KEY.publicKey })),
  );
  manifest.transactions.push({ parameters: { smart_contract: { fuel: FUEL, memory: 65_536 } } });
  network = await startNetwork({ validators: 4, genesis: Buffer.from(JSON.stringify(manifest)) });
  [alice, bob] = [User.named(network, 'alice'), User.named(network, 'bob', 1)];
  rose = network.description.rose;
  await network
    .client()
    .execute([
      model.registerAssetDefinition('token#wonderland.universal'),
      transfer(network, '12'),
    ]);
}, LONG_MS);
afterAll(() => network?.stop());

/** Waits until a peer has all that the first has. */
const catchUp = async (peer) =>
  network.client(peer).block((await network.client(0).status()).blocks, { waitMs: 20_000 });

test('a token sale is deployed, stocked, bought from and read', async () => {
  const terms = { token: TOKEN, payment: rose, price: '2', limit: 5 };
  const { address, account } = await alice.ok(
    `contract deploy --path ${example('token_sale')} --args ${quoted(terms)}`,
  );
  await alice.ok(`ledger asset mint --definition ${TOKEN} --account ${account} --quantity 50`);
  await catchUp(1);

  const buy = `contract call --id ${address} --entrypoint buy --args '{"amount":3}'`;
  expect(await bob.fails(`${buy} --spend ${ROSE}=5`)).toMatch(/mandate leaves 5/);
  const bought = await bob.ok(`${buy} --spend ${ROSE}=6`);
  expect(bought).toMatchObject({ kind: 'Applied', result: '6', gas_used: expect.any(Number) });
  expect([await bob.balance(TOKEN), await bob.balance(ROSE, account)]).toEqual(['3', '6']);

  const view = (entry) => `contract view --id ${address} --entrypoint ${entry}`;
  expect((await bob.ok(view('status'))).result).toEqual({ open: true, sold: 3, stock: '47' });
  expect(await bob.fails(`${view('buy')} --args '{"amount":1}'`)).toMatch(/not_permitted/);
  const [listed] = await bob.items(`contract list --deployer ${alice}`);
  expect(await bob.ok(`contract get --id ${address}`)).toEqual(listed);
  const saved = await bob.ok(`contract code --id ${address} --out ${join(network.dir, 'sale.to')}`);
  expect(saved.code_hash).toBe(listed.code_hash);
  const { contracts } = network.client(1);
  expect([await contracts.state(address, 'sold'), await contracts.state(address, 'no')]).toEqual([
    expect.any(Uint8Array),
    null,
  ]);
});

test('an escrow goes through its wrapper', async () => {
  const terms = quoted({ asset: TOKEN, max_amount: '10' });
  const { address } = await alice.ok(
    `contract deploy --path ${example('escrow_wrapper')} --args ${terms}`,
  );
  const id = '11'.repeat(32);
  const step = (entry) =>
    `contract call --id ${address} --entrypoint ${entry} --escrow ${id} --args ${quoted({ id, amount: '2' })}`;
  const seller = User.named(network, 'bob');
  await seller.ok(`${step('open')} --spend ${TOKEN}=2`);
  await alice.ok(`-o ${step('accept')} | -i ${step('mark_payment_sent')}`);
  await seller.ok(step('release'));
  expect(await alice.balance(TOKEN)).toBe('2');
});

test('a program runs as a transaction and as a trigger', async () => {
  const path = join(network.dir, 'note.ko');
  writeFileSync(
    path,
    'seiyaku Note { kotoage fn main() { set_account_detail(authority(), "note", trigger_args()); } }',
  );
  await alice.ok(`contract run --path ${path}`);
  await alice.ok(`ledger trigger register --id note --path ${path}`);
  await alice.ok('ledger trigger execute --id note --args 7');
  expect((await alice.ok(`ledger account get --id ${alice}`)).metadata.note).toBe(7);
});

test('runaways reject only themselves, and wait their turn for gas', async () => {
  const client = network.client(2);
  const runaways = [...RUNAWAYS, ...RUNAWAYS].map(({ program }) =>
    client.sign(program, { gasLimit: FUEL / 2 }),
  );
  const all = [...runaways, client.sign([transfer(network, '0.5')])];
  await client.submitBatch(all);
  const ends = await Promise.all(all.map(({ hash }) => client.waitForFinalStatus(hash)));
  expect(
    ends.map(({ kind, rejection }) =>
      rejection ? `${rejection.code}: ${rejection.message}` : kind,
    ),
  ).toEqual([
    ...[...RUNAWAYS, ...RUNAWAYS].map(({ reason }) => expect.stringMatching(reason)),
    'Applied',
  ]);
  expect(new Set(ends.map(({ block_height }) => block_height)).size).toBeGreaterThanOrEqual(4);

  // Blocks are compared with their outcomes, and so with the gas of each.
  const used = (await expectOneChain(network)).flatMap(({ transactions }) =>
    transactions.map(({ gas_used }) => gas_used),
  );
  expect(used.filter((gas) => gas === FUEL / 2)).toHaveLength(2);
  const series = 'executor_gas_used_total{by="transactions"}';
  const counted = await metric(network.description.peers[3].admin_urls.executor, series);
  expect(counted).toBe(used.reduce((sum, gas) => sum + gas));
});

test("an executor's cap holds after a restart, and on a peer that syncs later", async () => {
  await alice.ok(`ops executor upgrade --path ${example('transfer_cap')}`);
  await alice.ok(`ops executor custom --payload ${quoted({ asset: rose, cap: '3' })}`);
  const { program } = await alice.ok('ops executor data-model');
  expect(program.permissions).toEqual(['CanSetTransferCap']);
  await alice.ok(`ledger account permission grant --id ${bob}`, { name: 'CanSetTransferCap' });
  const held = await alice.items(
    `ledger account permission list --id ${bob} --where name=CanSetTransferCap`,
  );
  expect(held).toHaveLength(1);

  const pay = (peer, quantity) =>
    network
      .client(peer, { account: 'bob' })
      .execute([transfer(network, quantity, network.bob, network.alice)]);
  await pay(0, '2');
  await network.localnet('stop', 'peer1');
  await network.localnet('start', 'peer1');
  await expect(pay(1, '2')).rejects.toThrow(/over the cap of 3/);
  await network.localnet('wipe', 'peer3');
  await network.localnet('start', 'peer3');
  await expect(pay(3, '2')).rejects.toThrow(/over the cap of 3/);
  await pay(3, '1');

  await alice.ok('ops executor reset');
  await pay(0, '2');
  await expectOneChain(network);
});
