import * as model from '@iroha-ts/model';
import {
  account,
  alice,
  bob,
  carol,
  crypto,
  genesis,
  log,
  pay,
  peer,
  registerPeer,
  set,
  standardGenesis,
  stranger,
  TestChain,
} from '../chain.fixture.js';

const OTHER_HASH = '11'.repeat(32);
const withHeader = (block, fields) => ({ ...block, header: { ...block.header, ...fields } });
const withBody = (block, fields) => ({ ...block, body: { ...block.body, ...fields } });
const one = (chain, fields) => chain.transaction(bob, [log()], fields);
const invalid = (rule, text) =>
  expect.objectContaining({ code: 'invalid_block', rule, message: expect.stringContaining(text) });

describe('a block is invalid', () => {
  const noEvidence = { kind: 'Evidence', value: [] };
  const big = (chain) => chain.transaction(bob, [log('x'.repeat(model.MAX_BLOCK_BYTES / 2))]);
  /** Another signature on the same payload, and so another hash. */
  const twin = ({ payload }) => {
    const signature = new Uint8Array(64);
    const signed = { signature, payload, attachments: null, multisig_signatures: null };
    return model.decodeNativeTransaction(model.envelopeOf(signed), crypto);
  };

  it.each([
    ['link', 'height is 3', (chain) => chain.block([], { height: 3 })],
    ['link', 'height is 1', (chain) => chain.block([], { height: 1 })],
    ['link', 'prev_block_hash', (chain) => chain.block([], { prev_block_hash: OTHER_HASH })],
    ['link', 'prev_result_hash', (chain) => chain.block([], { prev_result_hash: null })],
    [
      'time',
      'is not after',
      (chain) => chain.block([], { creation_time_ms: chain.ledger.context.prev_time_ms }),
    ],
    ['proposer', 'lead view 0', (chain) => chain.block([], { proposer: peer(2).key })],
    ['proposer', 'lead view 1', (chain) => withHeader(chain.block(), { view: 1 })],
    ['contents', 'counts 1', (chain) => withHeader(chain.block(), { transaction_count: 1 })],
    [
      'contents',
      'do not match the root',
      (chain) => withBody(chain.block([one(chain)]), { transactions: [one(chain).envelope] }),
    ],
    ['contents', 'listed twice', (chain) => chain.block(Array(2).fill(one(chain)))],
    ['contents', 'match the hash', (chain) => withBody(chain.block(), { sections: [noEvidence] })],
    ['contents', 'repeated', (chain) => chain.block([], { sections: [noEvidence, noEvidence] })],
    [
      'contents',
      'Genesis section',
      (chain) => chain.block([], { sections: [{ kind: 'Genesis', value: chain.constants }] }),
    ],
    [
      'sections',
      'not reveal a seed',
      (chain) => chain.block([], { sections: [{ kind: 'SeedReveal', value: new Uint8Array(96) }] }),
    ],
    ['limits', 'max_transactions is 2', (chain) => chain.block([1, 2, 3].map(() => one(chain)))],
    ['limits', 'bytes of transactions', (chain) => chain.block([big(chain), big(chain)])],
    [
      'transaction',
      'does not decode',
      (chain) => chain.block([{ hash: OTHER_HASH, envelope: one(chain).envelope.subarray(0, 99) }]),
    ],
    [
      'transaction',
      'is for chain "other"',
      (chain) =>
        chain.block([
          chain.transaction(bob, [pay(bob, '1', carol)]),
          one(chain, { chain: 'other' }),
        ]),
    ],
    [
      'transaction',
      'max_clock_drift_ms',
      (chain) => chain.block([one(chain, { creation_time_ms: chain.nextTimeMs + 1001 })]),
    ],
    [
      'transaction',
      'expired',
      (chain) =>
        chain.block([one(chain, { creation_time_ms: chain.nextTimeMs - 6, time_to_live_ms: 5 })]),
    ],
    [
      'transaction',
      'expired',
      (chain) => {
        const creation_time_ms = chain.nextTimeMs - 3_600_001;
        return chain.block([one(chain, { creation_time_ms, time_to_live_ms: 9_000_000 })]);
      },
    ],
    [
      'transaction',
      'repeats an earlier payload',
      (chain) => {
        const original = one(chain);
        return chain.block([original, twin(original)]);
      },
    ],
  ])('by the %s rule: %s', (rule, text, build) => {
    const chain = TestChain.start([registerPeer(1), set('Block', 'MaxTransactions', 2)]);
    const { stateRoot, context } = chain.ledger;
    expect(() => chain.ledger.execute(build(chain))).toThrow(invalid(rule, text));
    expect(chain.ledger.context).toBe(context);
    expect(chain.commit().result.state_root).toBe(stateRoot);
    expect(chain.balance(bob)).toBe('10');
  });
});

describe('a block is valid', () => {
  it('at the very edge of every time rule, and from the leader of a late view', () => {
    const chain = TestChain.start([registerPeer(1)]);
    const time = chain.ledger.context.prev_time_ms + 1;
    const edge = [
      one(chain, { creation_time_ms: time + 1000 }),
      one(chain, { creation_time_ms: time - 5, time_to_live_ms: 5 }),
    ];
    const { report } = chain.commit(
      chain.block(edge, { creation_time_ms: time, view: 2 ** 40 + 1 }),
    );
    expect(report.transactions).toEqual(
      [time + 1000 + 3_600_000, time].map((expires_at_ms, index) => ({
        hash: edge[index].hash,
        gas_used: 0,
        payload_digest: edge[index].payloadDigest,
        expires_at_ms,
        rejection: null,
      })),
    );
  });

  it('with transactions that admission would refuse, which are rejected', () => {
    const chain = TestChain.start([set('Transaction', 'MaxTxBytes', 4096)]);
    const { report, changes } = chain.commit(
      chain.block([
        chain.transaction(bob, [log('x'.repeat(4096))]),
        chain.transaction(genesis, [pay(bob, '1', carol)]),
        chain.transaction(account('bls', 'bls_normal'), [log()]),
        one(chain, { executable: { kind: 'Ivm', value: Uint8Array.of(1) } }),
      ]),
    );
    expect(report.transactions.map(({ rejection }) => rejection.code)).toEqual([
      'too_large',
      'genesis_authority',
      'algorithm_not_allowed',
      'limit_exceeded',
    ]);
    expect(changes).toEqual([]);
  });

  it('under the limits that it began with', () => {
    const chain = TestChain.start();
    const lower = [set('Block', 'MaxTransactions', 1), set('Transaction', 'MaxInstructions', 1)];
    const transactions = [chain.transaction(alice, lower), chain.transaction(bob, [log(), log()])];
    const { report } = chain.commit(chain.block(transactions));
    expect(report.transactions.map(({ rejection }) => rejection)).toEqual([null, null]);
  });
});

describe('the first block is invalid', () => {
  const first = (chain, instructions = standardGenesis(), fields = {}) =>
    chain.block([chain.transaction(genesis, instructions)], fields);
  const standard = (fields) => (chain) => first(chain, standardGenesis(), fields);

  it.each([
    ['link', 'too early', {}, standard({ height: 2 })],
    ['contents', 'but genesis', {}, standard({ prev_block_hash: OTHER_HASH })],
    ['sections', 'Genesis section', {}, standard({ sections: [] })],
    [
      'sections',
      'no other',
      {},
      (chain) => {
        const sections = [...chain.block().body.sections, { kind: 'Evidence', value: [] }];
        return standard({ sections })(chain);
      },
    ],
    ['proposer', 'genesis key', {}, standard({ proposer: alice })],
    ['proposer', 'view 0', {}, standard({ view: 1 })],
    ['genesis', 'chain id is empty', { chain: '' }, first],
    ['genesis', 'lifetime', { max_transaction_lifetime_ms: 999 }, first],
    ['genesis', 'allowed_signing is empty', { allowed_signing: [] }, first],
    ['genesis', 'ml_dsa', { allowed_signing: ['ed25519', 'ml_dsa'] }, first],
    ['genesis', 'not the genesis key', {}, (chain) => chain.block([one(chain)])],
    ['genesis', 'no peer', {}, (chain) => first(chain, [log()])],
    ['genesis', 'no peer', {}, (chain) => first(chain, [registerPeer(0, { activation_at: 3 })])],
    [
      'genesis',
      'transaction 0, instruction 1: domain nowhere.universal does not exist',
      {},
      (chain) =>
        first(chain, [log(), model.registerAccount(stranger, { home: 'nowhere.universal' })]),
    ],
  ])('by the %s rule: %s', (rule, text, constants, build) => {
    const chain = new TestChain(constants);
    expect(() => chain.ledger.execute(build(chain))).toThrow(invalid(rule, text));
    expect([chain.ledger.context, chain.ledger.stateRoot]).toEqual([undefined, undefined]);
  });
});
