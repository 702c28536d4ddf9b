// The commands that need no network.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatPrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { hasVectors, vectorPath } from '@iroha-ts/testing';
import { runIroha, stagesOf } from '../iroha/in-process.fixture.js';
import { sorafsProgram } from './program.js';

const DIGEST = 'ab'.repeat(32);
const PACK =
  'car pack --input @dist --car-out @out/a.car --plan-out @out/plan --summary-out @out/sum';
const BUILD = 'manifest build --summary @out/sum --manifest-out @out/m.to';
const VERIFY = 'proof verify --manifest @out/m.to --car @out/a.car';

let dir;
const at = (path) => join(dir, path);
const tree = (path) => fs.readdirSync(at(path), { recursive: true }).sort();

/** `@name` is a path in the test's folder. */
function run(line) {
  const args = stagesOf(line)[0].map((word) => (word.startsWith('@') ? at(word.slice(1)) : word));
  return runIroha(args, '', sorafsProgram());
}

async function ok(line) {
  const { code, stdout, stderr } = await run(line);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

async function fails(line) {
  const before = tree('.').filter((path) => path !== 'out');
  const { code, stderr } = await run(line);
  expect(code).toBe(1);
  expect(tree('.').filter((path) => path !== 'out')).toEqual(before);
  return stderr;
}

beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'sorafs-cli-'));
  fs.mkdirSync(at('dist/a b'), { recursive: true });
  fs.writeFileSync(at('dist/index.html'), 'home');
  fs.writeFileSync(at('dist/a b/é.txt'), 'x'.repeat(600_000));
  fs.writeFileSync(at('dist/empty'), '');
});
afterEach(() => fs.rmSync(dir, { recursive: true }));

test('a folder is packed, described, verified and unpacked', async () => {
  expect(await ok(PACK)).toMatchObject({ file_count: 3, payload_bytes: 600_004 });
  const built = await ok(`${BUILD} --pin-min-replicas=3 --pin-storage-class=WARM --metadata a=b=c`);
  expect(await ok(`${VERIFY} --chunk-plan @out/plan`)).toMatchObject({
    manifest_digest_hex: built.manifest_digest_hex,
    pin_policy: { min_replicas: 3, storage_class: 'warm', retention_epoch: 0 },
  });
  await ok('car unpack --car @out/a.car --output @copy --manifest @out/m.to');
  expect(tree('copy')).toEqual(tree('dist'));
  expect(fs.readFileSync(at('copy/a b/é.txt'), 'utf8') === 'x'.repeat(600_000)).toBe(true);
  expect(await fails('car unpack --car @out/a.car --output @copy')).toMatch('is not empty');
});

test('outputs inside the folder are left out of it', async () => {
  const line = 'car pack --input @dist --car-out @dist/a.car --summary-out @dist/sum';
  expect(await ok(line)).toEqual(await ok(line));
  expect(await fails('car pack --input @dist/a.car --car-out @dist/a.car')).toMatch(
    'would replace',
  );
});

test.each([
  ['is a link', () => fs.symlinkSync(at('dist/index.html'), at('dist/a b/link'))],
  ['backslash', () => fs.writeFileSync(at('dist/..\\up'), 'x')],
  ['no such file', () => fs.rmSync(at('dist'), { recursive: true })],
])('packing is refused and leaves nothing: %s', async (reason, prepare) => {
  prepare();
  expect(await fails(PACK)).toMatch(reason);
});

test('a damaged archive is neither verified nor unpacked', async () => {
  await ok(PACK);
  await ok(BUILD);
  const car = fs.readFileSync(at('out/a.car'));
  fs.writeFileSync(at('out/a.car'), car.fill('y', 550_000, 550_001));
  expect(await fails(VERIFY)).toMatch('does not match its digest');
  expect(await fails('car unpack --car @out/a.car --output @copy')).toMatch('does not match');
  const submit = 'manifest submit --manifest @out/m.to --torii-url http://127.0.0.1:1';
  expect(await fails(submit)).toMatch(/does not match its digest.*name the archive with --car/);
});

test('a council signs with key files, however they were saved', async () => {
  await ok(PACK);
  await ok(BUILD);
  const keys = [1, 2, 3].map((seed) =>
    privateKeyFromSeed('ed25519', new Uint8Array(32).fill(seed)),
  );
  const [first, second, third] = keys.map((key) => nativeCrypto.signer(key).publicKey);
  fs.writeFileSync(at('first'), `\ufeff${formatPrivateKey(keys[0])}\r\n`, 'utf16le');
  fs.writeFileSync(at('second'), `${'02'.repeat(32)}\n`);
  const sign = 'manifest sign --manifest @out/m.to --bundle-out @bundle --private-key-file';
  await ok(`${sign} @first --chunk-plan @out/plan`);
  const { signature_hex } = await ok(`${sign} @second --bundle @bundle --signature-out @sig`);
  expect(fs.readFileSync(at('sig'), 'utf8')).toBe(`${signature_hex}\n`);
  const check = `${VERIFY} --bundle @bundle --signer`;
  expect((await ok(`${check} ${first}`)).signers).toEqual([first, second]);
  expect(await fails(`${check} ${third}`)).toMatch('has not signed');
});

test.each([
  [
    'fetch --local-proxy-mode=bridge',
    '--local-proxy-mode is not supported: this release has no SoraNet',
  ],
  ['manifest submit --private-key=SECRET', 'use --private-key-file'],
  ['manifest sign --identity-token SECRET', 'use --private-key-file'],
  ['por status --manifest 12', 'Expected 64 hex digits'],
  [`fetch --manifest-id ${DIGEST} --provider name=a`, '--provider 1: it has no base-url'],
  [`fetch --manifest-id ${DIGEST} --provider url=x`, 'expected name=, provider-id='],
  [
    `fetch --manifest-id ${DIGEST} --provider base-url=http://127.0.0.1:1,stream-token=SECRET`,
    'the stream token is invalid',
  ],
])('%s is refused', async (line, reason) => {
  const stderr = await fails(line);
  expect(stderr).toMatch(reason);
  expect(stderr).not.toMatch('SECRET');
});

(hasVectors ? test : test.skip)(
  "the files of upstream's small fixture are reproduced",
  async () => {
    const theirs = (name) => vectorPath(`nexus/sorafs/small/${name}`);
    const withoutPaths = (path) => fs.readFileSync(path, 'latin1').replace(/"[^"]*\/[^"]*"/g, '');
    await ok(PACK.replace('@dist', `'${theirs('payload.txt')}'`));
    await ok(`${BUILD} --manifest-json-out @out/json`);
    await ok(`${VERIFY} --summary-out @out/proof`);
    const pairs = { plan: 'chunk_plan.json', sum: 'car_summary.json', json: 'manifest.json' };
    for (const [ours, name] of Object.entries(pairs)) {
      expect(withoutPaths(at(`out/${ours}`))).toBe(withoutPaths(theirs(name)));
    }
    expect(fs.readFileSync(at('out/a.car'))).toEqual(fs.readFileSync(theirs('payload.car')));
    // The fixture's manifest digest is not that of its own manifest.
    const proofOf = (path) =>
      withoutPaths(path)
        .replace(/"manifest_digest_hex".*/, '')
        .trim();
    expect(proofOf(at('out/proof'))).toBe(proofOf(theirs('proof.json')));
  },
);
