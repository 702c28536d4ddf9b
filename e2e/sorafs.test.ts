// One provider behind its Torii. What needs several is in planes/.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import * as model from '@iroha-ts/model';
import { buildManifest, encodeManifest, manifestDigest } from '@iroha-ts/sorafs';
import { blake3Hex } from '@iroha-ts/crypto';
import { startNetwork, waitFor } from '@iroha-ts/testing';
import { LONG_MS } from './network.fixture.js';
import * as f from './planes/pinning.fixture.js';

jest.setTimeout(LONG_MS);

const CAPACITY = 8_000_000;
const video = f.noise('video', 2_500_000);
const files = {
  'index.html': Buffer.from('<h1>home</h1>'),
  'docs/index.html': Buffer.from('<h1>docs</h1>'),
  'docs/a b.CSS': Buffer.from('p {}'),
  'media/empty': Buffer.alloc(0),
  'media/video.mp4': video,
};

let network, alice, site, providerId;

beforeAll(async () => {
  const peerSettings = () => ({ sorafs: { capacity_bytes: CAPACITY } });
  network = await startNetwork({ validators: 1, planes: ['sorafs'], peerSettings });
  alice = network.client();
  providerId = (await alice.sorafs.state()).provider_id;
  expect((await alice.list('providers')).height).toBe(1);
  site = await f.pinned(alice, files, { min_replicas: 1 });
});
afterAll(() => network?.stop());

/** Unlike fetch, it sends the path as it is written. */
function send(path, { body = undefined, ...options } = {}) {
  const { hostname, port } = new URL(network.toriiUrl());
  return new Promise((resolve, reject) => {
    const sent = request({ hostname, port, path, ...options }, (response) =>
      response.toArray().then((pieces) => {
        const bytes = Buffer.concat(pieces);
        const code = response.statusCode >= 400 && bytes.length > 0 && JSON.parse(bytes).code;
        resolve({ status: response.statusCode, headers: response.headers, bytes, code });
      }, reject),
    );
    sent.on('error', reject).end(body);
  });
}
const get = (path, headers = {}, method = 'GET') =>
  send(`/sorafs/cid/${site.root}${path}`, { headers, method });
const stored = () => f.storedFiles(network, 0);
const settle = (settings) => alice.execute([model.setParameter(model.sorafsParameter(settings))]);

describe('the gateway', () => {
  test.each([
    ['/', 'index.html', 'text/html; charset=utf-8'],
    ['/docs/?v=2', 'docs/index.html', 'text/html; charset=utf-8'],
    ['/docs/a%20b.CSS', 'docs/a b.CSS', 'text/css; charset=utf-8'],
    ['/media/empty', 'media/empty', 'application/octet-stream'],
    ['/media/video.mp4', 'media/video.mp4', 'video/mp4'],
  ])('serves %s in a sandbox', async (path, name, type) => {
    const [whole, head] = [await get(path), await get(path, {}, 'HEAD')];
    expect(whole.bytes.equals(files[name])).toBe(true);
    for (const { status, headers } of [whole, head]) {
      expect([status, headers['content-type']]).toEqual([200, type]);
      expect(headers['content-length']).toBe(String(files[name].length));
      expect(headers['content-security-policy']).toMatch(/^sandbox (?!.*same-origin)/);
      expect(headers['x-content-type-options']).toBe('nosniff');
    }
  });

  test('adds the slash to a directory', async () => {
    expect((await get('/docs?v=2')).headers.location).toBe('./docs/?v=2');
    expect((await get('')).headers.location).toBe(`./${site.root}/`);
    expect(Buffer.from(await alice.sorafs.file(site.digest, 'docs'))).toEqual(
      files['docs/index.html'],
    );
  });

  test.each([
    ['/../x', 400, 'bad_path'],
    ['/docs/%2e%2e/%2E%2E/x', 400, 'bad_path'],
    ['/docs%2Findex.html', 400, 'bad_path'],
    ['/docs//index.html', 400, 'bad_path'],
    ['/media/', 404, 'file_not_found'],
    ['/nothing', 404, 'file_not_found'],
  ])('refuses %s', async (path, status, code) => {
    expect(await get(path)).toMatchObject({ status, code });
  });

  test('serves a root for as long as any manifest of it is pinned', async () => {
    const bytes = f.noise('twice', 10);
    const first = await f.pinned(alice, bytes);
    expect((await send(`/sorafs/cid/${first.root}`)).bytes).toEqual(bytes);
    await f.pinned(alice, bytes, { storage_class: 'cold' });
    await alice.execute([f.retire(first)]);
    expect((await send(`/sorafs/cid/${first.root}`)).bytes).toEqual(bytes);
  });

  test('gives ranges and honours conditions', async () => {
    const path = '/media/video.mp4';
    const part = await get(path, { range: 'bytes=70000-1999999' });
    expect([part.status, part.headers['content-range']]).toEqual([
      206,
      'bytes 70000-1999999/2500000',
    ]);
    expect(part.bytes.equals(video.subarray(70_000, 2_000_000))).toBe(true);
    expect((await get(path, { range: 'bytes=-3' })).bytes).toEqual(video.subarray(-3));
    expect((await get(path, { range: 'bytes=2500000-' })).status).toBe(416);
    const { etag } = part.headers;
    expect((await get(path, { 'if-none-match': etag })).status).toBe(304);
    expect((await get('/', { 'if-none-match': etag })).status).toBe(200);
    expect((await get('/', { 'if-match': etag })).status).toBe(412);
  });
});

describe('a stream token', () => {
  const chunkWith = (token, content = site) =>
    alice.sorafs.chunk(content.digest, content.plan.chunks.at(-2).digest, token).then(
      () => 'served',
      (error) => `${error.status} ${error.message}`,
    );

  test('gives the chunks and the archive', async () => {
    const token = await alice.sorafs.token(site.digest);
    expect(await alice.sorafs.plan(site.digest)).toEqual(site.plan);
    expect(await chunkWith(token)).toBe('served');
    const pieces = [];
    for await (const piece of alice.sorafs.car(site.digest, token)) pieces.push(piece);
    expect(blake3Hex(Buffer.concat(pieces))).toBe(site.carDigest);
  });

  test('is needed, and holds only as it was signed, for its content and its time', async () => {
    const token = await alice.sorafs.token(site.digest, { ttl_secs: 1 });
    const other = await f.pinned(alice, { a: Buffer.from('a'), b: Buffer.from('b') });
    expect(await chunkWith('')).toMatch(/^428/);
    expect(await chunkWith('AAAA')).toMatch(/^403 .*cannot be read/);
    expect(await chunkWith(await alice.sorafs.token(site.digest), other)).toMatch(/^403 .*not for/);
    await waitFor(async () => /^403 .*expired/.test(await chunkWith(token)), 'its expiry');
    await expect(alice.sorafs.token(site.digest, { max_streams: 9 })).rejects.toThrow('1 to 8');
  });

  test('is not given for a mere claim of a root', async () => {
    const policy = { min_replicas: 1, storage_class: 'cold', retention_epoch: 0n };
    const manifest = encodeManifest(buildManifest(site, policy));
    const digest = manifestDigest(manifest);
    await alice.execute([model.registerPin(manifest, site)]);
    await expect(alice.sorafs.token(digest)).rejects.toMatchObject({ status: 404 });
    await alice.execute([f.retire({ digest })]);
    await expect(alice.sorafs.token(digest)).rejects.toMatchObject({ status: 410 });
  });

  test('is held to its limits', async () => {
    for (const limits of [{ requests_per_minute: 1 }, { rate_limit_bytes: 100 }]) {
      const token = await alice.sorafs.token(site.digest, limits);
      expect([await chunkWith(token), await chunkWith(token)]).toEqual([
        'served',
        expect.stringMatching(/^429 the stream token allows/),
      ]);
    }
    const token = await alice.sorafs.token(site.digest, { max_streams: 1, rate_limit_bytes: 1000 });
    for await (const piece of alice.sorafs.car(site.digest, token)) {
      expect(piece.length).toBeGreaterThan(0);
      expect(await chunkWith(token)).toMatch(/^429 .*1 streams at once/);
      break;
    }
    await waitFor(async () => (await alice.sorafs.state()).fetch_inflight === 0, 'its end');
  });
});

describe('an upload that is refused leaves nothing behind', () => {
  let before;
  beforeEach(() => void (before = stored()));
  afterEach(() => waitFor(() => stored().join() === before.join(), 'the store to be as it was'));

  const refusalOf = async (content, car = content.car) => {
    await alice.execute([content.register]);
    const error = await alice.sorafs.upload(content.digest, car).catch((thrown) => thrown);
    await alice.execute([f.retire(content)]);
    return `${error.status} ${error.code}: ${error.message}`;
  };

  test('with no pin, or a retired one', async () => {
    const content = await f.packed(f.noise('unpinned', 10));
    await expect(alice.sorafs.upload(content.digest, content.car)).rejects.toMatchObject({
      status: 404,
    });
    await alice.execute([content.register, f.retire(content)]);
    await expect(alice.sorafs.upload(content.digest, content.car)).rejects.toMatchObject({
      status: 410,
    });
  });

  test('with a wrong byte, or too few', async () => {
    const content = await f.packed(f.noise('wrong', 2_000_000));
    const wrong = Buffer.from(content.car);
    wrong[400_000] ^= 1;
    expect(await refusalOf(content, wrong)).toMatch(/^422 invalid_archive: .*digest/);
    const short = (async function* () {
      yield await Promise.resolve(content.car.subarray(0, 900_000));
    })();
    expect(await refusalOf(content, short)).toMatch(/^422 invalid_archive/);
  });

  test('with a path that leaves the archive', async () => {
    const content = await f.packed({ 'zq/passwd': Buffer.from('x') });
    const car = Buffer.from(content.car);
    car.write('..', car.indexOf('namebzq') + 5);
    const policy = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n };
    const manifest = encodeManifest(
      buildManifest({ ...content, carDigest: blake3Hex(car) }, policy),
    );
    const forged = {
      digest: manifestDigest(manifest),
      register: model.registerPin(manifest, content),
    };
    expect(await refusalOf(forged, car)).toMatch(/^422 invalid_archive/);
  });

  test('whose pin states a false tree', async () => {
    const content = await f.packed(f.noise('false', 10));
    const register = model.registerPin(content.manifest, site);
    expect(await refusalOf({ ...content, register })).toMatch(/^422 commitment_mismatch/);
  });

  test('whose connection breaks', async () => {
    const content = await f.packed(f.noise('broken', 2_000_000));
    await alice.execute([content.register]);
    const sent = request(`${network.toriiUrl()}/v1/sorafs/storage/car/${content.digest}`, {
      method: 'PUT',
      headers: { 'content-type': model.CAR_MEDIA_TYPE, 'content-length': content.carSize },
    });
    sent.on('error', () => undefined).write(content.car.subarray(0, 1_500_000));
    await waitFor(() => stored().length > before.length, 'staged chunks');
    sent.destroy();
  });

  test('over quota, or past the capacity', async () => {
    const content = await f.packed(f.noise('large', 3_000_000));
    const limit = (limit_bytes) => ({
      kind: 'SetSorafsQuota',
      value: { account: network.alice, limit_bytes },
    });
    await expect(alice.execute([limit(4_000_000), content.register])).rejects.toThrow('over quota');
    await alice.execute([content.register]);
    const cap = (limit_bytes) => ({
      kind: 'LimitProviderCapacity',
      value: { provider_id: providerId, limit_bytes },
    });
    await alice.execute([cap(4_000_000)]);
    await expect(alice.sorafs.upload(content.digest, content.car)).rejects.toMatchObject({
      status: 507,
    });
    await alice.execute([cap(null), f.retire(content)]);
  });
});

test('a sole copy that goes bad is not served, fails its challenge, and is saved by an upload', async () => {
  const bytes = f.noise('sole', 200_000);
  const content = await f.pinned(alice, bytes);
  expect((await f.challenged(alice, content.digest, providerId, 'before')).status).toBe('Passed');
  const isMended = f.corrupt(f.chunkFile(network, 0, content));
  expect((await f.challenged(alice, content.digest, providerId, 'after')).status).toBe('Failed');
  expect(await send(`/sorafs/cid/${content.root}`)).toMatchObject({
    status: 503,
    code: 'content_unavailable',
  });
  await alice.sorafs.upload(content.digest, content.car);
  await alice.sorafs.waitForReplicas(content.digest);
  expect(isMended()).toBe(true);
  expect((await send(`/sorafs/cid/${content.root}`)).bytes.equals(bytes)).toBe(true);
});

test('content is collected when its retention ends', async () => {
  const before = stored();
  await settle({ epoch_ms: 1000 });
  const content = await f.pinned(alice, f.noise('brief', 300_000), { retention_epoch: 4n });
  await waitFor(() => stored().join() === before.join(), 'its collection');
  expect((await alice.sorafs.pin(content.digest)).retirement.reason).toBe('its retention ended');
  expect(await send(`/sorafs/cid/${content.root}`)).toMatchObject({
    status: 410,
    code: 'pin_retired',
  });
});

test('after a kill it serves what it held, and clears what was half written', async () => {
  await network.localnet('kill', 'peer0');
  const [blobs, digest] = [join(f.storeOf(network, 0), 'blobs'), 'ab'.repeat(32)];
  for (const folder of ['partial', `chunks/${digest}`]) {
    mkdirSync(join(blobs, folder), { recursive: true });
    writeFileSync(join(blobs, folder, digest), '');
  }
  await network.localnet('start', 'peer0');
  await waitFor(async () => (await get('/media/video.mp4')).bytes.equals(video), 'the site');
  await waitFor(() => !existsSync(join(blobs, 'chunks', digest)), 'the orphan to go');
});
