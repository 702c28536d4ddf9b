import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { ATTACKS, fakeKeyring, simulate } from './index.js';
import { Random } from './random.js';
import { drawScenario } from './scenario.js';

const BATCH = 50;
const FOUR = {
  size: 4,
  mode: 'Permissioned',
  eras: [{ fromHeight: 0, weights: [1n, 1n, 1n, 1n, 0n] }],
};
const CALM = {
  ...FOUR,
  roles: ['correct', 'correct', 'correct', 'correct', 'observer'],
  lossRate: 0,
  duplicationRate: 0,
  gossipLossRate: 0,
  maxDelayMs: 5,
  hasPartitions: false,
  hasCensorship: false,
  crashRate: 0,
  hasBlackout: false,
  maxSkewMs: 0,
  executionMs: 2,
  transactions: 8,
  tuning: {},
};

function run(seed, options?) {
  try {
    return simulate(seed, options);
  } catch (error) {
    throw new Error(`seed ${seed}: ${error.code}: ${error.message}`, { cause: error });
  }
}

describe('the simulator', () => {
  test.each([1, 51, 101, 151, 201, 251])('finds no violation in 50 seeds from %i', (first) => {
    const batch = Array.from({ length: BATCH }, (_, offset) => run(first + offset));
    expect(batch.every(({ height }) => height > 1)).toBe(true);
    // A batch that never reached the hard cases would prove little.
    for (const count of ['viewChanges', 'reproposals', 'convictions']) {
      expect(batch.some((report) => report[count] > 0)).toBe(true);
    }
  });

  test('draws every size, mode, role and attack', () => {
    const scenarios = Array.from({ length: 300 }, (_, seed) => drawScenario(new Random(seed + 1)));
    const drawn = (of) => new Set(scenarios.flatMap(of));
    expect(drawn(({ size }) => size)).toEqual(new Set([1, 2, 3, 4, 5, 6, 7, 10]));
    expect(drawn(({ mode }) => mode).size).toBe(2);
    expect(drawn(({ roles }) => roles).size).toBe(6);
    expect(drawn(({ attacks }) => attacks).size).toBe(ATTACKS.length);
    expect(scenarios.some(({ eras }) => eras.length > 2)).toBe(true);
  });

  test('replays a seed step for step', () => {
    const [first, second] = [[], []];
    run(7, { trace: (line) => first.push(line) });
    run(7, { trace: (line) => second.push(line) });
    expect(first.length).toBeGreaterThan(50);
    expect(second).toEqual(first);
  });

  test('sees a fork when more than a third is faulty', () => {
    const roles = ['twin', 'twin', 'correct', 'correct', 'observer'];
    const scenario = { ...CALM, roles, hasPartitions: true, healAtMs: 12_000 };
    const search = () => Array.from({ length: 100 }, (_, seed) => simulate(seed, { scenario }));
    expect(search).toThrow(/two blocks were decided|defies the lock/);
  });

  test('sees a stall when more than a third is dead', () => {
    const roles = ['dead', 'dead', 'correct', 'correct', 'observer'];
    expect(() => simulate(1, { scenario: { ...CALM, roles } })).toThrow(/stuck after healing/);
  });
});

describe('a network', () => {
  test('without faults changes no view, and sends 16 messages a block among four', () => {
    const report = run(1, { scenario: { ...CALM, collectorsK: 1 } });
    expect(report.viewChanges).toBe(0);
    expect(report.messages).toBeLessThanOrEqual(16 * (report.height - 1));
  });

  test('commits blocks that take many base timeouts to execute', () => {
    const report = run(1, { scenario: { ...CALM, executionMs: 30_000, transactions: 3 } });
    expect(report.viewChanges).toBeGreaterThan(0);
  });

  test('agrees with real BLS signatures, against every attack', () => {
    const keyring = (count) => {
      const seeds = Array.from({ length: count }, (_, index) => new Uint8Array(32).fill(index + 1));
      const signers = seeds.map((seed) =>
        nativeCrypto.signer(privateKeyFromSeed('bls_normal', seed)),
      );
      signers.sort((a, b) => (a.publicKey < b.publicKey ? -1 : 1));
      return { crypto: nativeCrypto, signers };
    };
    const roles = ['correct', 'correct', 'byzantine', 'correct', 'observer'];
    const scenario = { ...CALM, roles, attacks: ATTACKS, lossRate: 0.1, hasBlackout: true };
    const report = run(3, { scenario, keyring });
    expect(report.height).toBeGreaterThan(3);
    expect(report.viewChanges).toBeGreaterThan(0);
  });
});

test('the fake signatures bind key and message, and aggregate', () => {
  const { crypto, signers } = fakeKeyring(3);
  const keys = signers.map(({ publicKey }) => publicKey);
  const message = Uint8Array.of(1);
  const signatures = signers.map((signer) => signer.sign(message));
  const aggregate = crypto.bls.aggregate(signatures);
  expect(crypto.verify(keys[0], message, signatures[0])).toBe(true);
  expect(crypto.verify(keys[1], message, signatures[0])).toBe(false);
  expect(crypto.verify(keys[0], Uint8Array.of(2), signatures[0])).toBe(false);
  expect(crypto.bls.verifyAggregate(keys, message, aggregate)).toBe(true);
  expect(crypto.bls.verifyAggregate(keys.slice(1), message, aggregate)).toBe(false);
});
