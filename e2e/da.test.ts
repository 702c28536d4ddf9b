// The data availability plane of one validator. `planes/` has what takes four.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import zstd from '@foxglove/wasm-zstd';
import { stringifyJson } from '@iroha-ts/codec';
import { generatePrivateKey, parsePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import { LONG_MS } from './network.fixture.js';
import { daFolder, daMetric, heldShards, shardFile } from './planes/da-files.fixture.js';

jest.setTimeout(LONG_MS);

const GOVERNANCE_KEY = '5a'.repeat(32);
let network, alice, bob;

beforeAll(async () => {
  network = await startNetwork({
    validators: 1,
    planes: ['da'],
    peerSettings: () => ({ da: { governance_key: GOVERNANCE_KEY, sweep_interval_ms: 300 } }),
  });
  [alice, bob] = [network.client(), network.client(0, { account: 'bob' })];
});
afterAll(() => network?.stop());

const da = (kind, value) => model.daInstruction({ kind, value });

function files() {
  const folder = daFolder(network, 0);
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return entries.filter((path) => /^(marks|manifests)\/|^shards\/.+\//.test(path)).sort();
}

function signed(payload, options) {
  const { chain, accounts } = network.description;
  const key = options.key ?? parsePrivateKey(accounts.alice.private_key);
  return model.signDaRequest(chain, nativeCrypto.signer(key), payload, options);
}

async function cli(...args) {
  const { code, stdout, stderr } = await network.iroha(['app', 'da', ...args]);
  return code === 0 ? JSON.parse(stdout) : stderr;
}

test('a JSON request gets a signed receipt, and its pin intent is found in four ways', async () => {
  await zstd.isLoaded;
  const payload = Buffer.from('availability '.repeat(5000));
  const compressed = { compression: 'zstd', payload: zstd.compress(payload) };
  const request = signed(payload, { epoch: 3, sequence: 5, alias: 'first', compressed });
  const response = await fetch(`${network.toriiUrl()}/v1/da/ingest`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: stringifyJson(model.DaIngestRequest, request, alice.context),
  });
  expect([response.status, await response.json()]).toMatchObject([202, { duplicate: false }]);

  const { duplicate, receipt, operator_key, location } = await alice.da.ingest(request);
  const message = model.daReceiptMessage(receipt);
  expect(duplicate).toBe(true);
  expect(nativeCrypto.verify(operator_key, message, receipt.operator_signature)).toBe(true);
  expect(payload.equals(await bob.da.payload(receipt.storage_ticket))).toBe(true);
  const found = await Promise.all([
    alice.da.findPinIntentByTicket(receipt.storage_ticket),
    alice.da.findPinIntentByManifest(receipt.manifest_hash),
    alice.da.findPinIntentByAlias('first'),
    alice.da.findPinIntentByLaneEpochSequence(request),
  ]);
  const intent = { sequence: 5, alias: 'first', owner: network.alice };
  expect(found).toMatchObject(Array(4).fill({ intent, location }));
  expect(await alice.da.findPinIntentByAlias('none')).toBeUndefined();

  const proof = await alice.da.provePinIntent({ alias: 'first' });
  const { da: hashes } = await alice.block(location.block_height);
  expect(hashes.pin_intents_hash).toBe(proof.bundle_hash);
  expect(await alice.da.verify(proof)).toMatchObject({ valid: true });
  const forged = { ...proof, intent: { ...proof.intent, owner: network.bob } };
  expect(await alice.da.verify(forged)).toMatchObject({
    valid: false,
    failed_check: 'bundle_entry',
  });
});

test('each bad request is refused by name, and leaves no file and no block', async () => {
  await alice.execute([da('SetQuota', { account: network.bob, quota_bytes: 200_000 })]);
  const small = Buffer.alloc(1000);
  const bomb = { compression: 'gzip', payload: gzipSync(Buffer.alloc(2 ** 26)) };
  const ingest = (options, changes) => () =>
    alice.da.ingest({ ...signed(small, { epoch: 3, sequence: 6, ...options }), ...changes });
  const cases = [
    [413, 'decompression_bomb', ingest({ compressed: bomb })],
    [409, 'sequence_taken', ingest({ sequence: 5 })],
    [409, 'stale_sequence', ingest({ sequence: 4 })],
    [403, 'quota_exceeded', () => bob.submitBlob(randomBytes(100_000))],
    [409, 'alias_taken', () => bob.submitBlob(small, { alias: 'first' })],
    [400, 'invalid_signature', ingest({}, { sequence: 7 })],
    [400, 'invalid_payload', ingest({}, { payload: Buffer.alloc(1000, 1) })],
    [400, 'unknown_lane', ingest({ lane_id: 4 })],
    [400, 'invalid_profile', ingest({ chunk_size: 1000 })],
    [403, 'unknown_submitter', ingest({ key: generatePrivateKey('ed25519') })],
    [404, 'blob_not_found', () => alice.da.payload('00'.repeat(32))],
  ];
  const before = [files(), (await alice.status()).blocks];
  for (const [status, code, send] of cases) {
    await expect(send()).rejects.toMatchObject({ status, code });
  }
  expect([files(), (await alice.status()).blocks]).toEqual(before);
  expect(await daMetric(network, 0, 'da_ingests_total{outcome="decompression_bomb"}')).toBe(1);
});

test('blobs sent at once each get a sequence, and the losers of a race leave nothing', async () => {
  const before = files().length;
  const send = (text) => alice.submitBlob(Buffer.from(text), { epoch: 4 });
  const replies = await Promise.all(['a', 'b', 'c'].map(send));
  expect(replies.map(({ sequence }) => sequence).sort()).toEqual([0, 1, 2]);
  // A mark, a manifest, a data shard and four of parity.
  expect(files()).toHaveLength(before + 3 * 7);
  expect(await send('b')).toMatchObject({ duplicate: true, sequence: replies[1].sequence });
});

test('an old blob is not taken for a repeat once its alias has moved on', async () => {
  const send = (text) => alice.submitBlob(Buffer.from(text), { alias: 'moving' });
  await send('old');
  await send('new');
  await expect(send('old')).rejects.toThrow(/under another alias or owner/);
});

test('a blob is read through the loss of as many shards as its parity, and then repaired', async () => {
  const payload = randomBytes(8 * 4096);
  const { receipt } = await alice.submitBlob(payload);
  const shards = heldShards(network, 0, receipt);
  const file = (index) => shardFile(network, 0, receipt, index);
  const original = readFileSync(file(9));
  for (const index of [0, 3, 7]) rmSync(file(index));
  writeFileSync(file(9), randomBytes(4096));
  expect(payload.equals(await alice.da.payload(receipt.storage_ticket))).toBe(true);
  await waitFor(
    () =>
      String(heldShards(network, 0, receipt)) === String(shards) &&
      original.equals(readFileSync(file(9))),
    'the repair',
  );

  for (const index of [0, 1, 2, 3, 4]) rmSync(file(index));
  const lost = alice.da.payload(receipt.storage_ticket);
  await expect(lost).rejects.toMatchObject({ status: 503, code: 'too_few_shards' });
  await waitFor(
    async () => (await daMetric(network, 0, 'da_blobs{state="damaged"}')) === 1,
    'the alarm',
  );

  expect(await alice.submitBlob(payload)).toMatchObject({ duplicate: true, receipt });
  expect(payload.equals(await alice.da.payload(receipt.storage_ticket))).toBe(true);
});

test('the commands submit, get, prove and verify a file', async () => {
  const path = (name) => join(network.dir, name);
  writeFileSync(path('in'), 'quarterly figures\n'.repeat(1000));
  writeFileSync(path('key'), `\uFEFF${GOVERNANCE_KEY.toUpperCase()}\r\n`);
  const terms = ['--alias', 'report', '--compression', 'gzip', '--governance-meta', 'who=council'];
  const { receipt } = await cli('submit', '--payload', path('in'), ...terms);
  const named = ['--alias', 'report'];
  const [proof, opened, sample, audit] = await Promise.all([
    cli('prove', ...named),
    cli('manifest', ...named, '--governance-key-file', path('key')),
    cli('sample', ...named, '--offset', '17999'),
    cli('audit', ...named),
    cli('get', '--ticket', receipt.storage_ticket, '--out', path('out')),
  ]);
  expect(readFileSync(path('out'))).toEqual(readFileSync(path('in')));
  expect(sample).toMatchObject({ valid: true, offset: 16_384 });
  expect(audit).toMatchObject({ valid: true });
  expect(atob(opened.metadata[0].value)).toBe('council');
  const [sealed] = (await alice.da.manifest(receipt.storage_ticket)).metadata;
  expect(Buffer.from(sealed.value).includes('council')).toBe(false);

  writeFileSync(path('proof'), JSON.stringify(proof));
  writeFileSync(path('forged'), JSON.stringify({ ...proof, root: proof.bundle_hash }));
  const verdicts = ['proof', 'forged'].map((name) => cli('verify', '--proof', path(name)));
  expect(await Promise.all(verdicts)).toMatchObject([
    { valid: true },
    expect.stringMatching(/path does not lead/),
  ]);
});

test('an expired blob is retired and deleted, and after a restart it cannot be replayed', async () => {
  const baseline = {
    ...model.DEFAULT_DA_POLICY.baseline,
    hot_retention_secs: 0,
    cold_retention_secs: 2,
  };
  await alice.execute([da('SetPolicy', { ...model.DEFAULT_DA_POLICY, baseline })]);
  const before = [files(), await alice.da.quota(network.alice)];
  const request = signed(Buffer.from('brief'), { epoch: 5, sequence: 1 });
  const { receipt } = await alice.da.ingest(request);
  await waitFor(() => !files().some((path) => path.includes(receipt.manifest_hash)), 'collection');
  expect([files(), await alice.da.quota(network.alice)]).toEqual(before);

  await network.localnet('kill', 'peer0');
  await network.localnet('start', 'peer0');
  const code = await waitFor(
    () => alice.da.ingest(request).catch((error) => error.status === 409 && error.code),
    'the plane to answer',
  );
  expect(code).toBe('stale_sequence');
});
