import { decodeText, fromHex, printJson, toHex, toJson } from '@iroha-ts/codec';
import { blake3Hex, portableCrypto } from '@iroha-ts/crypto';
import { hasVectors, readJsonVector, readVector } from '@iroha-ts/testing';
import * as sorafs from './index.js';

const bytes = (path) => readVector(`nexus/${path}`);
const text = (path) => decodeText(bytes(path));
const json = (path) => readJsonVector(`nexus/${path}`);
const tree = (type, value) => toJson(type, value, sorafs.LENIENT_JSON);

function chunkerInput() {
  const input = new Uint8Array(2 ** 20);
  let state = 0xdec0dedn;
  for (let at = 0; at < input.length; at++) {
    state = BigInt.asUintN(64, state * 2862933555777941757n + 3037000493n);
    input[at] = Number((state >> 32n) & 255n);
  }
  return input;
}

(hasVectors ? describe : describe.skip)("upstream's SoraFS fixtures", () => {
  it('cuts the chunker fixture, and verifies its council envelope', async () => {
    const expected = json('sorafs/chunker/sf1_profile_v1.json');
    const { chunks } = (await sorafs.packInMemory(chunkerInput())).plan;
    expect(chunks.map(({ length }) => length)).toEqual(expected.chunk_lengths);
    expect(chunks.map(({ offset }) => offset)).toEqual(expected.chunk_offsets);
    expect(chunks.map(({ digest }) => digest)).toEqual(expected.chunk_digests_blake3);
    expect(sorafs.boundaryDigest(chunks)).toBe(expected.chunk_digest_sha3_256);

    const path = 'sorafs/chunker/manifest_signatures.json';
    const rewritten = JSON.parse(sorafs.envelopeJson(sorafs.parseEnvelope(text(path))));
    expect(json(path)).toMatchObject(rewritten);
    const signed = bytes('sorafs/chunker/manifest_blake3.json');
    expect(
      sorafs.verifyEnvelope(portableCrypto, sorafs.parseEnvelope(text(path)), signed, chunks),
    ).toEqual(json(path).signatures.map((entry) => entry.signer_multihash));
  });

  it('packs the small archive, with its plan and digests', async () => {
    const archive = await sorafs.packInMemory(bytes('sorafs/small/payload.txt'));
    expect(toHex(archive.car)).toBe(toHex(bytes('sorafs/small/payload.car')));
    expect(sorafs.chunkPlanJson(archive.plan.chunks)).toBe(text('sorafs/small/chunk_plan.json'));
    expect(json('sorafs/small/proof.json')).toMatchObject({
      car_digest_hex: archive.carDigest,
      car_payload_digest_hex: archive.carDataDigest,
      payload_digest_hex: archive.payloadDigest,
      chunk_digest_sha3_hex: sorafs.planDigest(archive.plan.chunks),
      root_cids_hex: [toHex(sorafs.cidToBytes(archive.root))],
    });
  });

  it('reads the legacy manifest', async () => {
    const manifest = sorafs.decodeManifest(bytes('sorafs/small/manifest.to'));
    expect(printJson(tree(sorafs.Manifest, manifest), { indent: 2, sortKeys: true })).toBe(
      text('sorafs/small/manifest.json'),
    );
    const archive = await sorafs.readCar([bytes('sorafs/small/payload.car')], { manifest });
    expect(sorafs.buildManifest(archive, manifest.pin_policy)).toEqual(manifest);
  });

  it("builds the gateway's archive and manifest", async () => {
    const facts = json('sorafs/gateway/metadata.json');
    const archive = await sorafs.packInMemory(bytes('sorafs/gateway/payload.bin'));
    expect(Buffer.compare(archive.car, bytes('sorafs/gateway/gateway.car'))).toBe(0);
    expect(archive.payloadDigest).toBe(facts.payload_blake3_hex);

    const policy = { min_replicas: 3, storage_class: 'hot', retention_epoch: 86_400n };
    const filler = { signer: '11'.repeat(32), signature: fromHex('22'.repeat(64)) };
    const manifest = {
      ...sorafs.buildManifest(archive, policy),
      governance: { council_signatures: [filler] },
    };
    const encoded = sorafs.encodeManifest(manifest);
    expect(toHex(encoded)).toBe(toHex(bytes('sorafs/gateway/manifest_v1.to')));
    expect(sorafs.manifestDigest(encoded)).toBe(facts.manifest_blake3_hex);
    expect(printJson(tree(sorafs.Manifest, manifest))).toBe(
      text('sorafs/gateway/manifest_v1.json'),
    );
    expect((await sorafs.readCar([archive.car], { manifest })).carDigest).toBe(
      facts.car_blake3_hex,
    );
  });

  it('reproduces the challenge, with its seed and id', () => {
    const encoded = bytes('sorafs/gateway/challenge_v1.to');
    const challenge = sorafs.PorChallengeFrame.decode(encoded);
    expect(toHex(sorafs.PorChallengeFrame.encode(challenge))).toBe(toHex(encoded));
    expect(printJson(tree(sorafs.PorChallenge, challenge))).toBe(
      text('sorafs/gateway/challenge_v1.json'),
    );
    const shared = { manifestDigest: challenge.manifest_digest, epoch: challenge.epoch_id };
    const { drand_randomness: randomness, vrf_output: vrfOutput, seed } = challenge;
    expect(sorafs.challengeSeed({ ...shared, randomness, vrfOutput })).toBe(seed);
    const { provider_id: providerId, drand_round: round } = challenge;
    expect(sorafs.challengeId({ ...shared, seed, providerId, round })).toBe(challenge.challenge_id);
  });

  it('gives the retrievability root of a blob of six chunks', () => {
    const { chunk_root, chunk_size, blob_hash } = json('da/bundle/manifest.json');
    const payload = bytes('da/bundle/payload.bin');
    const hex = (newtype) => toHex(Uint8Array.from(newtype.flat()));
    expect(blake3Hex(payload)).toBe(hex(blob_hash));
    expect(sorafs.porRoot(payload, chunk_size)).toBe(hex(chunk_root));
  });
});
