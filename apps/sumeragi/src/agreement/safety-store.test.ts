import { nativeCrypto } from '@iroha-ts/crypto/native';
import { blockHash, buildManifest } from '@iroha-ts/model';
import { Database } from '@iroha-ts/platform';
import { startBackends } from '@iroha-ts/testing';
import { TestPeer } from '@iroha-ts/testing/services';
import { hashOf, openContext, peerSigner } from '../context.fixture.js';
import { migrations } from '../migrations.js';
import { SafetyStore } from './safety-store.js';

const GENESIS = hashOf('genesis');
const KEY = peerSigner('a').publicKey;
const hasher = nativeCrypto.hashFunction('blake2b-256');

let backends;
let peer;
let database;
beforeAll(async () => (backends = await startBackends()));
afterAll(() => backends.stop());
beforeEach(async () => {
  peer = await TestPeer.create(backends);
  const { context } = await openContext(peer);
  database = new Database(context, peer.document.postgres, { schema: 'sumeragi', migrations });
  await database.open();
});
afterEach(() => peer.stop());

const claim = (genesis = GENESIS, key = KEY) => SafetyStore.claim(database, genesis, key);

function persistAt(height, withBlock = true) {
  const links = { prev_block_hash: GENESIS, prev_result_hash: GENESIS };
  const { header } = buildManifest(
    hasher,
    { height, ...links, creation_time_ms: 1, view: 0, proposer: KEY },
    [],
    [],
  );
  const block = { header, body: { transactions: [], sections: [] } };
  const standing = { kind: 'Settled', value: { through_height: 1 } };
  return {
    kind: 'persist',
    record: { standing, height, backed: null, lock: null, timeout: null, justification: null },
    held: withBlock ? { hash: blockHash(hasher, header), block, transactionHashes: [] } : null,
  };
}

test('the last record and the blocks of its height survive a SIGKILL of Postgres', async () => {
  const { store, stored } = await claim();
  expect(stored).toEqual({ record: null, blocks: [], restored: false });
  await store.persist(persistAt(2));
  await store.persist(persistAt(3));
  await backends.postgresServer.restart();
  await store.persist(persistAt(3, false));
  const { record, held } = persistAt(3);
  expect((await claim()).stored).toEqual({ record, blocks: [held.block], restored: false });
});

test('a process that has been replaced writes nothing', async () => {
  const first = await claim();
  await first.store.persist(persistAt(2));
  const second = await claim();
  await expect(first.store.persist(persistAt(3))).rejects.toMatchObject({ code: 'fenced' });
  await expect(first.store.checkFence()).rejects.toMatchObject({ code: 'fenced' });
  await second.store.checkFence();
  const { record, blocks } = (await claim()).stored;
  expect([record.height, blocks.map(({ header }) => header.height)]).toEqual([2, [2]]);
});

test('a fencing number is not given out again after the row is lost', async () => {
  const first = await claim();
  await peer.sql()`delete from sumeragi.safety`;
  await claim();
  await expect(first.store.persist(persistAt(2))).rejects.toMatchObject({ code: 'fenced' });
});

test('a row put back from a dump stops the running process, and is distrusted until rewritten', async () => {
  const sql = peer.sql();
  const { store } = await claim();
  await store.persist(persistAt(2));
  await sql`create table dump as select * from sumeragi.safety`;
  await store.persist(persistAt(3));
  await sql`delete from sumeragi.safety`;
  await sql`insert into sumeragi.safety select * from dump`;
  await expect(store.persist(persistAt(4))).rejects.toMatchObject({ code: 'fenced' });

  expect((await claim()).stored.restored).toBe(true);
  const again = await claim();
  expect(again.stored.restored).toBe(true);
  await again.store.persist(persistAt(5));
  expect((await claim()).stored.restored).toBe(false);
});

test('routine maintenance does not look like a restore', async () => {
  await (await claim()).store.persist(persistAt(2));
  await peer.sql()`vacuum (full, freeze) sumeragi.safety`;
  expect((await claim()).stored.restored).toBe(false);
});

test('another genesis is refused without fencing out the rightful process', async () => {
  const { store } = await claim();
  await expect(claim(hashOf('other'))).rejects.toThrow(`is for genesis ${GENESIS}`);
  await store.checkFence();
});

test('the record of another key is not used', async () => {
  await (await claim()).store.persist(persistAt(2));
  expect((await claim(GENESIS, peerSigner('b').publicKey)).stored.record).toBeNull();
});
