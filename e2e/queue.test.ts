import { startNetwork, waitFor } from '@iroha-ts/testing';
import {
  allPeers,
  expectOneChain,
  LONG_MS,
  pay,
  report,
  signalProcesses,
  transfer,
} from './network.fixture.js';

jest.setTimeout(LONG_MS);

const queue = { capacity: 3, capacity_per_user: 2, transaction_time_to_live_ms: 60_000 };

let network;
beforeAll(async () => (network = await startNetwork({ peerSettings: () => ({ queue }) })));
afterAll(() => network?.stop());

const sign = (options, account = 'alice') =>
  network.client(0, { account }).sign([transfer(network, '0.1')], options);

async function post(transaction) {
  const body = Buffer.from(transaction.envelope).fill(1, 0, 1);
  const headers = { 'content-type': 'application/x-norito', accept: 'application/json' };
  const response = await fetch(`${network.toriiUrl(0)}/transaction`, {
    method: 'POST',
    headers,
    body,
  });
  const { code } = await response.json();
  return { status: response.status, code, retryAfter: response.headers.get('retry-after') };
}

/** No block can commit while `script` runs. */
async function withoutQuorum(script) {
  const signal = (name) => signalProcesses(network, (process) => /^peer[23]$/.test(process), name);
  await signal('SIGSTOP');
  try {
    return await script();
  } finally {
    await signal('SIGCONT');
  }
}

test('each reason to refuse a transaction has its own code', async () => {
  const nowMs = Date.now();
  const forged = sign();
  forged.envelope[33] ^= 1;
  const refusals = [
    [network.client(0, { chain: 'other' }).sign([transfer(network, '1')]), 400, 'wrong_chain'],
    [sign({ creationTimeMs: nowMs - 5000, timeToLiveMs: 1000 }), 400, 'transaction_expired'],
    [sign({ creationTimeMs: nowMs - 61_000, timeToLiveMs: 600_000 }), 400, 'transaction_expired'],
    [sign({ creationTimeMs: nowMs + 600_000 }), 400, 'transaction_from_future'],
    [forged, 401, 'bad_signature'],
    [{ envelope: sign().envelope.subarray(0, 100) }, 400, 'malformed_transaction'],
  ];
  for (const [transaction, status, code] of refusals)
    expect(await post(transaction)).toMatchObject({ status, code });
});

test('a full queue answers 429, and what it accepted all gets a final status', async () => {
  const accepted = [sign(), sign(), sign({}, 'bob')];
  await withoutQuorum(async () => {
    const full = { status: 429, retryAfter: expect.stringMatching(/^\d+$/) };
    for (const transaction of accepted.slice(0, 2))
      expect((await post(transaction)).status).toBe(202);
    expect(await post(sign())).toMatchObject(full);
    expect((await post(accepted[2])).status).toBe(202);
    expect(await post(sign({}, 'bob'))).toMatchObject({ ...full, code: 'queue_full' });
    expect((await report(network, 0)).tx_queue).toEqual({ depth: 3, capacity: 3, saturated: true });
  });
  const statuses = await Promise.all(
    accepted.map(({ hash }) => network.client().waitForFinalStatus(hash)),
  );
  expect(statuses.map(({ kind }) => kind)).toEqual(['Applied', 'Applied', 'Rejected']);
});

test('expiry waits for a block, and is then the same on every peer and after a restart', async () => {
  await pay(network);
  await expectOneChain(network);
  // With the leader away as well, nothing is proposed while the transaction is alive.
  const { leader } = await report(network, 0);
  const [holder, witness] = allPeers(network).filter(
    (peer) => network.description.peers[peer].public_key !== leader,
  );
  const away = (process) =>
    process.startsWith('peer') && ![`peer${holder}`, `peer${witness}`].includes(process);
  const paused = await signalProcesses(network, away, 'SIGSTOP');
  const transaction = sign({ timeToLiveMs: 3000 });
  try {
    await network.client(holder).submit(transaction);
    await waitFor(() => network.client(witness).transactionStatus(transaction.hash), 'gossip');
    await new Promise((resolve) => setTimeout(resolve, 3100));
    expect(await network.client(holder).transactionStatus(transaction.hash)).toMatchObject({
      kind: 'Queued',
    });
  } finally {
    for (const { pid } of paused) process.kill(pid, 'SIGCONT');
  }
  for (const peer of [holder, witness]) {
    expect(await network.client(peer).waitForFinalStatus(transaction.hash)).toMatchObject({
      kind: 'Expired',
    });
  }
  await network.localnet('kill', `peer${holder}`);
  await network.localnet('start', `peer${holder}`);
  expect(await network.client(holder).transactionStatus(transaction.hash)).toMatchObject({
    kind: 'Expired',
  });
  const blocks = await expectOneChain(network);
  expect(blocks.flatMap(({ transactions }) => transactions.map(({ hash }) => hash))).not.toContain(
    transaction.hash,
  );
});
