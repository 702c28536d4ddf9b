import { startNetwork, waitFor } from '@iroha-ts/testing';
import {
  allPeers,
  balanceOf,
  expectOneChain,
  getJson,
  leaderOf,
  LONG_MS,
  pay,
  report,
  signalProcesses,
  transfer,
} from './network.fixture.js';

jest.setTimeout(LONG_MS);

describe.each([
  ['one process for each peer', false],
  ['one process for each service', true],
])('four validators, with %s', (_name, split) => {
  let network;
  beforeAll(async () => (network = await startNetwork({ split })));
  afterAll(() => network?.stop());

  const transferCommand = (from, quantity) => {
    const { rose, accounts } = network.description;
    const to = from === 'alice' ? 'bob' : 'alice';
    const ids = ['--definition', rose, '--account', accounts[from].id, '--to', accounts[to].id];
    return network.iroha(['ledger', 'asset', 'transfer', ...ids, '--quantity', quantity]);
  };

  test('a transfer sent to one peer is applied on all four', async () => {
    expect(await transferCommand('alice', '2.5')).toMatchObject({ code: 0 });
    await expectOneChain(network);
    for (const peer of allPeers(network)) {
      expect(await balanceOf(network, peer, network.alice)).toBe('10.5');
      expect(await balanceOf(network, peer, network.bob)).toBe('2.5');
    }
  });

  test("an overdraft and a transfer of someone else's funds are rejected with their reasons", async () => {
    const overdraft = await transferCommand('alice', '1000');
    expect(overdraft.code).not.toBe(0);
    expect(overdraft.stderr).toMatch(/holds 10\.5.*insufficient_funds/);

    const bob = network.client(2, { account: 'bob' });
    const theft = bob.sign([transfer(network, '1')]);
    const status = await bob.submitAndWait(theft);
    expect(status).toMatchObject({ kind: 'Rejected', rejection: { code: 'not_permitted' } });
    await expectOneChain(network);
    for (const peer of allPeers(network)) {
      expect(await network.client(peer).transactionStatus(theft.hash)).toEqual(status);
      expect(await balanceOf(network, peer, network.bob)).toBe('2.5');
    }
  });

  test('one transaction sent to every peer at once is applied once, and cannot be replayed', async () => {
    const transaction = network.client().sign([transfer(network, '0.5')]);
    await Promise.all(
      allPeers(network).map((peer) => network.client(peer).submitAndWait(transaction)),
    );
    for (const peer of allPeers(network)) {
      await expect(network.client(peer).submit(transaction)).rejects.toMatchObject({
        code: 'duplicate_transaction',
      });
      expect(await balanceOf(network, peer, network.bob)).toBe('3.0');
    }
  });

  test('the operator routes and commands show live values', async () => {
    const { length } = await expectOneChain(network);
    const ops = async (...args) =>
      JSON.parse((await network.iroha(['ops', 'sumeragi', ...args])).stdout);
    expect(await ops('params')).toMatchObject({ block_time_ms: 100, chain_height: length });
    expect((await ops('phases')).ema_ms.pipeline_total_ms).toBeGreaterThan(0);
    expect((await ops('rbc', 'status')).payload_bytes_delivered_total).toBeGreaterThan(0);
    expect(await getJson(network, 0, '/peers')).toHaveLength(3);
    const time = await getJson(network, 0, '/v1/time/status');
    expect(time).toMatchObject({ peers: 3, samples_used: 3, fallback: false });
  });

  test('an idle chain makes no blocks and changes no views', async () => {
    const { length } = await expectOneChain(network);
    await new Promise((resolve) => setTimeout(resolve, 3000));
    expect(await report(network, 0)).toMatchObject({
      height: length + 1,
      view_change_index: 0,
      step: 'idle',
    });
  });

  test('transfers commit with the leader killed, which then restarts and catches up', async () => {
    const leader = await leaderOf(network);
    const survivor = (leader + 1) % 4;
    await network.localnet('kill', `peer${leader}`);
    for (let count = 0; count < 9; count += 1) await pay(network, survivor);
    await network.localnet('start', `peer${leader}`);
    const blocks = await expectOneChain(network);
    const [first, ...later] = blocks.slice(-9);
    expect(first.view).toBeGreaterThan(0);
    expect(later.map(({ proposer }) => proposer)).not.toContain(
      network.description.peers[leader].public_key,
    );
    await pay(network, leader);
  });

  test('after SIGKILL of everything, up resumes with every applied and every accepted transfer', async () => {
    const applied = await pay(network, 1);
    const before = await expectOneChain(network);
    // Without a quorum, this one is only in the journal of the peer that accepted it.
    await Promise.all(['peer2', 'peer3'].map((peer) => network.localnet('kill', peer)));
    const accepted = network.client().sign([transfer(network, '1')], { timeToLiveMs: 600_000 });
    await network.client(0).submit(accepted);
    await signalProcesses(network, () => true, 'SIGKILL');
    await waitFor(
      async () => (await network.status()).processes.every(({ pid }) => pid === null),
      'the end',
    );

    await network.localnet('up', '--detach');
    expect(await network.client(0).waitForFinalStatus(accepted.hash)).toMatchObject({
      kind: 'Applied',
    });
    expect((await expectOneChain(network)).slice(0, before.length)).toEqual(before);
    for (const peer of allPeers(network)) {
      expect(await network.client(peer).transactionStatus(applied.hash)).toEqual(applied);
      expect(await balanceOf(network, peer, network.bob)).toBe('4.11');
    }
  });
});
