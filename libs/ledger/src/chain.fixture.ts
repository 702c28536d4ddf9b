import { encodeUtf8 } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { balanceKey, Ledger, tables } from './index.js';
import { weightOf } from './state/meter.js';

export const seeded = { seed: 20_260_405 };
export const json = { chainDiscriminant: 753 };
export const GENESIS_TIME_MS = 1_700_000_000_000;

function remembering(compute) {
  const known = new Map();
  return (...args) => {
    const key = args.map(String).join();
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key);
  };
}

/** The native suite, except that each slow proof of possession is checked only once. */
export const crypto = {
  ...nativeCrypto,
  bls: { ...nativeCrypto.bls, verifyPossession: remembering(nativeCrypto.bls.verifyPossession) },
};

const TABLES = new Map(Object.values(tables).map((table) => [table.id, table]));
const signers = new Map();

export const signerOfKey = (key) => signers.get(key);

/** Lets a chain sign with it. Gives its key. */
export function keepSigner(signer) {
  signers.set(signer.publicKey, signer);
  return signer.publicKey;
}

export function account(name, algorithm = 'ed25519') {
  const signer = crypto.signer(privateKeyFromSeed(algorithm, encodeUtf8(name)));
  return model.accountIdOf(keepSigner(signer));
}

export const peer = remembering((index) => {
  const secret = privateKeyFromSeed('bls_normal', encodeUtf8(`peer ${index}`));
  const signer = crypto.signer(secret);
  signers.set(signer.publicKey, signer);
  return { key: signer.publicKey, pop: crypto.bls.provePossession(secret), signer };
});

export const registerPeer = (index, fields = {}) => {
  const { kind, value } = model.registerPeer(peer(index).key, peer(index).pop);
  return { kind, value: { ...value, value: { ...value.value, ...fields } } };
};

export const [genesis, alice, bob, carol, stranger] = [
  'genesis',
  'alice',
  'bob',
  'carol',
  'stranger',
].map((name) => account(name));

export const wonderland = model.parseDomainId('wonderland.universal');
export const rose = model.deriveAssetDefinitionId('rose#wonderland.universal');

export const address = (id) => model.formatAccountId(id, json.chainDiscriminant);
export const asset = (holder, definition = rose) => model.assetIdOf(definition, holder);
export const mint = (holder, amount, definition = rose) =>
  model.mintAsset(asset(holder, definition), model.parseNumeric(amount));
export const burn = (holder, amount, definition = rose) =>
  model.burnAsset(asset(holder, definition), model.parseNumeric(amount));
export const pay = (from, amount, to, definition = rose) =>
  model.transferAsset(asset(from, definition), model.parseNumeric(amount), to);
const tokenOf = (kind, value) => (value === undefined ? { kind } : { kind, value });
export const grant = (to, kind, value) => model.grantPermission(tokenOf(kind, value), to, json);
export const revoke = (from, kind, value) =>
  model.revokePermission(tokenOf(kind, value), from, json);
export const set = (group, kind, value) =>
  model.setParameter({ kind: group, value: { kind, value } });
export const log = (msg = 'hello') => ({ kind: 'Log', value: { level: 'INFO', msg } });

/** Alice owns wonderland and the rose, holds 100, and runs the chain. Bob holds 10. */
export const standardGenesis = () => [
  model.registerDomain(wonderland),
  ...[alice, bob, carol].map((id) => model.registerAccount(id, { home: wonderland })),
  model.registerAssetDefinition('rose#wonderland.universal'),
  mint(alice, '100'),
  mint(bob, '10'),
  model.transferAssetDefinition(genesis, rose, alice),
  model.transferDomain(genesis, wonderland, alice),
  ...['CanManagePeers', 'CanRegisterDomain', 'CanSetParameters'].map((kind) => grant(alice, kind)),
  registerPeer(0),
];

/** A ledger, the entries that a store would hold for it, and ways to build its next block. */
export class TestChain {
  ledger = Ledger.empty(crypto);
  entries = new Map();
  tip;
  nonce = 0;

  constructor(constants = {}) {
    this.constants = {
      chain: 'test',
      chain_discriminant: json.chainDiscriminant,
      default_hash: 'blake2b-256',
      allowed_signing: ['ed25519'],
      allowed_curve_ids: model.curveIdsOf(constants.allowed_signing ?? ['ed25519']),
      sm2_distid_default: '1234567812345678',
      max_transaction_lifetime_ms: 3_600_000,
      access: 'Public',
      genesis_public_key: genesis,
      ...constants,
    };
  }

  /** Starts from the standard genesis, followed by `extra`. */
  static start(extra = [], constants = {}) {
    const chain = new TestChain(constants);
    chain.commit(chain.block([chain.transaction(genesis, [...standardGenesis(), ...extra])]));
    return chain;
  }

  get nextTimeMs() {
    return this.tip ? this.tip.header.creation_time_ms + 100 : GENESIS_TIME_MS;
  }

  transaction(authority, instructions, fields = {}) {
    const payload = model.buildPayload({
      chain: this.constants.chain,
      authority,
      instructions,
      creationTimeMs: this.nextTimeMs,
      nonce: this.nonce++,
    });
    return model.signTransaction({ ...payload, ...fields }, signers.get(authority), crypto);
  }

  /** A sound next block, but for whatever `fields` sets. */
  block(transactions = [], { sections = undefined, evidence = [], view = 0, ...fields } = {}) {
    const { context } = this.ledger;
    const leader = context?.validators[context.leaders[view % context.leaders.length]];
    const position = {
      height: context?.height ?? 1,
      prev_block_hash: context?.prev_block_hash ?? null,
      prev_result_hash: context?.prev_result_hash ?? null,
      creation_time_ms: this.nextTimeMs,
      view,
      proposer: leader?.key ?? this.constants.genesis_public_key,
      ...fields,
    };
    sections ??= context
      ? this.sections(leader.key, evidence)
      : [{ kind: 'Genesis', value: this.constants }];
    const hashes = transactions.map(({ hash }) => hash);
    const { header } = model.buildManifest(this.hasher, position, hashes, sections);
    const envelopes = transactions.map(({ envelope }) => envelope);
    return { header, body: { transactions: envelopes, sections } };
  }

  sections(proposer, evidence) {
    const { wants_seed_reveal, genesis_hash, height, da } = this.ledger.context;
    const reveal = () => signers.get(proposer).sign(model.seedRevealMessage(genesis_hash, height));
    return [
      ...(wants_seed_reveal ? [{ kind: 'SeedReveal', value: reveal() }] : []),
      ...(evidence.length > 0 ? [{ kind: 'Evidence', value: evidence }] : []),
      ...(da ? [{ kind: 'Da', value: da }] : []),
    ];
  }

  get hasher() {
    return crypto.hashFunction(this.constants.default_hash);
  }

  commit(block = this.block()) {
    const execution = this.ledger.execute(block);
    this.ledger.commit(execution);
    // What a peer would store must encode.
    model.BlockEventsFrame.encode(execution.events);
    model.BlockReportFrame.encode(execution.report);
    model.ChainContextFrame.encode(execution.nextContext);
    for (const change of execution.changes) {
      if (change.value === null) this.entries.delete(`${change.table} ${change.key}`);
      else this.store(change);
    }
    return (this.tip = execution);
  }

  /** Weight decides outcomes and fees, so a restart must not change that of any entry. */
  store(entry) {
    const table = TABLES.get(entry.table);
    const [kept, loaded] = [this.ledger.get(table, entry.key), table.decode(entry.value)];
    if (weightOf(kept) !== weightOf(loaded)) expect(kept).toStrictEqual(loaded);
    this.entries.set(`${entry.table} ${entry.key}`, entry);
  }

  /** Commits a block of one transaction. Returns its rejection, or null if it was applied. */
  run(authority, ...instructions) {
    const { report } = this.commit(this.block([this.transaction(authority, instructions)]));
    return report.transactions[0].rejection;
  }

  /** Like `run`, but gives only `applied` or the rejection's code. */
  outcome(authority, ...instructions) {
    return this.run(authority, ...instructions)?.code ?? 'applied';
  }

  /** The last block's events, by name. */
  get eventNames() {
    return this.tip.events.events.map(({ event }) => `${event.kind}.${event.value.kind}`);
  }

  balance(holder, definition = rose) {
    const value = this.ledger.get(tables.balances, balanceKey(asset(holder, definition)));
    return value && model.formatNumeric(value);
  }

  supply(definition = rose) {
    return model.formatNumeric(this.ledger.get(tables.definitions, definition).total_quantity);
  }

  restored(entries = [...this.entries.values()]) {
    const loader = Ledger.restore(crypto);
    for (const entry of entries) loader.add([entry]);
    return loader.finish(this.tip);
  }
}
