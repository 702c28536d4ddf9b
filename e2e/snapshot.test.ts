import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromHex } from '@iroha-ts/codec';
import { formatManifest, generateManifest, TEST_GENESIS_KEY } from '@iroha-ts/genesis';
import { registerPeer, unregisterPeer } from '@iroha-ts/model';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import { connect } from 'nats';
import postgres from 'postgres';
import {
  balanceOf,
  editSettings,
  expectOneChain,
  getJson,
  LONG_MS,
  pay,
  peerFile,
  peerSettings,
  report,
  spawnIrohad,
  sumeragiMetric,
  transfer,
} from './network.fixture.js';

jest.setTimeout(LONG_MS);

const LIFETIME_MS = 300_000;
/** The window is the lifetime and ten minutes. */
const PAST_THE_WINDOW_MS = LIFETIME_MS + 660_000;
const VALIDATORS = [0, 1, 2, 4];

let folder;
let network;
let firstKept;
let recent;

/** Preloaded into the peers, so that blocks can grow old without the test waiting for it. */
const MOVABLE_CLOCK = `
  const [real, file] = [Date.now, __dirname + '/offset'];
  const read = () => Number(require('node:fs').readFileSync(file, 'utf8'));
  let offsetMs = read();
  setInterval(() => (offsetMs = read()), 100).unref();
  Date.now = () => real() + offsetMs;`;

function setClocks(offsetMs) {
  writeFileSync(join(folder, 'next'), String(offsetMs));
  renameSync(join(folder, 'next'), join(folder, 'offset'));
  const real = Date.now;
  Date.now = () => real() + offsetMs;
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'iroha-clock-'));
  writeFileSync(join(folder, 'clock.cjs'), MOVABLE_CLOCK);
  setClocks(0);
  process.env.NODE_OPTIONS = `--require ${JSON.stringify(join(folder, 'clock.cjs'))}`;
  const manifest = generateManifest({ genesisPublicKey: TEST_GENESIS_KEY.publicKey });
  network = await startNetwork({
    observers: 1,
    genesis: Buffer.from(formatManifest({ ...manifest, max_transaction_lifetime_ms: LIFETIME_MS })),
    // Every peer has the setting from the start, and that must not keep a new network waiting.
    peerSettings: () => ({ snapshot: { enabled: true }, sumeragi: { role: 'validator' } }),
  });
});
afterAll(async () => {
  await network?.stop();
  rmSync(folder, { recursive: true });
});

test('a wiped validator starts from a snapshot that other validators than genesis certified', async () => {
  const { peers } = network.description;
  await pay(network);
  await network.client().execute([registerPeer(peers[4].public_key, fromHex(peers[4].pop))]);
  await waitFor(
    async () => (await pay(network)) && (await report(network, 4)).abstention.state === 'none',
    'the new validator to vote',
    { timeoutMs: 90_000 },
  );
  await network.client().execute([unregisterPeer(peers[3].public_key)]);
  await network.localnet('stop', 'peer3');
  firstKept = (await pay(network)).block_height;
  await expectOneChain(network, VALIDATORS, firstKept);

  setClocks(PAST_THE_WINDOW_MS);
  const hasMoved = async (peer) =>
    (await getJson(network, peer, '/status')).uptime.secs * 1000 > PAST_THE_WINDOW_MS;
  for (const peer of VALIDATORS) await waitFor(() => hasMoved(peer), 'its clock to move');
  recent = network.client().sign([transfer(network, '1')]);
  expect(await network.client().submitAndWait(recent)).toMatchObject({ kind: 'Applied' });
  await expectOneChain(network, VALIDATORS, firstKept);

  await network.localnet('wipe', 'peer1');
  await network.localnet('start', 'peer1');
  await expectOneChain(network, VALIDATORS, firstKept);
  expect(await balanceOf(network, 1, network.bob)).toBe(await balanceOf(network, 0, network.bob));
  expect(await sumeragiMetric(network, 1, 'sumeragi_synced_blocks_total')).toBe(0);
  expect((await network.client(1).block(1)).hash).toBe((await network.client(0).block(1)).hash);
  const gone = await fetch(`${network.toriiUrl(1)}/v1/blocks/${firstKept - 1}`);
  expect([gone.status, await gone.json()]).toMatchObject([
    410,
    { code: 'block_not_kept', first_height: firstKept },
  ]);
});

test('it refuses a replay, also after a restart, and then votes', async () => {
  const replay = () => network.client(1).submit(recent);
  const duplicate = { status: 409, code: 'duplicate_transaction' };
  await expect(replay()).rejects.toMatchObject(duplicate);
  expect(await network.client(1).transactionStatus(recent.hash)).toMatchObject({ kind: 'Applied' });
  await network.localnet('kill', 'peer1');
  await network.localnet('start', 'peer1');
  await waitFor(
    async () => (await report(network, 1)).abstention.state === 'abstaining',
    'abstention',
  );
  await expect(replay()).rejects.toMatchObject(duplicate);

  await pay(network, 1);
  await pay(network, 1);
  await network.localnet('stop', 'peer2');
  await pay(network, 1);
  expect(await sumeragiMetric(network, 1, 'sumeragi_signatures_made_total')).toBeGreaterThan(0);
  await expectOneChain(network, [0, 1, 4], firstKept);
});

test('verify says what it could not check there', async () => {
  expect(await spawnIrohad(['verify', '--config', peerFile(network, 1)]).exited).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(`^ok: .*blocks 2 to ${firstKept - 1} are not stored`),
  });
});

test('with its chain and state dropped and its safety record kept, it votes again at once', async () => {
  const settings = peerSettings(network, 1);
  const { url, user, password } = settings.nats;
  const nats = await connect({ servers: url, user, pass: password });
  const { streams } = await nats.jetstreamManager();
  const isTrimmed = async () => (await streams.info('IROHA_QUEUE')).state.messages === 0;
  await waitFor(isTrimmed, 'its journal to be empty').finally(() => nats.close());
  await network.localnet('stop', 'peer1');
  const sql = postgres(settings.postgres.url, { onnotice() {} });
  await sql`drop schema kura, executor cascade`.finally(() => sql.end());
  await network.localnet('start', 'peer1');
  await expectOneChain(network, [0, 1, 4], firstKept);
  expect((await getJson(network, 1, '/v1/blocks/2')).code).toBe('block_not_kept');
  await pay(network);
  expect(await sumeragiMetric(network, 1, 'sumeragi_signatures_made_total')).toBeGreaterThan(0);
});

test('a peer without the setting still gets the whole chain, from those that keep it', async () => {
  await network.localnet('wipe', 'peer2');
  editSettings(network, 2, (settings) => delete settings.snapshot);
  await network.localnet('start', 'peer2');
  expect((await expectOneChain(network, [0, 2])).length).toBeGreaterThan(firstKept);
});
