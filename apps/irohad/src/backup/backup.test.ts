import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { executorService } from '@iroha-ts/executor';
import { kuraService } from '@iroha-ts/kura';
import { connectExecutor, connectKura, SCHEMA_VERSIONS, schemaVersion } from '@iroha-ts/platform';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { TEST_CHAIN, TestChain, TestPeer } from '@iroha-ts/testing/services';
import fc from 'fast-check';
import { datedFile, pruneFolder, writeWhole } from './backup-files.js';
import { BackupReader, encodeHead, encodeTable } from './backup-stream.js';
import { restoreBackup } from './restore-backup.js';
import { PEER_SCHEMAS, tablesOf } from './schemas.js';
import { writeBackup } from './write-backup.js';

let backends, source, target, backup, folder, running;

/** Every row of every table, so that a table that a backup misses shows too. */
async function rowsOf(peer) {
  const sql = peer.sql();
  const rows = {};
  for (const schema of ['kura', 'executor']) {
    for (const { name } of await tablesOf(sql, schema)) {
      const found = await sql`select t::text from ${sql(schema)}.${sql(name)} t order by 1`;
      rows[`${schema}.${name}`] = found.map(({ t }) => t);
    }
  }
  await sql.end();
  return rows;
}

const restore = (peer, bytes, options = {}) =>
  restoreBackup(peer.sql(), Readable.from([bytes]), {
    chain: TEST_CHAIN,
    replace: false,
    ...options,
  });

const edited = (from, to) =>
  gzipSync(Buffer.from(gunzipSync(backup).toString('latin1').replace(from, to), 'latin1'));

beforeAll(async () => {
  backends = await startBackends();
  folder = fs.mkdtempSync(join(tmpdir(), 'iroha-backup-'));
  [source, target] = [await TestPeer.create(backends), await TestPeer.create(backends)];
  running = await source.host([kuraService, executorService]);
  await source.ready('executor');
  await source.client(connectKura, 'kura').append({ blocks: new TestChain().stored });
  const executor = source.client(connectExecutor, 'executor');
  await waitFor(async () => (await executor.getChainState({})).height === 1, 'genesis');
  const output = new PassThrough();
  [backup] = await Promise.all([buffer(output), writeBackup(source.sql(), output)]);
});

afterAll(async () => {
  await Promise.all([source.stop(), target.stop()]);
  await backends.stop();
  fs.rmSync(folder, { recursive: true });
});

test('every service knows the version of each schema that a backup holds', () => {
  const versions = [...PEER_SCHEMAS].map(([name, migrations]) => [name, migrations.length]);
  expect(SCHEMA_VERSIONS).toEqual(Object.fromEntries(versions));
});

test('a database without a chain gives no backup', async () => {
  await expect(writeBackup(target.sql(), new PassThrough())).rejects.toThrow('holds no chain');
});

test('a disk that fills fails the backup', async () => {
  const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('ENOSPC')) });
  await expect(writeBackup(source.sql(), full)).rejects.toThrow('ENOSPC');
});

test('a running peer is not restored', async () => {
  await expect(restore(source, backup, { replace: true })).rejects.toThrow(
    'stop the peer first: iroha-executor, iroha-kura connected',
  );
  await running.stop();
});

test('a restore gives back every row', async () => {
  expect(await restore(target, backup)).toMatchObject({ chain: TEST_CHAIN, height: 1 });
  const rows = await rowsOf(target);
  expect(rows['executor.state'].length).toBeGreaterThan(5);
  expect(rows).toEqual(await rowsOf(source));
});

test.each([
  ['without --replace', () => backup, { replace: false }, 'give --replace'],
  ['of another chain', () => backup, { chain: 'other' }, 'other'],
  ['of another kind of file', () => Buffer.from('-- PostgreSQL dump'), {}, 'not a readable file'],
  ['of an empty file', () => Buffer.alloc(0), {}, 'not a readable file'],
  ['of a later format', () => edited('backup 1', 'backup 2'), {}, 'later release'],
  ['of a later schema', () => edited('"version":1', '"version":9'), {}, 'at version 9'],
  ['cut inside a table', () => gzipSync(gunzipSync(backup).subarray(0, 4000)), {}, 'ends early'],
  ['cut before its checksum', () => backup.subarray(0, -6), {}, /damaged|not a readable/],
  ['with bytes added', () => Buffer.concat([backup, gzipSync('x')]), {}, 'bytes follow'],
])('a restore %s is refused, and changes nothing', async (_case, bytes, options, message) => {
  const before = await rowsOf(target);
  await expect(restore(target, bytes(), { replace: true, ...options })).rejects.toThrow(message);
  expect(await rowsOf(target)).toEqual(before);
});

test("a later release's database gives no backup, and is replaced only in a downgrade", async () => {
  await target.sql()`insert into executor.migrations values (999, 'later')`;
  await target.sql()`update executor.tip set height = 7`;
  const before = await rowsOf(target);
  await expect(writeBackup(target.sql(), new PassThrough())).rejects.toThrow('at version 999');
  await expect(restore(target, backup, { replace: true })).rejects.toThrow('at version 999');
  expect(await rowsOf(target)).toEqual(before);
  await restore(target, backup, { replace: true, downgrade: true });
  expect(await schemaVersion(target.sql(), 'executor')).toBe(SCHEMA_VERSIONS.executor);
});

test('a table of any size, in rows of any size, is read back as it was written', async () => {
  const sizes = fc.array(fc.constantFrom(0, 1, 999, 2 ** 20 - 1, 2 ** 20, 2 ** 21 + 1), {
    maxLength: 4,
  });
  const contents = { chain: 'c', height: 1, schemas: [] };
  const roundTrip = async (lengths) => {
    const rows = lengths.map((length, index) => Buffer.alloc(length, index + 1));
    const file = Buffer.concat([encodeHead(contents), await buffer(encodeTable(rows))]);
    const reader = new BackupReader(Readable.from([gzipSync(file, { level: 1 })]));
    expect(await reader.contents()).toEqual(contents);
    expect((await buffer(reader.table())).equals(Buffer.concat(rows))).toBe(true);
    await reader.end();
  };
  await fc.assert(fc.asyncProperty(sizes, roundTrip), { seed: 1, numRuns: 12 });
});

test('a folder keeps its newest backups and whatever is not ours, and no half-written one', async () => {
  const old = ['20200101T000000000Z.backup', '20200102T000000000Z.backup.partial'];
  const kept = ['20200103T000000000Z.backup', '1-notes.txt'];
  for (const name of [...old, ...kept]) fs.writeFileSync(join(folder, name), '');
  await expect(
    writeWhole(datedFile(folder), () => Promise.reject(new Error('x'))),
  ).rejects.toThrow();
  const file = datedFile(folder);
  await writeWhole(file, (output) => writeBackup(source.sql(), output));
  await expect(writeWhole(file, () => Promise.resolve())).rejects.toThrow('exists');
  pruneFolder(folder, 2);
  expect(fs.readdirSync(folder).sort()).toEqual([...kept, file.split('/').at(-1)].sort());
});
