import { CodedError, encodeUtf8 } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import fc from 'fast-check';
import { hex, POLICY, seeded } from '../content.fixture.js';
import * as sorafs from '../index.js';

const [alice, bob] = ['ed25519', 'secp256k1'].map((algorithm) =>
  nativeCrypto.signer(privateKeyFromSeed(algorithm, encodeUtf8('seed'))),
);

let archive;
let manifest;
let bytes;

beforeAll(async () => {
  archive = await sorafs.packInMemory(encodeUtf8('content'));
  manifest = sorafs.buildManifest(archive, POLICY, [{ key: 'release', value: 'é' }]);
  bytes = sorafs.encodeManifest(manifest);
});

describe('a manifest', () => {
  it('survives its bytes, and is refused with a reason when they are damaged', () => {
    expect(sorafs.decodeManifest(bytes)).toEqual(manifest);
    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
        expect(() => sorafs.decodeManifest(bytes.with(at, bytes[at] ^ bits))).toThrow(CodedError);
      }),
      seeded(100),
    );
  });

  it.each([
    [() => ({ version: 2 }), 'reads version 1'],
    [() => ({ dag_codec: 0x55 }), 'root is not a node'],
    [() => ({ car_size: 1 }), 'no larger than its content'],
    [() => ({ chunking: { ...manifest.chunking, max_size: 1 } }), 'chunking.max_size'],
    [() => ({ chunking: { ...manifest.chunking, name: 'sf9' } }), 'unknown chunker'],
    [() => ({ pin_policy: { ...POLICY, min_replicas: 0 } }), 'must not be zero'],
    [() => ({ metadata: Array(20).fill({ key: 'k', value: 'v'.repeat(4000) }) }), 'limit is 65536'],
  ])('is checked (%#)', (change, reason) => {
    expect(() => sorafs.encodeManifest({ ...manifest, ...change() })).toThrow(reason);
  });
});

describe('an envelope', () => {
  const verify = (envelope, chunks) => sorafs.verifyEnvelope(nativeCrypto, envelope, bytes, chunks);

  it('gathers signers through its file, each of them once', () => {
    let previous;
    for (const signer of [alice, bob, alice]) {
      previous = sorafs.parseEnvelope(
        sorafs.envelopeJson(sorafs.signManifest(bytes, signer, { previous })),
      );
    }
    expect(verify(previous)).toEqual([bob.publicKey, alice.publicKey]);
  });

  it.each([
    [(own) => [{ ...own, signature: alice.sign(bytes) }], 'does not verify'],
    [(own) => [{ ...own, signer_multihash: bob.publicKey }], 'different keys'],
    [(own) => [own, own], 'appears twice'],
    [() => [], 'no signature'],
  ])('is refused with other signatures (%#)', (change, reason) => {
    const envelope = sorafs.signManifest(bytes, alice);
    expect(() => verify({ ...envelope, signatures: change(envelope.signatures[0]) })).toThrow(
      reason,
    );
  });

  it('is for one manifest and one plan', () => {
    const other = sorafs.encodeManifest({ ...manifest, metadata: [] });
    const previous = sorafs.signManifest(other, alice);
    expect(() => verify(previous)).toThrow('it signs');
    expect(() => sorafs.signManifest(bytes, bob, { previous })).toThrow('it signs');
    const { chunks } = archive.plan;
    const envelope = sorafs.signManifest(bytes, alice, { chunks });
    expect(verify(envelope, chunks)).toEqual([alice.publicKey]);
    expect(() => verify(envelope, [...chunks, ...chunks])).toThrow('another chunk plan');
  });
});

it('a CID reads from its text or its hex, in either case', () => {
  const { root } = archive;
  for (const text of [` ${root.toUpperCase()}\n`, hex(sorafs.cidToBytes(root))]) {
    expect(sorafs.parseCid(text)).toBe(root);
  }
  expect(() => sorafs.parseCid(root.slice(1))).toThrow('is not a CID');
  expect(() => sorafs.parseCid(`01711220${'00'.repeat(32)}`)).toThrow('BLAKE3');
});

it('a stream token verifies only as it was signed', () => {
  const body = {
    token_id: 't',
    manifest_cid: archive.root,
    provider_id: 'aa'.repeat(32),
    profile_handle: sorafs.SF1.handle,
    max_streams: 4,
    ttl_epoch: 200,
    rate_limit_bytes: 1000,
    issued_at: 100,
    requests_per_minute: 60,
    token_pk_version: 1,
  };
  const text = sorafs.encodeStreamToken(sorafs.signStreamToken(body, alice));
  const token = sorafs.decodeStreamToken(`${text}\r\n`);
  const extended = { ...token, body: { ...body, ttl_epoch: 201 } };
  expect(token.body).toEqual(body);
  expect(sorafs.verifyStreamToken(nativeCrypto, token, alice.publicKey)).toBe(true);
  expect(sorafs.verifyStreamToken(nativeCrypto, token, bob.publicKey)).toBe(false);
  expect(sorafs.verifyStreamToken(nativeCrypto, extended, alice.publicKey)).toBe(false);
  for (const bad of ['', '%', text.slice(4), text.repeat(20)]) {
    expect(() => sorafs.decodeStreamToken(bad)).toThrow('the stream token is invalid');
  }
});
