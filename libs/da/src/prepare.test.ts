import { decodeUtf8, encodeUtf8 } from '@iroha-ts/codec';
import { DEFAULT_DA_POLICY } from '@iroha-ts/model';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { auditProblem } from './audit.js';
import { openMetadataValue } from './governance-metadata.js';
import { KZG_SEGMENT_BYTES } from './kzg.js';
import { openBlob, verifyOpening } from './opening.js';
import { prepareBlob } from './prepare.js';
import { manifestOf } from './recorded-manifest.js';
import { noise, requestFor } from './samples.fixture.js';

const governanceKey = { secret: noise(32, 1), label: 'council' };

const prepare = (request, setting = {}) =>
  prepareBlob(request, {
    chain: 'test',
    policy: DEFAULT_DA_POLICY,
    scheme: 'merkle_sha256',
    governanceKey,
    nowUnix: 1,
    ...setting,
  });

const recordOf = ({ manifest, receipt, kzgCommitment }) => ({
  ...manifest,
  retention: manifest.retention_policy,
  receipt,
  kzg_commitment: kzgCommitment,
});

const entry = (key, text, visibility = 'GovernanceOnly') => ({
  key,
  value: encodeUtf8(text),
  visibility,
  encryption: { kind: 'None' },
});

test('retention is raised to the baseline, and the ticket does not depend on the time', async () => {
  const request = requestFor(noise(100), { retention_policy: { cold_retention_secs: 2_592_001 } });
  const [first, later] = [await prepare(request), await prepare(request, { nowUnix: 2 })];
  expect(first.manifest.retention_policy).toEqual({
    ...DEFAULT_DA_POLICY.baseline,
    cold_retention_secs: 2_592_001,
  });
  expect(first.receipt.rent_quote.base_rent).toBe(500_000n);
  expect(later.receipt.storage_ticket).toBe(first.receipt.storage_ticket);
  expect(later.receipt.manifest_hash).not.toBe(first.receipt.manifest_hash);
});

test('a payload other than the signed one, and a manifest for other terms, are refused', async () => {
  const request = requestFor(noise(100));
  await expect(prepare({ ...request, payload: noise(100, 1) })).rejects.toThrow(/signed blob_hash/);
  const [blob, other] = [await prepare(request), await prepare({ ...request, chunk_size: 2 })];
  expect(manifestOf(recordOf(blob), blob.descriptor.manifest)).toEqual(blob.manifest);
  expect(() => manifestOf(recordOf(blob), other.descriptor.manifest)).toThrow(/does not describe/);
});

describe('governance metadata', () => {
  const metadata = [
    entry('a', 'top secret'),
    entry('b', 'top secret'),
    entry('c', 'open', 'Public'),
  ];
  const request = requestFor(noise(100), { metadata });

  test('is encrypted in the manifest, the same way for a repeated request', async () => {
    const { manifest, descriptor } = await prepare(request);
    const [a, b, c] = manifest.metadata;
    expect(Buffer.from(descriptor.manifest).includes('top secret')).toBe(false);
    expect(a.encryption).toEqual({ kind: 'ChaCha20Poly1305', value: { key_label: 'council' } });
    expect(a.value.subarray(0, 12)).not.toEqual(b.value.subarray(0, 12));
    expect(c).toEqual(metadata[2]);
    expect(decodeUtf8(openMetadataValue(a, governanceKey.secret))).toBe('top secret');
    expect(() => openMetadataValue(a, noise(32, 2))).toThrow(/not encrypted under/);
    expect(() => openMetadataValue({ ...a, key: 'b' }, governanceKey.secret)).toThrow(/not encr/);
    expect((await prepare(request)).manifest.storage_ticket).toBe(manifest.storage_ticket);
  });

  test('is sealed differently for another submitter, which so cannot test a guess', async () => {
    const submitter = nativeCrypto.signer(generatePrivateKey('ed25519')).publicKey;
    const [own, guess] = [await prepare(request), await prepare({ ...request, submitter })];
    expect(guess.manifest.metadata[0].value).not.toEqual(own.manifest.metadata[0].value);
  });

  const encryption = { kind: 'ChaCha20Poly1305', value: { key_label: null } };
  test.each([
    [/no da.governance_key/, metadata, { governanceKey: undefined }],
    [/given twice/, [entry('a', '1'), entry('a', '2')], {}],
    [/is public/, [{ ...entry('a', '1', 'Public'), encryption }], {}],
    [
      /not encrypted under/,
      [{ ...entry('a', 'plain text that only claims it is not'), encryption }],
      {},
    ],
  ])('is refused: %s', (reason, entries, setting) =>
    expect(prepare({ ...request, metadata: entries }, setting)).rejects.toThrow(reason),
  );
});

describe.each([
  ['merkle_sha256', 64],
  ['merkle_sha256', 16_384],
  ['kzg_bls12_381', 16_384],
])('an opening by %s, with chunks of %i bytes', (scheme, chunk_size) => {
  const payload = noise(chunk_size === 64 ? 1000 : KZG_SEGMENT_BYTES + 5000);
  const last = payload.length - 1;
  const prepared = (bytes) => prepare(requestFor(bytes, { chunk_size }), { scheme });
  let record, open;
  beforeAll(async () => {
    const blob = await prepared(payload);
    record = recordOf(blob);
    open = (offset) => openBlob(record, payload, blob.descriptor.kzgSegments, offset);
  });

  test.each([100, last])('proves the bytes around offset %i, and no other place', async (at) => {
    const opening = await open(at);
    const { offset, bytes } = await verifyOpening(record, opening);
    expect(bytes[at - offset]).toBe(payload[at]);
    expect(bytes).toEqual(payload.subarray(offset, offset + bytes.length));
    expect(await verifyOpening(record, { ...opening, offset: last - at + 100 })).toBeUndefined();
  });

  test('does not hold for other bytes, or for a payload that differs in its last byte', async () => {
    const other = recordOf(await prepared(payload.with(last, payload[last] ^ 1)));
    const opening = await open(100);
    const { storage_ticket } = record;
    expect(await verifyOpening({ ...other, storage_ticket }, opening)).toBeUndefined();
    const { value } = opening.proof;
    (value.element ?? value.samples[0].bytes)[0] ^= 1;
    expect(await verifyOpening(record, opening)).toBeUndefined();
    await expect(open(last + 1)).rejects.toThrow(/not within/);
  });

  test('an audit finds a commitment that was recorded for other bytes', async () => {
    const { receipt, kzg_commitment } = recordOf(await prepared(payload.with(0, payload[0] ^ 1)));
    const { blob_hash } = record.receipt;
    const lie = kzg_commitment ? { kzg_commitment } : { receipt: { ...receipt, blob_hash } };
    expect(await auditProblem(record, payload)).toBeUndefined();
    expect(await auditProblem({ ...record, ...lie }, payload)).toMatch(/is not the payload's/);
    expect(await auditProblem(record, payload.subarray(1))).toMatch(/submitter signed/);
  });
});
