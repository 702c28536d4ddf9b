import { tables } from '@iroha-ts/ledger';
import { formatAccountId, formatAssetDefinitionId } from '@iroha-ts/model';
import { boot, edited, failure, genesisPublicKey, sign, topology } from './genesis.fixture.js';
import { ROSE, TEST_ACCOUNTS } from './index.js';

const { alice: aliceKey, bob: bobKey } = TEST_ACCOUNTS;
const [genesis, alice, bob] = [genesisPublicKey, aliceKey.id, bobKey.id].map((id) =>
  formatAccountId(id, 753),
);
const rose = formatAssetDefinitionId(ROSE.id);
const roses = `${rose}#${alice}`;
const domain = 'garden.universal';
const nft = `deed$${domain}`;
const uaid = `uaid:${'11'.repeat(32)}`;
const log = { Log: { level: 'INFO', msg: 'hello' } };

const adding = (...instructions) => edited((json) => json.transactions.push({ instructions }));

const trigger = (id) => ({
  Register: {
    Trigger: {
      id,
      action: {
        executable: { Instructions: [{ Mint: { Asset: { object: '1', destination: roses } } }] },
        repeats: { Exactly: 1 },
        authority: alice,
        filter: { ExecuteTrigger: { trigger_id: id } },
      },
    },
  },
});

test('a manifest can register, change and remove each kind of object', () => {
  const right = { name: 'CanRegisterDomain' };
  const entry = { key: 'colour', value: 'red' };
  const objects = {
    Domain: domain,
    Account: bob,
    AssetDefinition: rose,
    Nft: nft,
    Trigger: 'water',
  };
  const manifest = {
    version: 1,
    uaid,
    dataspace: 0,
    issued_ms: 0,
    activation_epoch: 1,
    entries: [],
  };
  const { ledger } = boot(
    adding(
      { Register: { Domain: { id: domain } } },
      { Register: { Nft: { id: nft } } },
      { Register: { Role: { id: 'gardener', grant_to: alice } } },
      trigger('water'),
      ...Object.entries(objects).flatMap(([kind, object]) => [
        { SetKeyValue: { [kind]: { object, ...entry } } },
        { RemoveKeyValue: { [kind]: { object, key: entry.key } } },
      ]),
      { SetAssetKeyValue: { asset: roses, ...entry } },
      { RemoveAssetKeyValue: { asset: roses, key: entry.key } },
      ...['Grant', 'Revoke'].flatMap((verb) => [
        { [verb]: { Permission: { object: right, destination: bob } } },
        { [verb]: { Role: { object: 'gardener', destination: bob } } },
        { [verb]: { RolePermission: { object: right, destination: 'gardener' } } },
      ]),
      ...['Mint', 'Burn'].flatMap((verb) => [
        { [verb]: { Asset: { object: '2', destination: roses } } },
        { [verb]: { TriggerRepetitions: { object: 2, destination: 'water' } } },
      ]),
      { Transfer: { Asset: { source: roses, object: '3', destination: bob } } },
      { Transfer: { Nft: { source: genesis, object: nft, destination: bob } } },
      { Transfer: { Domain: { source: genesis, object: domain, destination: bob } } },
      { ExecuteTrigger: { trigger: 'water' } },
      { PublishSpaceDirectoryManifest: { manifest } },
      { ExpireSpaceDirectoryManifest: { uaid, dataspace: 0, expired_epoch: 9 } },
      { RevokeSpaceDirectoryManifest: { uaid, dataspace: 0, revoked_epoch: 5 } },
      {
        Rwa: {
          Register: {
            domain,
            quantity: '1',
            primary_reference: 'a',
            controls: { controller_accounts: [alice], force_transfer_enabled: true },
          },
        },
      },
      trigger('weed'),
      { Register: { Domain: { id: 'weeds.universal' } } },
      { Register: { Nft: { id: 'one$weeds.universal' } } },
      { Unregister: { Trigger: { object: 'weed' } } },
      { Unregister: { Nft: { object: 'one$weeds.universal' } } },
      { Unregister: { Domain: { object: 'weeds.universal' } } },
      { Unregister: { Role: { object: 'gardener' } } },
      log,
    ),
  );
  expect(ledger.get(tables.nfts, nft).owned_by).toBe(bobKey.id);
  expect(ledger.get(tables.domains, domain).owned_by).toBe(bobKey.id);
  expect(ledger.get(tables.domains, 'weeds.universal')).toBeUndefined();
  expect(ledger.get(tables.roles, 'gardener')).toBeUndefined();
  expect(ledger.get(tables.triggers, 'water')).toBeDefined();
});

test.each([
  [
    'would belong to the genesis key',
    {
      Rwa: { Register: { domain: 'wonderland.universal', quantity: '1', primary_reference: 'a' } },
    },
  ],
  [
    'account',
    { OpenAssetEscrow: { escrow_id: '11'.repeat(32), asset_definition: rose, amount: '1' } },
  ],
  ['sumeragi_npos_parameters', { Bond: { peer: topology[0].peer, quantity: '1' } }],
  ['program', { Upgrade: { executor: { bytecode: 'AAAA' } } }],
])('what genesis cannot do is refused at its place: %s', (cause, instruction) => {
  expect(() => sign(adding(log, instruction))).toThrow(
    failure('transactions[1].instructions[1]', cause),
  );
});
