// Random instructions of every kind. They name live objects, and come with someone who may send them.
import * as model from '@iroha-ts/model';
import * as base from '../chain.fixture.js';
import {
  leadingAccount,
  leadingRole,
  parseBalanceKey,
  parseMetadataKey,
  objectKey,
  parseHoldingKey,
  tables,
} from '../index.js';
import * as t from '../town.fixture.js';

const { alice, bob, carol, peer, json } = base;
const { amount, onEscrow, onLot } = t;

export const admin = base.account('admin');
const NEWCOMERS = [base.stranger, t.idle, t.empty, t.vault, t.multisigOf(4, 'other')];
const DOMAINS = [t.vacant, 'a.universal', 'b.bank'];

class NothingToPickError extends Error {}

/** `random(n)` gives a whole number below n. The result gives a sender and an instruction. */
export function movesOf(town, random) {
  const pick = (list) => {
    if (list.length === 0) throw new NothingToPickError();
    return list[random(list.length)];
  };
  const any = (table, test = () => true) => pick(town.values(table).filter(test));
  const idOf = (key) => town.ledger.get(tables.accounts, key)?.id ?? key;
  const someone = () => any(tables.accounts).id;
  const quantity = () => amount(pick(['1', '1', '1', '1', '2', '2', '0.5', '0.25', '0', '1000']));
  const inDomain = (make) =>
    (({ id, owned_by }) => [owned_by, make(id, owned_by)])(any(tables.domains));
  const ofDefinition = (make) =>
    (({ id, owned_by }) => [owned_by, make(id, owned_by)])(any(tables.definitions));
  const ofTrigger = (make) => (({ id, authority }) => [authority, make(id)])(any(tables.triggers));
  const ofName = (make) => (({ name, owned_by }) => [owned_by, make(name)])(any(tables.names));
  const issuerOf = (id) => town.ledger.get(tables.domains, id.split('$')[1]).owned_by;
  const held = () => {
    const { accountKey, definition, scope } = parseBalanceKey(pick(town.rows(tables.balances))[0]);
    return model.assetIdOf(definition, idOf(accountKey), scope);
  };
  const ofBalance = (make) => ((asset) => [asset.account, make(asset)])(held());
  const membership = () =>
    (([key, role]) => [idOf(leadingAccount(key)), role])(pick(town.rows(tables.memberships)));
  const ofLot = (side, kind, fields = () => ({ quantity: amount(1) }), test = () => true) => {
    const lot = any(tables.lots, (each) => each.quantity.mantissa > 0n && test(each));
    const by = side === 'owner' ? lot.owned_by : pick(lot.controls.controller_accounts);
    return [by, onLot(kind, { rwa: lot.id, ...fields(lot) })];
  };
  const moving = (lot) => ({ quantity: pick([amount(1), lot.quantity]), destination: someone() });
  const ofEscrow = (side, kind, statuses, fields = () => ({})) => {
    const escrow = any(tables.escrows, ({ status }) => statuses.includes(status));
    return [
      escrow[side] ?? (side === 'judge' ? admin : someone()),
      onEscrow(kind, escrow.id, fields(escrow)),
    ];
  };
  const ofManifest = (kind, fields) => {
    const { uaid, dataspace } = any(tables.manifests).manifest;
    return [admin, { kind, value: { uaid, dataspace, ...fields } }];
  };
  const soon = () => town.ledger.context.height + 5;
  const newAccount = (home) =>
    model.registerAccount(pick(NEWCOMERS), {
      home,
      uaid: pick([null, t.UAID, t.hashOf(6)]),
      label: home?.endsWith('.universal')
        ? { label: pick(['x', 'y']), domain: home.split('.')[0], dataspace: 0n }
        : null,
    });

  /** An object's id, with the account in charge of it. */
  const OBJECTS = {
    Domain: () => inDomain((id) => id),
    Account: () => ((id) => [id, id])(someone()),
    AssetDefinition: () => ofDefinition((id) => id),
    Asset: () => ofBalance((id) => id),
    Nft: () => (({ id }) => [issuerOf(id), id])(any(tables.nfts)),
    Trigger: () => ofTrigger((id) => id),
    Rwa: () => (({ id, owned_by }) => [owned_by, id])(any(tables.lots)),
  };
  const KINDS = {
    domain: 'Domain',
    account: 'Account',
    authority: 'Account',
    asset_definition: 'AssetDefinition',
    asset: 'Asset',
    nft: 'Nft',
    trigger: 'Trigger',
  };
  const MONEY_TOKENS = Object.keys(model.TOKEN_SUBJECTS).filter((kind) =>
    /^Can(Mint|Burn|Transfer)/.test(kind),
  );
  const right = () => {
    const kind = pick(pick([MONEY_TOKENS, Object.keys(model.TOKEN_SUBJECTS)]));
    const subject = model.TOKEN_SUBJECTS[kind];
    if (!(subject in KINDS)) return [admin, subject ? { kind, value: t.BANK } : { kind }];
    const [by, value] = OBJECTS[KINDS[subject]]();
    return [by, { kind, value }];
  };
  const grantorOf = ({ kind, value }) => {
    const get = (table) => town.ledger.get(table, value);
    const find = {
      domain: () => get(tables.domains).owned_by,
      asset_definition: () => get(tables.definitions).owned_by,
      asset: () => value.account,
      nft: () => issuerOf(value),
      trigger: () => get(tables.triggers).authority,
    }[model.TOKEN_SUBJECTS[kind]];
    return find ? find() : typeof value === 'string' ? value : alice;
  };
  /** A holder of a token moves what is not its own. */
  const delegated = () => {
    const [key, { kind, value }] = pick(
      [...town.rows(tables.permissions), ...town.rows(tables.rolePermissions)].filter(([, token]) =>
        /^Can(Mint|Burn|Transfer)Asset/.test(token.kind),
      ),
    );
    const by = key.includes('#')
      ? idOf(
          leadingAccount(
            pick(town.rows(tables.memberships).filter(([, role]) => role === leadingRole(key)))[0],
          ),
        )
      : idOf(leadingAccount(key));
    const asset = typeof value === 'object' ? value : base.asset(someone(), value);
    const make = kind.includes('Mint')
      ? model.mintAsset
      : kind.includes('Burn')
        ? model.burnAsset
        : model.transferAsset;
    return [by, make(asset, amount(1), by)];
  };
  const transfer = () => ofBalance((asset) => model.transferAsset(asset, quantity(), someone()));
  const opening = () =>
    ofBalance(({ definition }) => t.openEscrow(t.hashOf(100 + random(1e6)), definition, 2));
  const accepting = () => ofEscrow('buyer', 'AcceptAssetEscrow', ['Open']);
  const registering = () =>
    inDomain((id) => t.registerLot(id, t.controlledBy([someone()], [any(tables.roles)])));
  const triggering = () => {
    const [by, instruction] = pick([transfer, transfer, next])();
    const start_ms = town.nextTimeMs + 100;
    const schedule = {
      kind: 'Time',
      value: { kind: 'Schedule', value: { start_ms, period_ms: 300 } },
    };
    const authority = random(4) === 0 ? someone() : by;
    return [
      authority,
      t.trigger(
        `t${random(6)}`,
        authority,
        [instruction],
        pick([t.BY_CALL, t.BY_CALL, t.ANY_DATA, schedule]),
      ),
    ];
  };

  const moves = [
    ...[
      transfer,
      transfer,
      delegated,
      delegated,
      opening,
      opening,
      opening,
      accepting,
      accepting,
      accepting,
    ],
    ...[registering, triggering, triggering],
    () => [alice, base.registerPeer(1)],
    () => [alice, model.unregisterPeer(peer(1).key)],
    () => [
      alice,
      pick([
        t.fees(someone()),
        t.fees(null),
        base.set('Executor', 'Fuel', 5),
        base.set('Block', 'MaxTransactions', 0),
      ]),
    ],
    () => [alice, model.registerDomain(pick(DOMAINS))],
    () => [someone(), newAccount(null)],
    () => inDomain((id) => newAccount(id)),
    () => [
      alice,
      model.registerAccount(base.account(`settler ${random(1000)}`), { home: base.wonderland }),
    ],
    () =>
      inDomain((id) =>
        model.registerAssetDefinition(`d${random(3)}#${id}`, {
          mintable: model.parseMintable(pick(['Infinitely', 'Limited(2)'])),
        }),
      ),
    () => inDomain((id) => model.registerNft(`n${random(3)}$${id}`)),
    () =>
      (([by, token]) => [admin, model.registerRole(`r${random(4)}`, by, [t.permission(token)])])(
        right(),
      ),
    // Several times, since most accounts hold something by then.
    ...Array(3).fill(() => ((id) => [id, model.unregister('Account', id)])(pick(NEWCOMERS))),
    () => [admin, model.unregister('Role', any(tables.roles))],
    ...['Domain', 'Account', 'AssetDefinition', 'Nft', 'Trigger'].map((kind) => () => {
      const [by, id] = OBJECTS[kind]();
      return [by, model.unregister(kind, id)];
    }),
    () =>
      ofDefinition((id) =>
        model.mintAsset(
          id === t.chip ? t.inBank(someone()) : base.asset(someone(), id),
          amount(30),
        ),
      ),
    () => ofBalance((asset) => model.burnAsset(asset, quantity())),
    () => inDomain((id, owner) => model.transferDomain(owner, id, someone())),
    () => ofDefinition((id, owner) => model.transferAssetDefinition(owner, id, someone())),
    () =>
      (({ id, owned_by }) => [owned_by, model.transferNft(owned_by, id, someone())])(
        any(tables.nfts),
      ),
    ...[0, 1].map(
      () => () => (([by, token]) => [by, model.grantPermission(token, someone(), json)])(right()),
    ),
    () => {
      const [key, token] = pick(
        town
          .rows(tables.permissions)
          .filter(([, each]) => typeof each.value !== 'bigint' && 'value' in each),
      );
      return [grantorOf(token), model.revokePermission(token, idOf(leadingAccount(key)), json)];
    },
    () => (([by, role]) => [by, model.grantRole(role, someone())])(membership()),
    () => (([by, role]) => [by, model.revokeRole(role, by)])(membership()),
    () => {
      const [by, role] = membership();
      const token = { kind: pick(['CanTransferAsset', 'CanBurnAsset']), value: base.asset(by) };
      return [by, model.grantRolePermission(t.permission(token), role)];
    },
    () =>
      (([key, token]) => [
        grantorOf(token),
        model.revokeRolePermission(t.permission(token), leadingRole(key)),
      ])(pick(town.rows(tables.rolePermissions))),
    ...Object.keys(OBJECTS).flatMap((kind) => [
      () =>
        (([by, value]) => [by, model.setKeyValue({ kind, value }, pick(['k', 'a/b']), '[1]')])(
          OBJECTS[kind](),
        ),
      () => {
        const places = town.rows(tables.metadata).map(([key]) => parseMetadataKey(key));
        for (let tries = 0; ; tries++) {
          const [by, value] = OBJECTS[kind]();
          const place = places.find((each) => each.objectKey === objectKey({ kind, value }));
          if (place || tries > 9)
            return [by, model.removeKeyValue({ kind, value }, place?.name ?? 'k')];
        }
      },
    ]),
    () => ofTrigger((id) => model.mintRepetitions(id, 2)),
    () => ofTrigger((id) => model.burnRepetitions(id, 1)),
    () => ofTrigger((id) => model.executeTrigger(id)),
    () => ofLot('owner', 'Transfer', (lot) => ({ source: lot.owned_by, ...moving(lot) })),
    () =>
      ofLot('owner', 'Merge', ({ id }) => ({
        ...t.LOT_TEXTS,
        parents: [{ rwa: id, quantity: amount(1) }],
      })),
    () => ofLot('owner', 'Redeem', (lot) => ({ quantity: pick([amount(1), lot.quantity]) })),
    ...['Freeze', 'Unfreeze', 'Hold'].map((kind) => () => ofLot('controller', kind)),
    () => ofLot('controller', 'Release', undefined, (lot) => lot.held_quantity.mantissa > 0n),
    () => ofLot('controller', 'ForceTransfer', moving),
    () => ofLot('controller', 'SetControls', () => ({ controls: t.controlledBy([someone()]) })),
    () => ofEscrow('buyer', 'MarkEscrowPaymentSent', ['Accepted']),
    () => ofEscrow('seller', 'ReleaseAssetEscrow', ['PaymentSent']),
    () => ofEscrow('seller', 'CancelAssetEscrow', ['Open', 'Accepted']),
    () => ofEscrow('buyer', 'OpenEscrowDispute', ['Accepted'], () => ({ evidence_hashes: [] })),
    () =>
      ofEscrow('judge', 'ResolveEscrowDispute', ['Disputed'], () => ({
        buyer_amount: amount('0.5'),
        seller_amount: amount('1.5'),
        evidence_hashes: [],
      })),
    () => [admin, t.publishManifest(pick([t.UAID, t.hashOf(6)]), pick([0n, t.BANK]))],
    () => ofManifest('RevokeSpaceDirectoryManifest', { revoked_epoch: soon(), reason: null }),
    () => ofManifest('ExpireSpaceDirectoryManifest', { expired_epoch: soon() }),
    () =>
      ((id) => [
        id,
        t.nameSignatories(
          id,
          [bob, carol].filter((other) => other !== id),
          1 + random(2),
        ),
      ])(someone()),
    () => {
      const [key, { signatories }] = pick(town.rows(tables.multisigSpecs));
      const instruction = pick([base.pay(idOf(key), '1', someone()), transfer()[1]]);
      return [pick(signatories).account, t.propose(idOf(key), [instruction])];
    },
    () => {
      const { account, instructions_hash } = any(tables.proposals);
      return [pick([bob, carol, t.keeper]), t.multisig('Approve', { account, instructions_hash })];
    },
    () => [someone(), t.onName('Register', `n${random(20)}.sora`, { manifest_digest: null })],
    () => ofName((name) => t.onName('Register', `www.${name}`, { manifest_digest: null })),
    () => ofName((name) => t.onName('Bind', name, { manifest_digest: null })),
    () => ofName((name) => t.onName('Transfer', name, { destination: someone() })),
    () => ofName((name) => t.onName('Release', name)),
    () => [someone(), model.bond(peer(0).key, amount(3))],
    () => [
      idOf(parseHoldingKey(pick(town.rows(tables.holdings))[0]).accountKey),
      model.unbond(peer(0).key, amount(3)),
    ],
    () => [admin, t.SET_DA_POLICY],
    () => [admin, t.setDaQuota(someone(), pick([5, null]))],
    () => [someone(), base.log()],
  ];

  // Dealt like cards, so that every kind comes up as often as any other.
  let deck = [];
  function next() {
    for (;;) {
      if (deck.length === 0) deck = [...moves];
      try {
        const [by, instruction] = deck.splice(random(deck.length), 1)[0]();
        // An escrow's custody has a balance, but no key.
        const canSign =
          NEWCOMERS.includes(by) || town.values(tables.accounts).some(({ id }) => id === by);
        return [canSign ? by : someone(), instruction];
      } catch (error) {
        if (!(error instanceof NothingToPickError)) throw error;
      }
    }
  }
  return { next, someone };
}
