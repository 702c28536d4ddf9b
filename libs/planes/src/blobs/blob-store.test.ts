import { randomBytes, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { loadConfig, z } from '@iroha-ts/platform';
import { filesUnder } from '@iroha-ts/testing';
import fc from 'fast-check';
import { startS3 } from './s3-server.fixture.js';
import { S3Store } from './s3-store.js';
import { storageSection } from './storage-section.js';
import { VolumeStore } from './volume-store.js';

const root = fs.mkdtempSync(join(tmpdir(), 'iroha-blobs-'));
const never = new AbortController().signal;
let s3;
let folder;

beforeAll(async () => (s3 = await startS3(join(root, 's3'))));
beforeEach(() => void (folder = join(root, randomUUID())));
afterAll(async () => {
  await s3.stop();
  fs.rmSync(root, { recursive: true });
});

const onVolume = (maxBytes?) => new VolumeStore(folder, maxBytes);
const inS3 = (maxBytes?, access = {}) =>
  new S3Store(
    folder,
    { ...s3.access, prefix: `${folder.slice(-12)}/`, ...access },
    never,
    maxBytes,
  );
const bytes = (text) => Buffer.from(text);
const textOf = async (found) => (await found) && Buffer.from(await found).toString();
const staged = () => fs.readdirSync(join(folder, 'staging'));

async function keysOf(store, prefix?) {
  const keys = [];
  for await (const { key } of store.list(prefix)) keys.push(key);
  return keys.sort();
}

async function* failing() {
  yield await Promise.resolve(bytes('half'));
  throw new Error('the sender left');
}

describe.each([
  ['a volume', onVolume],
  ['S3', inS3],
])('on %s', (_, open) => {
  test('a stream comes back whole, and in any range', async () => {
    const store = open();
    const pieces = [randomBytes(300_000), Buffer.alloc(0), randomBytes(500_001)];
    const whole = Buffer.concat(pieces);
    expect(await store.put('a/b.bin', Readable.from(pieces))).toBe(800_001);
    expect(whole.equals(await store.get('a/b.bin'))).toBe(true);
    const ranges = [
      [0, 1],
      [5, 5],
      [262_143, 524_290],
      [800_000, 900_000],
      [800_001, 800_002],
    ];
    for (const [start, end] of ranges) {
      const part = await store.get('a/b.bin', { start, end });
      expect([start, whole.subarray(start, end).equals(part)]).toEqual([start, true]);
    }
    await store.put('empty', bytes(''));
    expect([await textOf(store.get('empty')), await store.size('empty')]).toEqual(['', 0]);
    for (const key of ['b', 'a/c']) {
      expect([await store.get(key), await store.size(key), await store.delete(key)]).toEqual([
        undefined,
        undefined,
        false,
      ]);
    }
  });

  test('usage follows concurrent writes and deletions, and a restart finds the same', async () => {
    const store = open();
    const step = fc.tuple(
      fc.constantFrom('x/1', 'x/2', 'x/y/3', 'z'),
      fc.option(fc.nat(50), { freq: 3 }),
    );
    const steps = fc.sample(step, { seed: 1, numRuns: 40 });
    await Promise.all(
      steps.map(([key, size]) =>
        size === null ? store.delete(key) : store.put(key, randomBytes(size)),
      ),
    );
    await store.put('x/1', bytes('last'));
    const keys = await keysOf(store);
    const sizes = await Promise.all(keys.map((key) => store.size(key)));
    const usage = { blobs: keys.length, bytes: sizes.reduce((sum, size) => sum + size) };
    expect([await store.usage(), await open().usage()]).toEqual([usage, usage]);
    expect(await keysOf(store, 'x/')).toEqual(keys.filter((key) => key !== 'z'));
  });

  test('a write that fails, is too long or does not fit leaves the old blob and nothing else', async () => {
    const store = open(10);
    await store.put('key', bytes('old'));
    await expect(store.put('key', failing())).rejects.toThrow('the sender left');
    await expect(store.put('key', bytes('12345'), { maxBytes: 4 })).rejects.toMatchObject({
      code: 'blob_too_large',
    });
    await expect(store.put('new', bytes('12345678'))).rejects.toMatchObject({
      code: 'storage_full',
    });
    expect([await textOf(store.get('key')), await keysOf(store), staged()]).toEqual([
      'old',
      ['key'],
      [],
    ]);
    expect(await store.put('new', bytes('1234567'))).toBe(7);
  });

  test('a stage shows nothing until it returns, and nothing ever if it throws', async () => {
    const store = open();
    const fill = async (stage) => {
      await Promise.all([stage.put('p/1', bytes('one')), stage.put('p/2', bytes('two'))]);
      expect([await textOf(stage.get('p/2')), await store.get('p/2')]).toEqual(['two', undefined]);
    };
    const refuse = (stage) => fill(stage).then(() => Promise.reject(new Error('bad digest')));
    await expect(store.stage(refuse)).rejects.toThrow('bad digest');
    expect([await keysOf(store), staged()]).toEqual([[], []]);
    await store.stage(fill);
    expect([await keysOf(store), staged()]).toEqual([['p/1', 'p/2'], []]);
  });

  test('a restart removes what a crash left half written', async () => {
    await new Promise((reached) => {
      void open().stage((stage) =>
        stage.put('key', bytes('lost')).then(() => new Promise(reached)),
      );
    });
    expect(staged()).toHaveLength(1);
    expect([await open().usage(), staged()]).toEqual([{ bytes: 0, blobs: 0 }, []]);
  });

  test.each([
    '',
    '../x',
    'a/../../x',
    '/a',
    'a//b',
    'a/',
    '.a',
    'A',
    'a\0',
    'a\\b',
    'a?b',
    'a\n',
    'a'.repeat(201),
  ])('the key %j is refused', async (key) => {
    const store = open();
    for (const call of ['put', 'get', 'size', 'delete']) {
      await expect(store[call](key, call === 'put' ? bytes('x') : undefined)).rejects.toMatchObject(
        { code: 'invalid_blob_key' },
      );
    }
  });
});

test('a volume takes back the new blobs of a stage that it cannot finish, and keeps no empty folder', async () => {
  const store = onVolume();
  await store.put('file', bytes('x'));
  const clash = async (stage) => [
    await stage.put('a/b/c', bytes('1')),
    await stage.put('file/d', bytes('2')),
  ];
  await expect(store.stage(clash)).rejects.toThrow(/EEXIST|ENOTDIR/);
  expect([fs.readdirSync(join(folder, 'blobs')), staged()]).toEqual([['file'], []]);
  expect(await store.usage()).toEqual({ bytes: 1, blobs: 1 });
});

test("a later release's folder is not touched", async () => {
  await onVolume().put('key', bytes('x'));
  fs.writeFileSync(join(folder, 'FORMAT'), 'iroha-ts blobs 2\n');
  fs.writeFileSync(join(folder, 'staging', randomUUID()), 'in progress');
  const before = filesUnder(folder);
  await expect(onVolume().delete('key')).rejects.toThrow('this release reads "iroha-ts blobs 1"');
  expect(filesUnder(folder)).toEqual(before);
});

test("a later release's bucket is not touched", async () => {
  const prefix = `${randomUUID()}/`;
  await inS3(undefined, { prefix }).put('key', bytes('x'));
  await inS3(undefined, { prefix: `${prefix}v2/` }).put('key', bytes('y'));
  const store = inS3(undefined, { prefix });
  await expect(store.delete('key')).rejects.toThrow(`this release reads only ${prefix}v1/`);
  expect(await store.size('key')).toBe(1);
});

test('a wrong key or bucket is an outage, never an empty store', async () => {
  const wrong = [{ accessKeyId: 'nobody' }, { url: s3.access.url.replace('bucket', 'other') }];
  for (const access of wrong) {
    const store = inS3(undefined, access);
    await expect(store.usage()).rejects.toMatchObject({ code: 'service_unavailable' });
    await expect(store.get('key')).rejects.toThrow(/InvalidAccessKeyId|NoSuchBucket/);
  }
});

test('S3 is used only with its own credentials from the settings', () => {
  const load = (s3Settings, environment = {}) =>
    loadConfig(z.object({ da: z.strictObject({ storage: storageSection }) }), {
      document: { da: { storage: { path: 'da', s3: s3Settings } } },
      directory: root,
      environment: { AWS_ACCESS_KEY_ID: 'a', AWS_SECRET_ACCESS_KEY: 'b', ...environment },
    }).da.storage.s3;
  const settings = { url: 'https://s3.example/bucket', prefix: 'peer0', access_key_id: 'id' };
  expect(load(undefined)).toBeUndefined();
  expect(() => load(settings)).toThrow(
    'da.storage.s3: needs url, access_key_id and secret_access_key',
  );
  expect(load(settings, { IROHA_DA__STORAGE__S3__SECRET_ACCESS_KEY: 'secret' })).toMatchObject({
    prefix: 'peer0/',
    secretAccessKey: 'secret',
  });
  expect(() => load({ ...settings, url: 'https://me:pw@s3.example' })).toThrow(
    'without credentials',
  );
});
