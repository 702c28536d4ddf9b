import * as model from '@iroha-ts/model';
import * as f from '../chain.fixture.js';
import { tables } from '../index.js';
import { anchorPlane, certificate, planeAuthority } from './planes.fixture.js';
import { MAX_CERTIFICATE_CHECKS } from './service-keys.js';

// `Log` stands for an instruction of a plane, and for one of another plane there is `Unbond`.
jest.mock('./plane-instructions.js', () => ({
  PLANE_INSTRUCTIONS: { sorafs: ['Log'], da: ['Unbond'], soradns: [], soracloud: [] },
}));

const { alice, log, peer, TestChain } = f;
const sorafs = planeAuthority('sorafs');
const successor = f.account('successor');
const asSuccessor = { key: model.signatoryOf(successor) };
const stored = (chain, plane = 'sorafs', index = 0) =>
  chain.ledger.get(tables.serviceKeys, model.serviceKeyId(plane, peer(index).key));

test('a plane needs neither an account nor a fee, even on a private chain', () => {
  const one = model.parseNumeric('1');
  const tariffs = [
    { asset_definition: f.rose, base: one, per_instruction: one, per_byte: one, per_gas: one },
  ];
  const fees = model.setParameter(model.feesParameter({ tariffs, sink: null }, f.json));
  const chain = TestChain.start([fees], { access: 'Private' });
  anchorPlane(chain, 'sorafs');
  expect(chain.eventNames).toEqual(['ServiceKey.Registered']);
  expect(stored(chain)).toMatchObject({ key: model.signatoryOf(sorafs), address: 'peer0:7000' });
  expect(chain.outcome(sorafs, log(), log())).toBe('applied');
  expect(chain.outcome(alice, log())).toBe('fee_unpaid');
  chain.ledger = chain.restored();
  expect(chain.outcome(sorafs, log())).toBe('applied');
});

test("a service key can do nothing but its own plane's instructions", () => {
  const chain = TestChain.start();
  anchorPlane(chain, 'sorafs');
  const unbond = model.unbond(peer(0).key, model.parseNumeric('1'));
  const domain = model.registerDomain(model.parseDomainId('mine.universal'));
  for (const instructions of [[domain], [log(), domain], [domain, log()], [unbond], []]) {
    expect(chain.outcome(sorafs, ...instructions)).toBe('unknown_authority');
  }
  expect(chain.outcome(planeAuthority('da'), log())).toBe('unknown_authority');
});

test('a registration travels alone, signed by the key itself', () => {
  const chain = TestChain.start();
  const anchor = () => certificate(chain, 'sorafs');
  expect(chain.outcome(sorafs, anchor(), log())).toBe('unknown_authority');
  expect(chain.outcome(alice, anchor())).toBe('not_permitted');
  expect(chain.outcome(alice, model.registerAccount(sorafs))).toBe('applied');
  expect(chain.outcome(sorafs, log(), anchor())).toBe('not_permitted');
  expect(stored(chain)).toBeUndefined();
  expect(() => TestChain.start([anchor()])).toThrow(/only a peer's plane sends this/);
});

test.each([
  [
    'an unregistered peer',
    (chain) => certificate(chain, 'sorafs', 1, { key: model.signatoryOf(sorafs) }),
    /is not registered/,
  ],
  ['another chain', () => certificate(TestChain.start([log()]), 'sorafs'), /has not certified/],
  [
    'a path for an address',
    (chain) => certificate(chain, 'sorafs', 0, { address: 'unix:/run/x' }),
    /host:port/,
  ],
  [
    'a script for a URL',
    (chain) => certificate(chain, 'sorafs', 0, { gateway_url: 'javascript:1' }),
    /http or https/,
  ],
  ['an old date', (chain) => certificate(chain, 'sorafs', 0, { issued_at_ms: 1 }), /ms old/],
  [
    'a future date',
    (chain) => certificate(chain, 'sorafs', 0, { issued_at_ms: 2e12 }),
    /after the block/,
  ],
])('a certificate with %s is refused', (_, make, reason) => {
  const chain = TestChain.start();
  expect(chain.run(sorafs, make(chain)).message).toMatch(reason);
});

test('the signature covers every field', () => {
  const chain = TestChain.start([f.registerPeer(1)]);
  const changes = [
    { peer: peer(1).key },
    { plane: 'da' },
    asSuccessor,
    { address: 'elsewhere:1' },
    { gateway_url: null },
    { issued_at_ms: f.GENESIS_TIME_MS },
  ];
  for (const change of changes) {
    const { kind, value } = certificate(chain, 'sorafs');
    const service = { ...value.service, ...change };
    const rejection = chain.run(model.accountIdOf(service.key), {
      kind,
      value: { ...value, service },
    });
    expect(rejection.message).toMatch(/has not certified/);
  }
});

test('a later certificate replaces the key, and an earlier one cannot bring it back', () => {
  const chain = TestChain.start();
  const first = certificate(chain, 'sorafs');
  expect(chain.outcome(sorafs, first)).toBe('applied');
  expect(chain.outcome(sorafs, certificate(chain, 'sorafs'))).toBe('already_exists');
  expect(chain.outcome(sorafs, certificate(chain, 'da', 0, { key: first.value.service.key }))).toBe(
    'already_exists',
  );
  expect(chain.outcome(successor, certificate(chain, 'sorafs', 0, asSuccessor))).toBe('applied');
  expect([chain.outcome(sorafs, log()), chain.outcome(successor, log())]).toEqual([
    'unknown_authority',
    'applied',
  ]);
  expect(chain.run(sorafs, first).message).toMatch(/not later than the registered one/);
});

test('the keys of a peer lapse when it is removed', () => {
  const chain = TestChain.start([f.registerPeer(1)]);
  anchorPlane(chain, 'sorafs');
  const [leaving] = ['sorafs', 'da'].map((plane) => anchorPlane(chain, plane, 1));
  expect(chain.outcome(alice, model.unregisterPeer(peer(1).key))).toBe('applied');
  expect(chain.eventNames).toEqual(['ServiceKey.Lapsed', 'ServiceKey.Lapsed', 'Peer.Removed']);
  expect([stored(chain, 'da', 1), stored(chain)?.peer]).toEqual([undefined, peer(0).key]);
  expect(chain.outcome(leaving, log())).toBe('unknown_authority');
});

test('a block of forged certificates costs a bounded number of checks', () => {
  const chain = TestChain.start();
  const { kind, value } = certificate(chain, 'sorafs');
  const forged = { kind, value: { ...value, signature: new Uint8Array(96) } };
  const flood = Array.from({ length: MAX_CERTIFICATE_CHECKS + 1 }, () =>
    chain.transaction(sorafs, [forged]),
  );
  const { report } = chain.commit(chain.block(flood));
  const codes = report.transactions.slice(-2).map(({ rejection }) => rejection.code);
  expect(codes).toEqual(['invalid_instruction', 'limit_exceeded']);
  anchorPlane(chain, 'sorafs');
});
