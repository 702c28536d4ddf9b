import { freePortRange, startNetwork, waitFor } from '@iroha-ts/testing';
import {
  expectOneChain,
  LONG_MS,
  metric,
  pay,
  peerFile,
  signalProcesses,
  spawnIrohad,
  sumeragiMetric,
  transfer,
} from './network.fixture.js';
import { readFileSync } from 'node:fs';

jest.setTimeout(LONG_MS);

const SIGNATURES = 'sumeragi_signatures_made_total';

let network;
let second;
// With two validators, no block commits unless peer0 signs.
beforeAll(async () => (network = await startNetwork({ validators: 2, split: true })));
afterAll(async () => {
  await second?.kill();
  await network?.stop();
});

test('of two sumeragi processes on one key and database, only the later signs', async () => {
  await pay(network, 1);
  const [first] = await signalProcesses(network, (name) => name === 'peer0/sumeragi', 'SIGSTOP');
  // The paused process will wake up to this transaction, and to a height that it could vote in.
  const pending = network.client(1).sign([transfer(network, '1')]);
  await network.client(1).submit(pending);

  const port = await freePortRange(3);
  second = spawnIrohad(['--config', peerFile(network, 0), '--services', 'sumeragi'], {
    IROHA_SUMERAGI__ADDRESS: `127.0.0.1:${port}`,
    IROHA_SUMERAGI__ADMIN_ADDRESS: `127.0.0.1:${port + 1}`,
    IROHA_NETWORK__ADDRESS: `127.0.0.1:${port + 2}`,
  });
  expect(await network.client(1).waitForFinalStatus(pending.hash)).toMatchObject({
    kind: 'Applied',
  });
  expect(await metric(`http://127.0.0.1:${port + 1}`, SIGNATURES)).toBeGreaterThan(0);

  process.kill(first.pid, 'SIGCONT');
  await Promise.all([pay(network, 1), pay(network, 1)]);
  await waitFor(
    async () => (await network.status()).processes.every(({ pid }) => pid !== first.pid),
    'the first to leave',
  );
  expect(readFileSync(first.log, 'utf8')).toMatch('another sumeragi process has taken over');

  await pay(network, 1);
  expect(await sumeragiMetric(network, 1, 'sumeragi_evidence_total')).toBe(0);
  await second.kill();
  await network.localnet('start', 'peer0/sumeragi');
  await pay(network, 0);
  await expectOneChain(network);
});
