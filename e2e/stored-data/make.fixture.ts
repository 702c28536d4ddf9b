// `npm run make:stored-data` has jest run this. It makes the folder of the next format version.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeUtf8 } from '@iroha-ts/codec';
import { formatPrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { formatManifest, generateManifest, TEST_GENESIS_KEY } from '@iroha-ts/genesis';
import { log } from '@iroha-ts/ledger/fixtures';
import { PLANE_NAMES } from '@iroha-ts/localnet';
import { COLLECTIONS } from '@iroha-ts/model';
import { connectKura, parseAddress, SCHEMA_VERSIONS } from '@iroha-ts/platform';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import { Iroha2Client, signedQuery, startOf } from '@iroha-ts/testing/services';
import { da } from '../../libs/ledger/src/da/da.fixture.js';
import { editSettings, expectOneChain, getJson, pay, peerSettings } from '../network.fixture.js';
import { databaseUrl, factsOf, irohad, saveNetwork, storedVersions } from './archive.fixture.js';
import { askReplica } from './ask-replica.fixture.js';
import { closingStory } from './closing-story.fixture.js';
import { ALGORITHMS } from './coverage.fixture.js';
import { deployOnRealHost, hostingStory, SERVER } from './hosting-story.fixture.js';
import { ledgerStory } from './ledger-story.fixture.js';
import { DA_POLICY, planesStory } from './planes-story.fixture.js';
import { keyOf, Recorder } from './recorder.fixture.js';

const DAY_MS = 86_400_000;
const PAGE = '<h1>Stored</h1>';
const BLOB = 'a blob that is kept for a century';
const PATIENT = { timeoutMs: 120_000 };

const scratch = fs.mkdtempSync(join(tmpdir(), 'iroha-make-'));
let network;
let reading;

afterAll(async () => {
  await reading?.kill();
  await network?.stop();
  fs.rmSync(scratch, { recursive: true });
});

function versionToMake() {
  const last = storedVersions().at(-1) ?? 0;
  if (process.env.REPLACE_UNRELEASED) return Math.max(last, 1);
  if (last === 0 || JSON.stringify(factsOf(last).schemas) !== JSON.stringify(SCHEMA_VERSIONS)) {
    return last + 1;
  }
  throw new Error(
    `v${last} has these very schemas. Add a migration, so that earlier releases refuse the new ` +
      `format; or, if no release has had v${last}, give --replace-unreleased`,
  );
}

/** For this process, and those that it starts. Gives the function that undoes it. */
function turnClocksBack() {
  const preload = join(scratch, 'clock.cjs');
  fs.writeFileSync(preload, `const real = Date.now; Date.now = () => real() - ${DAY_MS};`);
  process.env.NODE_OPTIONS = `--require ${JSON.stringify(preload)}`;
  const real = Date.now;
  Date.now = () => real() - DAY_MS;
  return () => {
    delete process.env.NODE_OPTIONS;
    Date.now = real;
  };
}

function start() {
  const genesisPublicKey = TEST_GENESIS_KEY.publicKey;
  const crypto = { allowed_signing: ALGORITHMS };
  // The story signs as this plane too.
  const private_key = formatPrivateKey(privateKeyFromSeed('ed25519', encodeUtf8('da of 0')));
  return startNetwork({
    validators: 1,
    observers: 1,
    planes: PLANE_NAMES,
    hosting: true,
    genesis: Buffer.from(formatManifest(generateManifest({ genesisPublicKey, crypto }))),
    peerSettings: ({ index }) =>
      index === 0 ? { da: { private_key } } : { soracloud: { hosting: { enabled: false } } },
  });
}

async function usePlanes() {
  const site = join(scratch, 'site');
  fs.mkdirSync(site);
  fs.writeFileSync(join(site, 'index.html'), PAGE);
  fs.writeFileSync(join(site, 'server.cjs'), SERVER);
  const flags = ['--name', 'stored.sora', '--pin-min-replicas', '1'];
  expect(await network.iroha(['app', 'site', 'publish', site, ...flags])).toMatchObject({
    code: 0,
  });
  const [pin] = (await network.client().list('pins')).items;
  expect(pin).toMatchObject({ status: 'Active', expires_at_ms: null });
  await network.client().execute([da('SetPolicy', DA_POLICY)]);
  const { receipt } = await network.client().submitBlob(Buffer.from(BLOB));
  await waitFor(async () => (await network.client().soracloud.hosts()).length, 'a host', PATIENT);
  await deployOnRealHost(network.client(), pin);
  const hosted = await waitFor(() => askReplica(network), 'the replica', PATIENT);
  expect(hosted).toMatch(/^a sealed word 0\.\d+$/);
  return {
    site: pin,
    hosted,
    page: { path: '/soradns/stored.sora/', text: PAGE },
    blob: { ticket: receipt.storage_ticket, text: BLOB },
  };
}

/** Stops both peers, with a transaction in peer0's journal that no block holds. Gives its hash. */
async function crashAfterAccepting() {
  await network.localnet('stop', 'peer1');
  await network.localnet('stop', 'postgres');
  const transaction = network.client().sign([log('never committed')], { timeToLiveMs: 3000 });
  await network.client().submit(transaction);
  await network.localnet('kill', 'peer0');
  await network.localnet('start', 'postgres');
  return transaction.hash;
}

/** The blocks of the day before are then too old for a snapshot to bring them. */
async function restartFromSnapshot() {
  await network.localnet('wipe', 'peer1');
  editSettings(network, 1, (settings) => (settings.snapshot = { enabled: true }));
  await network.localnet('start', 'peer0');
  const { block_height } = await pay(network);
  await network.localnet('start', 'peer1');
  await expectOneChain(network, [0, 1], block_height);
  expect(await getJson(network, 1, '/v1/blocks/2')).toMatchObject({ code: 'block_not_kept' });
}

/** With no Sumeragi running, the tip stays as the story leaves it. */
async function appendStory(site) {
  const { private_key, kura: addresses, internal } = peerSettings(network, 0);
  keyOf(private_key);
  const chain = await Recorder.following(databaseUrl(network, 0));
  const sale = ledgerStory(chain);
  await planesStory(chain, site);
  hostingStory(chain, site);
  closingStory(chain);

  reading = irohad(network, 0, '--services', 'kura,executor,torii');
  const kura = connectKura(parseAddress(addresses.address), internal.token);
  await waitFor(() => kura.append({ blocks: chain.stored }), 'Kura', PATIENT);
  kura.close();
  const { header, result } = chain.tip;
  const minHeight = header.height;
  await waitFor(() => network.client().list('domains', { minHeight }), 'the state', PATIENT);
  return { height: header.height, state_root: result.state_root, sale };
}

async function readAnswers(height) {
  const answers = {};
  for (const { path } of Object.values(COLLECTIONS)) {
    const { items } = await getJson(network, 0, `${path}?limit=12`);
    expect([path, items?.length > 0]).toEqual([path, true]);
    answers[`${path}?limit=12`] = { items };
  }
  for (const path of ['/v1/parameters', '/v1/staking', '/v1/blocks/1', `/v1/blocks/${height}`]) {
    answers[path] = await getJson(network, 0, path);
  }
  // Kura derives these headers when they are first asked for.
  const headers = signedQuery(startOf('FindBlockHeaders'));
  expect((await new Iroha2Client([network.toriiUrl()]).post(headers)).status).toBe(200);
  return answers;
}

test('the stored data is made', async () => {
  const version = versionToMake();
  const resetClocks = turnClocksBack();
  network = await start();
  const { site, ...served } = await usePlanes();
  const settled = await crashAfterAccepting();
  resetClocks();
  await restartFromSnapshot();
  const journalled = await crashAfterAccepting();
  const tip = await appendStory(site);
  const answers = await readAnswers(tip.height);
  await reading.kill();
  const postgres = fs.readFileSync(join(network.dir, 'postgres/data/PG_VERSION'), 'utf8').trim();
  const facts = { schemas: SCHEMA_VERSIONS, postgres, ...tip, ...served };
  await saveNetwork(network, version, { ...facts, expired: [settled, journalled], answers });
}, 900_000);
