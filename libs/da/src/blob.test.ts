import { daShardCount } from '@iroha-ts/model';
import fc from 'fast-check';
import { rebuildPayload, rebuildShards } from './blob.js';
import { cellsOf } from './grid.js';
import { copiesOfShard, placeShards } from './placement.js';
import { encoded, noise, seeded } from './samples.fixture.js';

const without = (shards, lost) =>
  shards.map((shard, at) => (lost.includes(at) ? undefined : shard));
const upTo = (min, max) => fc.integer({ min, max });
const profiles = fc.record({
  data_shards: upTo(1, 10),
  parity_shards: upTo(2, 5),
  row_parity_stripes: upTo(0, 2),
});

test('a blob and all its shards are rebuilt after losing any of them up to its parity count', () => {
  const property = fc.property(
    upTo(1, 700),
    profiles,
    fc.array(fc.nat()),
    (size, profile, picks) => {
      const payload = noise(size);
      const { manifest, shards } = encoded(payload, 32, profile);
      const lost = picks.slice(0, profile.parity_shards).map((pick) => pick % shards.length);
      expect(shards).toHaveLength(daShardCount(manifest));
      expect(rebuildPayload(manifest, without(shards, lost))).toEqual(payload);
      expect(rebuildShards(manifest, without(shards, lost), lost)).toEqual(
        lost.map((i) => shards[i]),
      );
    },
  );
  fc.assert(property, { ...seeded, numRuns: 40 });
});

describe('three stripes of 4 + 2', () => {
  const payload = noise(3 * 4 * 16 - 5);
  const firstStripe = [0, 1, 2, 3, 4, 5];

  test('column parity brings back a whole stripe, and a little more', () => {
    const profile = { data_shards: 4, parity_shards: 2, row_parity_stripes: 1 };
    const { manifest, shards } = encoded(payload, 16, profile);
    expect(manifest).toMatchObject({ total_stripes: 4, shards_per_stripe: 6 });
    expect(manifest.chunks.at(-1)).toMatchObject({ role: 'StripeParity', group_id: 5 });
    expect(rebuildPayload(manifest, without(shards, [...firstStripe, 6, 7, 12, 15]))).toEqual(
      payload,
    );
  });

  test('without it that is an error, as is parity that does not fit the manifest', () => {
    const { manifest, shards } = encoded(payload, 16, { data_shards: 4, parity_shards: 2 });
    expect(() => rebuildPayload(manifest, without(shards, [0, 1, 2]))).toThrow(/15 of 18 shards/);
    const forged = without(shards, [0]).with(4, noise(16, 9));
    expect(() => rebuildPayload(manifest, forged)).toThrow(/does not give the listed shard 0/);
  });
});

describe('placement', () => {
  const blobOf = (profile, required_replicas) => ({
    storage_ticket: 'ab'.repeat(32),
    total_size: 1000,
    chunk_size: 16,
    erasure_profile: { row_parity_stripes: 0, ...profile },
    retention_policy: { required_replicas },
  });

  test('every stripe outlives any one peer fewer than the required replicas', () => {
    const rings = upTo(1, 9).chain((count) => {
      const peers = [...Array(count).keys()];
      return fc.tuple(fc.constant(peers), fc.shuffledSubarray(peers, { minLength: count }));
    });
    const property = fc.property(
      profiles,
      upTo(1, 5),
      rings,
      (profile, replicas, [peers, order]) => {
        const blob = blobOf(profile, replicas);
        const shares = placeShards(blob, peers);
        const survivors = order.slice(Math.min(replicas, peers.length) - 1);
        const left = new Set(survivors.flatMap((peer) => shares.get(peer)));
        const lostByRow = new Map();
        for (const { index, row } of cellsOf(blob)) {
          if (!left.has(index)) lostByRow.set(row, (lostByRow.get(row) ?? 0) + 1);
        }
        expect(Math.max(0, ...lostByRow.values())).toBeLessThanOrEqual(profile.parity_shards);
      },
    );
    fc.assert(property, { ...seeded, numRuns: 300 });
  });

  test('shards are copied only where the parity is not enough', () => {
    expect(copiesOfShard(blobOf({ data_shards: 8, parity_shards: 4 }, 2), 4)).toBe(1);
    expect(copiesOfShard(blobOf({ data_shards: 10, parity_shards: 2 }, 2), 4)).toBe(2);
    expect(copiesOfShard(blobOf({ data_shards: 8, parity_shards: 4 }, 3), 1)).toBe(1);
  });
});
