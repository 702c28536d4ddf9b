import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { fromHex } from '@iroha-ts/codec';
import { generateManifest, signManifest, TEST_GENESIS_KEY } from '@iroha-ts/genesis';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import {
  editSettings,
  expectOneChain,
  getJson,
  LONG_MS,
  pay,
  peerFile,
  report,
  spawnIrohad,
  sumeragiMetric,
  transfer,
} from './network.fixture.js';

jest.setTimeout(LONG_MS);

const abstention = async (network, peer) => (await report(network, peer)).abstention;
const signatures = (network, peer) =>
  sumeragiMetric(network, peer, 'sumeragi_signatures_made_total');

function signOtherGenesis(network) {
  const topology = network.description.peers.map(({ public_key, pop }) => ({
    peer: public_key,
    pop: fromHex(pop),
  }));
  const manifest = generateManifest({ genesisPublicKey: TEST_GENESIS_KEY.publicKey, topology });
  const { bytes, hash } = signManifest(
    manifest,
    parsePrivateKey(TEST_GENESIS_KEY.privateKey),
    nativeCrypto,
  );
  const file = join(network.dir, 'other.nrt');
  writeFileSync(file, bytes);
  return {
    hash,
    environment: {
      IROHA_GENESIS__FILE: file,
      IROHA_GENESIS__PUBLIC_KEY: TEST_GENESIS_KEY.publicKey,
    },
  };
}

describe('four validators and a fifth peer', () => {
  let network;
  beforeAll(async () => {
    // The fifth peer knows one address, and the others know nothing of it but its key.
    const peerSettings = ({ index }, [first]) =>
      index === 4 ? { trusted_peers: [`${first.publicKey}@127.0.0.1:${first.ports.network}`] } : {};
    network = await startNetwork({ observers: 1, peerSettings });
  });
  afterAll(() => network?.stop());

  const linksOf = async (peer) => (await getJson(network, peer, '/peers')).length;

  test('as an observer it forwards transactions, serves the chain and never signs', async () => {
    await pay(network, 4);
    await pay(network, 0);
    await expectOneChain(network);
    expect(await report(network, 4)).toMatchObject({ role: 'observer' });
    expect(await signatures(network, 4)).toBe(0);
  });

  test('a wiped validator syncs, abstains through two more heights, and then votes', async () => {
    const tip = (await expectOneChain(network)).length;
    await network.localnet('wipe', 'peer1');
    await network.localnet('start', 'peer1');
    await expectOneChain(network);
    await waitFor(async () => (await abstention(network, 1)).state === 'abstaining', 'abstention');
    expect(await abstention(network, 1)).toEqual({ state: 'abstaining', through_height: tip + 2 });
    await pay(network, 1);
    await pay(network, 1);
    expect(await signatures(network, 1)).toBe(0);

    await network.localnet('stop', 'peer2');
    await pay(network, 1);
    expect(await signatures(network, 1)).toBeGreaterThan(0);
    await network.localnet('start', 'peer2');
  });

  test('once registered it validates from the next height, and is needed for a quorum', async () => {
    const { public_key, pop, network_address } = network.description.peers[4];
    await network.localnet('stop', 'peer4');
    editSettings(network, 4, (settings) => (settings.sumeragi.role = 'validator'));
    const registered = await network.iroha([
      'ledger',
      'peer',
      'register',
      '--key',
      public_key,
      '--pop',
      pop,
    ]);
    expect(registered.code).toBe(0);
    expect((await report(network, 0)).validators).toHaveLength(5);

    await network.localnet('start', 'peer4');
    await waitFor(async () => (await linksOf(4)) === 4, 'the new peer to find the others');
    expect(await getJson(network, 3, '/peers')).toContain(`${public_key}@${network_address}`);
    await waitFor(
      async () => (await pay(network)) && (await abstention(network, 4)).state === 'none',
      'its vote',
    );

    await network.localnet('stop', 'peer3');
    await pay(network);
    expect((await report(network, 0)).commit_quorum).toMatchObject({
      signatures_required: 4,
      signatures_counted: 4,
    });
    await network.localnet('start', 'peer3');
    await expectOneChain(network);
  });

  test('an unregistered validator is let go, and the rest carry on', async () => {
    const { public_key } = network.description.peers[3];
    expect((await network.iroha(['ledger', 'peer', 'unregister', '--key', public_key])).code).toBe(
      0,
    );
    await waitFor(async () => (await linksOf(3)) === 0, 'its links to end');
    await network.localnet('stop', 'peer2');
    await pay(network, 4);
    await expectOneChain(network, [0, 1, 4]);
    await network.localnet('start', 'peer2');
  });

  test('a peer with another chain or genesis stops at once and names the mismatch', async () => {
    await network.localnet('stop', 'peer3');
    const start = (environment) =>
      spawnIrohad(['--config', peerFile(network, 3)], environment).exited;
    const ours = (await network.client().block(1)).hash;
    expect(await start({ IROHA_CHAIN: 'other' })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/chain is "other", but/),
    });

    const { hash, environment } = signOtherGenesis(network);
    const stored = await start(environment);
    expect(stored).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(`has hash ${hash}.*genesis ${ours}`),
    });

    await network.localnet('wipe', 'peer3');
    const remote = await start(environment);
    expect(remote).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(`its genesis is ${ours}, and this peer's is ${hash}`),
    });
    await pay(network);
  });
});

describe.each([1, 2, 3])('a network of %i', (validators) => {
  let network;
  const observers = validators === 1 ? 1 : 0;
  beforeAll(async () => (network = await startNetwork({ validators, observers })));
  afterAll(() => network?.stop());

  test('commits with every validator', async () => {
    await pay(network, validators - 1);
    expect(await expectOneChain(network)).toHaveLength(2);
    expect(await report(network, 0, 'collectors')).toMatchObject({
      min_votes_for_commit: validators,
    });
  });

  if (validators === 1) {
    test('does not start a second chain when its founder is wiped', async () => {
      const before = await expectOneChain(network);
      await network.localnet('stop', 'peer1');
      await network.localnet('wipe', 'peer0');
      const founder = spawnIrohad(['--config', peerFile(network, 0)]);
      try {
        const transaction = network.client().sign([transfer(network, '1')]);
        await waitFor(() => network.client().submit(transaction), 'the founder to take a transfer');
        await network.localnet('start', 'peer1');
        expect(await expectOneChain(network)).toEqual(before);
        expect(await abstention(network, 0)).toMatchObject({ state: 'awaiting_reports' });
      } finally {
        await founder.kill();
      }
    });
  }

  if (validators === 2) {
    test("needs the operator's word before a wiped validator signs again", async () => {
      await network.localnet('wipe', 'peer1');
      const waiting = spawnIrohad(['--config', peerFile(network, 1)]);
      try {
        await waitFor(async () => (await network.client(1).status()).blocks === 2, 'the chain');
        const readiness = await fetch(`${network.description.peers[1].admin_urls.sumeragi}/readyz`);
        expect(await readiness.text()).toMatch(/resume_signing_at_height \(the next height is 3\)/);
      } finally {
        await waiting.kill();
      }
      editSettings(network, 1, (settings) => (settings.sumeragi.resume_signing_at_height = 3));
      await network.localnet('start', 'peer1');
      expect(await pay(network)).toMatchObject({ block_height: 3 });
    });
  }
});
