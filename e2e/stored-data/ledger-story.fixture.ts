// Every instruction of the ledger proper, in every dialect and kind of executable.
import { decodeTransaction } from '@iroha-ts/dialects';
import { tables } from '@iroha-ts/ledger';
import * as f from '@iroha-ts/ledger/fixtures';
import * as model from '@iroha-ts/model';
import { register, signScale } from '@iroha-ts/testing/services';
import * as programs from '../../libs/ledger/src/programs/programs.fixture.js';
import { ALGORITHMS } from './coverage.fixture.js';
import { alice, bob } from './recorder.fixture.js';

const { amount, carol, coin, garden, hat, keeper, onEscrow, onLot, rose } = f;

export const dora = f.account('dora');
export const withGas = { metadata: model.withGasLimit(200_000) };

const OBJECTS = Object.entries({
  Domain: garden,
  Account: alice,
  AssetDefinition: coin,
  Asset: f.asset(alice, coin),
  Nft: hat,
  Trigger: 'tea',
}).map(([kind, value]) => ({ kind, value }));

const tag = (object) => [
  model.setKeyValue(object, 'kept', model.jsonOf({ text: 'ローズ <b>', list: [1, null] })),
  model.setKeyValue(object, 'gone', '1'),
  model.removeKeyValue(object, 'gone'),
];

function objects(chain) {
  const catalog = { dataspaces: [{ id: f.BANK, alias: 'bank', description: null }], lanes: [] };
  const label = { label: 'dora', domain: 'garden', dataspace: 0n };
  chain.must(
    alice,
    model.setParameter(model.catalogParameter(catalog)),
    f.set('Sumeragi', 'MaxClockDriftMs', 2000),
    f.set('Block', 'MaxTransactions', 512),
    f.set('Transaction', 'MaxInstructions', 2048),
    f.set('SmartContract', 'Fuel', 2_000_000),
    f.set('Executor', 'ExecutionDepth', 8),
    model.registerDomain(garden),
    ...[carol, keeper, f.idle, f.vault].map((id) => model.registerAccount(id)),
    model.registerAccount(dora, { home: garden, label, uaid: f.UAID }),
    model.registerAssetDefinition(`coin#${garden}`, { spec: { scale: 1 } }),
    model.registerAssetDefinition(`chip#${garden}`, {
      balance_scope_policy: 'DataspaceRestricted',
    }),
    ...[alice, bob, dora].flatMap((id) => [f.mint(id, '1000'), f.mint(id, '100', coin)]),
    model.mintAsset(f.inBank(bob), amount(50)),
    f.burn(alice, '0.5', coin),
    f.pay(alice, '0.000000000000000000000001', carol),
    model.registerNft(hat),
    f.trigger('tea', alice),
    model.mintRepetitions('tea', 3),
    model.burnRepetitions('tea', 1),
    model.executeTrigger('tea'),
    ...OBJECTS.flatMap(tag),
    model.transferNft(alice, hat, bob),
    f.log(),
  );
  expect(chain.outcome(carol, f.pay(carol, '1', bob))).toBe('insufficient_funds');
}

function removals(chain) {
  const spare = model.deriveAssetDefinitionId(`spare#${f.vacant}`);
  chain.steps(
    [
      alice,
      model.registerDomain(f.vacant),
      model.registerAccount(f.empty),
      model.registerAssetDefinition(`spare#${f.vacant}`),
      model.registerNft(`cap$${f.vacant}`),
      model.registerRole('extras', alice),
      f.trigger('extra', alice),
      model.unregister('Nft', `cap$${f.vacant}`),
      model.unregister('Role', 'extras'),
      model.unregister('Trigger', 'extra'),
      model.transferAssetDefinition(alice, spare, carol),
      model.transferDomain(alice, f.vacant, carol),
    ],
    [carol, model.unregister('AssetDefinition', spare), model.unregister('Domain', f.vacant)],
    [f.empty, model.unregister('Account', f.empty)],
  );
}

function rights(chain) {
  const [minting, burning] = ['Mint', 'Burn'].map((verb) =>
    f.permission({ kind: `Can${verb}AssetWithDefinition`, value: coin }),
  );
  chain.steps(
    [
      alice,
      model.registerRole('crew', alice, [minting]),
      ...[bob, carol].map((id) => model.grantRole('crew', id)),
      model.revokeRole('crew', carol),
      model.grantRolePermission(burning, 'crew'),
      model.revokeRolePermission(minting, 'crew'),
      ...[bob, carol].map((id) => f.grant(id, 'CanRegisterNft', garden)),
      f.revoke(carol, 'CanRegisterNft', garden),
    ],
    [f.idle, f.nameSignatories(f.idle, [bob, keeper])],
    [bob, f.propose(f.idle, [f.log('approved')])],
  );
  const [{ instructions_hash }] = chain.values(tables.proposals);
  chain.steps(
    [keeper, f.multisig('Approve', { account: f.idle, instructions_hash })],
    [bob, f.propose(f.idle, f.PROPOSED)],
  );
}

function lots(chain) {
  chain.must(alice, f.registerLot(garden, f.controlledBy([alice], ['crew'])));
  const [{ id: rwa }] = chain.values(tables.lots);
  const quantity = amount(2);
  chain.must(
    alice,
    ...['Hold', 'Hold', 'Release', 'Redeem'].map((kind) => onLot(kind, { rwa, quantity })),
    ...['Freeze', 'Unfreeze'].map((kind) => onLot(kind, { rwa })),
    onLot('Transfer', { source: alice, rwa, quantity, destination: bob }),
    onLot('ForceTransfer', { rwa, quantity, destination: carol }),
    onLot('Merge', { ...f.LOT_TEXTS, parents: [{ rwa, quantity }] }),
    ...tag({ kind: 'Rwa', value: rwa }),
    onLot('SetControls', { rwa, controls: f.controlledBy([keeper]) }),
  );
}

function escrows(chain) {
  const [open, released, cancelled, resolved] = [1, 2, 3, 4].map(f.hashOf);
  const evidence = { evidence_hashes: [f.hashOf(9)] };
  const split = { buyer_amount: amount('0.5'), seller_amount: amount('1.5'), ...evidence };
  chain.steps(
    [bob, ...[open, released, cancelled, resolved].map((id) => f.openEscrow(id))],
    [
      carol,
      ...[released, resolved].map((id) => onEscrow('AcceptAssetEscrow', id)),
      onEscrow('MarkEscrowPaymentSent', released),
      onEscrow('OpenEscrowDispute', resolved, evidence),
    ],
    [bob, onEscrow('ReleaseAssetEscrow', released), onEscrow('CancelAssetEscrow', cancelled)],
    [alice, onEscrow('ResolveEscrowDispute', resolved, split)],
  );
}

function manifests(chain) {
  const [revoked, expired] = [6, 7].map((index) => ({ uaid: f.hashOf(index), dataspace: 0n }));
  const epoch = chain.ledger.context.height + 1;
  chain.steps(
    [
      alice,
      f.grant(alice, 'CanPublishSpaceDirectoryManifest', 0n),
      ...[f.UAID, revoked.uaid, expired.uaid].map((uaid) => f.publishManifest(uaid)),
      {
        kind: 'RevokeSpaceDirectoryManifest',
        value: { ...revoked, revoked_epoch: epoch, reason: 'withdrawn' },
      },
      { kind: 'ExpireSpaceDirectoryManifest', value: { ...expired, expired_epoch: epoch } },
    ],
    [dora, f.pay(dora, '3', bob)],
  );
}

function signers(chain) {
  const accounts = ALGORITHMS.map((algorithm) => f.account(algorithm, algorithm));
  chain.must(alice, ...accounts.map((id) => model.registerAccount(id)));
  const { payload } = chain.transaction(bob, [f.log('by several')]);
  const members = ['member 0', 'member 1'].map((name) => f.signerOfKey(f.account(name)));
  const scale = signScale([register('Domain', { id: 'looking_glass', logo: null, metadata: {} })], {
    creation_time_ms: chain.nextTimeMs,
  });
  chain.apply(
    ...accounts.map((id) => chain.transaction(id, [f.log()])),
    model.signMultisigTransaction({ ...payload, authority: f.vault }, members, f.crypto),
    decodeTransaction(scale.envelope, f.crypto, chain.constants),
  );
}

function contracts(chain) {
  const run = (authority, work) => chain.apply(chain.transaction(authority, work, withGas));
  const terms = { token: programs.textOf(coin), payment: programs.textOf(rose), price: '2' };
  const payload = model.jsonOf({ ...terms, limit: 4 });
  run(alice, [model.deployContract(programs.example('token_sale'), { payload })]);
  const [sale] = chain.values(tables.contracts);
  chain.must(alice, f.pay(alice, '50', sale.account, coin));
  run(bob, [programs.call(sale, 'buy', { amount: 3 }, programs.spending(rose, '6'))]);
  run(bob, programs.script('info("from a script");'));

  const counter = 'state int count; kotoage fn add() { count = count + 1; }';
  run(alice, [model.deployContract(programs.code(counter))]);
  const { address } = chain.values(tables.contracts).find((each) => each.address !== sale.address);
  const call = { contract_address: address, entrypoint: 'add', payload: null };
  run(bob, { kind: 'ContractCall', value: call });
  return sale.address;
}

/** Gives the address of a token sale that is still open. */
export function ledgerStory(chain) {
  const chapters = [objects, removals, rights, lots, escrows, manifests, signers];
  for (const chapter of chapters) chapter(chain);
  return contracts(chain);
}
