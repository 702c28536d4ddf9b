import { decodeText, encodeUtf8, fromHex, toHex } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { hasVectors, readVector } from '@iroha-ts/testing';
import { encodeBlob } from './blob.js';

const hexOf = (path) => decodeText(readVector(`nexus/da/${path}.norito.hex`)).trim();

(hasVectors ? describe : describe.skip)("upstream's DA fixtures", () => {
  test.each(['custom_0042', 'governance_artifact', 'nexus_lane_sidecar', 'taikai_segment'])(
    'the manifest %s follows from its payload and terms',
    (name) => {
      const expected = hexOf(`ingest/${name}/manifest`);
      const given = model.DaManifestFrame.decode(fromHex(expected));
      const { client_blob_id, lane_id, epoch, blob_class, codec, chunk_size } = given;
      const { erasure_profile, retention_policy, metadata, issued_at_unix } = given;
      const { manifest } = encodeBlob(encodeUtf8('example'), {
        ...{ client_blob_id, lane_id, epoch, blob_class, codec, chunk_size },
        ...{ erasure_profile, retention_policy, metadata, issued_at_unix },
        rent_quote: model.quoteDaRent(model.DEFAULT_DA_POLICY, 7, retention_policy),
      });
      expect(toHex(model.DaManifestFrame.encode(manifest))).toBe(expected);
    },
  );

  // Its parity, ticket and KZG value are stubs.
  test('the bundle and its manifest are written the same, and its roots follow from the payload', () => {
    const [manifestHex, bundleHex] = [hexOf('bundle/manifest'), hexOf('bundle/commitment_bundle')];
    const given = model.DaManifestFrame.decode(fromHex(manifestHex));
    const bundle = model.DaCommitmentBundleFrame.decode(fromHex(bundleHex));
    expect(toHex(model.DaManifestFrame.encode(given))).toBe(manifestHex);
    expect(toHex(model.DaCommitmentBundleFrame.encode(bundle))).toBe(bundleHex);
    expect(bundle.commitments[0].manifest_hash).toBe(blake3Hex(fromHex(manifestHex)));

    const { manifest } = encodeBlob(readVector('nexus/da/bundle/payload.bin'), given);
    const dataOf = ({ chunks }) => chunks.filter((it) => !it.parity).map((it) => it.commitment);
    expect(manifest).toMatchObject({ blob_hash: given.blob_hash, chunk_root: given.chunk_root });
    expect(dataOf(manifest)).toEqual(dataOf(given));
  });
});
