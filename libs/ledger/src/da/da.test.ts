import * as model from '@iroha-ts/model';
import { alice, bob, carol, grant, log, TestChain } from '../chain.fixture.js';
import { daCursorKey, tables } from '../index.js';
import { anchorPlane } from '../planes/planes.fixture.js';
import { commitment, da, ticketOf } from './da.fixture.js';

const KZG = 'ab'.repeat(48);
const lanes = (...schemes) =>
  model.setParameter(
    model.catalogParameter({
      dataspaces: [],
      lanes: schemes.map((proof_scheme, at) => ({
        ...model.DEFAULT_CATALOG.lanes[0],
        ...{ id: at + 1, alias: `lane${at + 1}`, proof_scheme },
      })),
    }),
  );

let chain, service;
beforeEach(() => {
  chain = TestChain.start([grant(alice, 'CanManageDa'), lanes('kzg_bls12_381')]);
  service = anchorPlane(chain, 'da');
});

const record = (...args) => chain.outcome(service, commitment(...args));
const recordAll = (sent) =>
  chain.commit(chain.block(sent.map((instruction) => chain.transaction(service, [instruction]))));
const blobOf = (instruction) => chain.ledger.get(tables.daBlobs, ticketOf(instruction));
const setPolicy = (fields) => {
  const policy = { ...model.DEFAULT_DA_POLICY, ...fields };
  expect(chain.outcome(alice, da('SetPolicy', policy))).toBe('applied');
  return policy;
};

describe('bundles', () => {
  test('the block after a commitment carries it, sorted, and hashes it in its header', () => {
    const sent = [
      commitment('bob', { sequence: 9, alias: 'b' }),
      commitment('carol', { sequence: 2 }),
    ];
    recordAll(sent);
    expect(chain.tip.header.da).toBeNull();
    const { context } = chain.ledger;
    expect(context.next_due_ms).toBe(context.prev_time_ms + 1);
    expect(chain.restored().context).toEqual(context);

    const { header } = chain.commit();
    expect(header.da).toEqual(model.daHashes(chain.hasher, context.da));
    expect(context.da.pin_intents).toMatchObject([
      { sequence: 2, owner: carol, alias: null },
      { sequence: 9, owner: bob, alias: 'b' },
    ]);
    expect(blobOf(sent[0]).location).toEqual({ block_height: header.height, index_in_bundle: 1 });
    expect(chain.eventNames).toEqual(['Da.Bundled', 'Da.Bundled']);
    expect(chain.ledger.context).toMatchObject({ da: null, next_due_ms: null });
  });

  test('a block that leaves out, alters or invents a section is invalid', () => {
    record('bob', { sequence: 1 });
    const due = chain.ledger.context.da;
    const carrying = (value) => chain.block([], { sections: value ? [{ kind: 'Da', value }] : [] });
    const execute = (block) => () => chain.ledger.execute(block);
    const stolen = { ...due, pin_intents: [{ ...due.pin_intents[0], owner: carol }] };
    const twice = { ...due, commitments: [...due.commitments, ...due.commitments] };
    expect(execute(carrying(null))).toThrow(/must carry exactly the 1 DA/);
    expect(execute(carrying(stolen))).toThrow(/must carry exactly the 1 DA/);
    expect(execute(carrying(twice))).toThrow(/one pin intent for each/);
    const { header, body } = carrying(stolen);
    expect(execute({ header: { ...header, da: carrying(due).header.da }, body })).toThrow(
      /does not match the hashes/,
    );
    chain.commit();
    expect(execute(carrying(due))).toThrow(/must carry exactly the 0 DA/);
  });

  test('no transaction spoils a section: it waits in a queue, and its blobs stay as they are', () => {
    const sent = Array.from({ length: 130 }, (_, sequence) =>
      commitment('bob', { sequence, lane_id: 1, alias: 'same' }, { kzg: KZG }),
    );
    const transactions = [
      ...sent.map((instruction) => chain.transaction(service, [instruction])),
      chain.transaction(alice, [da('RetireBlob', { storage_ticket: ticketOf(sent[0]) })]),
      chain.transaction(alice, [lanes('merkle_sha256')]),
      chain.transaction(bob, [model.unregister('Account', bob)]),
    ];
    const { report } = chain.commit(chain.block(transactions));
    const codes = report.transactions.flatMap(({ rejection }) => rejection?.code ?? []);
    expect(codes).toEqual(['invalid_state', 'invalid_parameter', 'in_use']);
    expect(chain.ledger.context.da.commitments).toHaveLength(128);
    expect(chain.outcome(alice, log())).toBe('applied');
    expect(chain.ledger.context.da.pin_intents.map(({ alias }) => alias)).toEqual([null, 'same']);
    chain.commit();
    expect(chain.ledger.context.da).toBeNull();
  });
});

describe('replay', () => {
  test('a sequence is used once, and a stale one is refused, also after its blob is gone', () => {
    const first = commitment('bob', { sequence: 5 });
    expect(chain.outcome(service, first)).toBe('applied');
    expect(chain.outcome(service, first)).toBe('already_exists');
    expect(record('carol', { sequence: 5 })).toBe('already_exists');
    expect(record('bob', { sequence: 4 })).toBe('invalid_state');
    expect(record('bob', { sequence: 4, epoch: 1 })).toBe('applied');
    chain.run(alice, da('RetireBlob', { storage_ticket: ticketOf(first) }));
    chain.ledger = chain.restored();
    expect(chain.run(service, first).message).toMatch(/sequence 5 is stale/);
  });

  test('one blob is not recorded at two sequences', () => {
    expect(record('bob', { sequence: 1, text: 'x' })).toBe('applied');
    const { message } = chain.run(service, commitment('bob', { sequence: 2, text: 'x' }));
    expect(message).toMatch(/already recorded, at lane\/epoch\/sequence 0\/0\/1/);
  });

  test('a submitter that takes the last sequence stops only itself', () => {
    expect(record('bob', { sequence: Number.MAX_SAFE_INTEGER })).toBe('applied');
    expect(record('carol', { sequence: 3 })).toBe('applied');
    expect(chain.ledger.get(tables.daCursors, daCursorKey({ lane_id: 0, epoch: 0 }))).toBe(3);
  });

  test("an alias moves to its owner's next blob, and to nobody else's", () => {
    const [old, next] = [1, 2].map((sequence) => commitment('bob', { sequence, alias: 'a' }));
    chain.run(service, old);
    expect(record('carol', { sequence: 7, alias: 'a' })).toBe('already_exists');
    chain.run(service, next);
    expect([blobOf(old).alias, blobOf(next).alias]).toEqual([null, 'a']);
  });
});

test.each([
  [/lane 2 is not in the catalog/, { lane_id: 2 }, {}],
  [/no power of two/, { chunk_size: 96 }, {}],
  [/chunk_size is 1;/, { chunk_size: 1 }, {}],
  [/chunk_size is 4194304;/, { chunk_size: 2 ** 22 }, {}],
  [/parity_shards is 1;/, { erasure_profile: { parity_shards: 1 } }, {}],
  [/data_shards is 0;/, { erasure_profile: { data_shards: 0 } }, {}],
  [/raise chunk_size/, { chunk_size: 2, text: 'x'.repeat(9000) }, {}],
  [/the retention is/, { retention_policy: { hot_retention_secs: 2 ** 50 } }, {}],
  [/the alias "A b" must/, { alias: 'A b' }, {}],
  [/submitter did not sign/, {}, { statement: { sequence: 2 } }],
  [/submitter did not sign/, { chain: 'other' }, {}],
  [/service did not sign/, {}, { operator: 'da of 1' }],
  [/receipt's blob_hash/, {}, { receipt: { blob_hash: '11'.repeat(32) } }],
  [/is zero/, {}, { receipt: { manifest_hash: model.DA_ZERO_DIGEST } }],
  [/PDP commitment is for another/, {}, { receipt: { chunk_root: '11'.repeat(32) } }],
  [/takes no KZG/, {}, { kzg: KZG }],
  [/needs a KZG/, { lane_id: 1 }, {}],
  [/needs a KZG/, { lane_id: 1 }, { kzg: '00'.repeat(48) }],
])('a commitment is rejected: %s', (reason, options, changes) => {
  const rejection = chain.run(service, commitment('bob', { sequence: 1, ...options }, changes));
  expect(rejection.message).toMatch(reason);
  expect(chain.ledger.context.da).toBeNull();
});

test('a transaction records one blob, so its signature checks are bounded', () => {
  const sent = [1, 2].map((sequence) => commitment('bob', { sequence }));
  expect(chain.run(service, ...sent)).toMatchObject({ code: 'limit_exceeded', instruction: 1 });
  expect(chain.ledger.context.da).toBeNull();
});

test('a record keeps no view of the block that it came in', () => {
  const sent = commitment('bob', { sequence: 1 });
  chain.run(service, sent);
  const { pdp_commitment, operator_signature } = blobOf(sent).receipt;
  for (const bytes of [pdp_commitment, operator_signature]) {
    expect(bytes.buffer.byteLength).toBe(bytes.length);
  }
});

test('only the plane records, only for an account, and only a manager sets the rules', () => {
  expect(chain.outcome(alice, commitment('alice', { sequence: 1 }))).toBe('not_permitted');
  expect(record('stranger', { sequence: 1 })).toBe('not_found');
  expect(chain.outcome(bob, da('SetPolicy', model.DEFAULT_DA_POLICY))).toBe('not_permitted');
  expect(chain.outcome(bob, da('SetQuota', { account: bob, quota_bytes: 1 }))).toBe(
    'not_permitted',
  );
  expect(chain.outcome(service, da('SetPolicy', model.DEFAULT_DA_POLICY))).not.toBe('applied');
});

test('a quota and the shared pool bound what is stored, and expiry gives the room back', () => {
  const one = model.daChargedBytes(
    model.DEFAULT_DA_POLICY,
    commitment('bob', { sequence: 1 }).value.value.statement,
  );
  const baseline = {
    ...model.DEFAULT_DA_POLICY.baseline,
    hot_retention_secs: 0,
    cold_retention_secs: 60,
  };
  const policy = setPolicy({ default_quota_bytes: one, shared_pool_bytes: 2 * one, baseline });
  const send = (name, sequence) => chain.run(service, commitment(name, { sequence }, { policy }));
  expect(chain.run(service, commitment('bob', { sequence: 1 })).message).toMatch(
    /policy now gives/,
  );
  expect([send('bob', 1), send('carol', 2)]).toEqual([null, null]);
  expect(send('bob', 3).message).toMatch(/in the submitter's quota are used/);
  expect(send('alice', 3).message).toMatch(/in the shared pool are used/);
  chain.run(alice, da('SetQuota', { account: alice, quota_bytes: one }));
  expect(send('alice', 3)).toBeNull();

  const retire = da('RetireBlob', { storage_ticket: ticketOf(commitment('bob', { sequence: 1 })) });
  expect(chain.outcome(bob, retire)).toBe('not_permitted');
  expect(chain.outcome(service, retire)).toBe('not_permitted');
  chain.commit(chain.block([], { creation_time_ms: chain.nextTimeMs + 60_000 }));
  expect(chain.outcome(service, retire)).toBe('applied');
  expect(chain.eventNames).toEqual(['Da.Retired']);
  expect(send('bob', 4)).toBeNull();
});

describe('proofs', () => {
  const { daProofFailure, proveDaCommitment, proveDaPinIntent } = model;
  let section, carrier, at;
  const bundle = (count) => {
    const sent = Array.from({ length: count }, (_, sequence) => commitment('bob', { sequence }));
    recordAll(sent);
    section = chain.ledger.context.da;
    carrier = { header: chain.commit().header, section };
    at = (index_in_bundle) => ({ block_height: carrier.header.height, index_in_bundle });
  };

  test.each([1, 2, 5, 8])('hold for each entry of a bundle of %i', (count) => {
    bundle(count);
    for (const prove of [proveDaCommitment, proveDaPinIntent]) {
      const proofs = section.commitments.map((_, index) => prove(chain.hasher, section, at(index)));
      const failures = proofs.flatMap((it) => daProofFailure(chain.hasher, it, carrier) ?? []);
      expect(failures).toEqual([]);
      expect(proofs.at(-1).path).toHaveLength({ 1: 0, 2: 1, 5: 1, 8: 3 }[count]);
    }
  });

  test('each of the six checks refuses what it is there for', () => {
    bundle(3);
    const { hasher } = chain;
    const proof = proveDaCommitment(hasher, section, at(1));
    const check = (fields, block = carrier) =>
      daProofFailure(hasher, { ...proof, ...fields }, block)?.check;
    const leaf = hasher.hash(model.DaCommitmentFrame.encode(proof.commitment));
    const proof_policies = [{ ...section.proof_policies[0], proof_scheme: 'kzg_bls12_381' }];
    const unsound = { ...section, proof_policies };
    const itsHeader = { ...carrier.header, da: model.daHashes(hasher, unsound) };
    expect(check({ bundle_hash: leaf })).toBe('bundle_hash');
    expect(check({}, { ...carrier, section: unsound })).toBe('bundle_hash');
    expect(check({ location: { ...at(1), block_height: 1 } })).toBe('block_height');
    expect(check({ location: at(3) })).toBe('bundle_entry');
    expect(check({ bundle_len: 4 })).toBe('bundle_entry');
    expect(check({ commitment: section.commitments[0] })).toBe('bundle_entry');
    expect(check({}, { header: itsHeader, section: unsound })).toBe('lane_policy');
    expect(check({ path: proof.path.toReversed() })).toBe('path');
    expect(check({ path: [], root: leaf })).toBe('bundle_root');
  });
});
