import { decodeNorito, encodeNorito } from '@iroha-ts/codec';
import fc from 'fast-check';
import { noise, seeded } from '../content.fixture.js';
import * as sorafs from '../index.js';

const { porProblem, sampleLeaves } = sorafs;

function stored(lengths) {
  const chunks = lengths.map((length, index) => noise(length, index));
  const builder = new sorafs.PorBuilder();
  for (const chunk of chunks) builder.add(chunk);
  const tree = builder.finish();
  const prove = (leaves) => tree.prove(leaves, async (index) => chunks[index]);
  return { chunks, tree, commitment: tree.commitment, prove };
}

it('proves any leaves of any chunks, and only those', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(0, 1, 4095, 4096, 4097, 9000), { minLength: 1, maxLength: 11 }),
      fc.uint8Array({ minLength: 32, maxLength: 32 }),
      async (lengths, seed) => {
        const { commitment, prove } = stored(lengths);
        const leaves = sampleLeaves(Buffer.from(seed).toString('hex'), 4, commitment.leaf_count);
        const proof = decodeNorito(
          sorafs.PorProof,
          encodeNorito(sorafs.PorProof, await prove(leaves)),
        );
        expect(porProblem(commitment, leaves, proof)).toBeUndefined();
        for (const [position, leaf] of leaves.entries()) {
          expect(porProblem(commitment, leaves.with(position, leaf + 1), proof)).toBeDefined();
        }
      },
    ),
    seeded(40),
  ));

describe('in a chunk of two segments', () => {
  const { chunks, tree, commitment, prove } = stored([100, 70_000, 5]);
  const flipped = (bytes) => bytes.with(-1, bytes.at(-1) ^ 1);

  it.each([
    ['bytes', (sample) => flipped(sample.bytes)],
    ['bytes', (sample) => sample.bytes.subarray(1)],
    ['leaves', (sample) => flipped(sample.leaves)],
    ['leaves', (sample) => sample.leaves.subarray(1)],
    ['segments', (sample) => sample.segments.with(0, sample.segments[0] ^ 1)],
    ['path', (sample) => flipped(sample.path)],
    ['path', (sample) => Uint8Array.of(...sample.path, 0)],
    ['chunk_index', () => 5],
    ['first_leaf', () => 0],
    ['chunk', (sample) => ({ ...sample.chunk, offset: Number.MAX_SAFE_INTEGER })],
    ['chunk', (sample) => ({ ...sample.chunk, digest: '00'.repeat(32) })],
  ])('a sample with other %s fails', async (field, change) => {
    const [sample] = (await prove([17])).samples;
    expect(porProblem(commitment, [17], { samples: [sample] })).toBeUndefined();
    const samples = [{ ...sample, [field]: change(sample) }];
    expect(porProblem(commitment, [17], { samples })).toMatch(/^the sample of leaf 17 /);
  });

  it('a kept leaf cannot stand in for a lost one', async () => {
    const [kept] = (await prove([0])).samples;
    const samples = [{ ...kept, first_leaf: 19 }];
    expect(porProblem(commitment, [19], { samples })).toMatch('does not lead to the root');
  });

  it('a proof needs exactly the samples that were asked for', async () => {
    const proof = await prove([1, 2]);
    expect(porProblem(commitment, [1, 2, 3], proof)).toMatch('leaf 3 is missing');
    expect(porProblem(commitment, [1], proof)).toMatch('has 2 samples');
  });

  it('a corrupt chunk cannot be proved, even by a leaf that is whole', async () => {
    await expect(tree.prove([1], async () => flipped(chunks[1]))).rejects.toMatchObject({
      code: 'corrupt_chunk',
    });
  });

  it('the tree survives its frame', () => {
    const copy = sorafs.PorTreeFrame.decode(sorafs.PorTreeFrame.encode(tree));
    expect(sorafs.samePorCommitment(copy.commitment, commitment)).toBe(true);
    expect(sorafs.samePorCommitment(stored([100, 70_000, 6]).commitment, commitment)).toBe(false);
    expect(commitment).toMatchObject({ chunk_count: 3, leaf_count: 20 });
  });
});

it('gives an empty payload a root of zeros', () => {
  expect(sorafs.porRoot(new Uint8Array(), 8)).toBe('00'.repeat(32));
});

it('samples by SplitMix64, and takes every leaf when there are few', () => {
  const zero = '00'.repeat(32);
  expect(sampleLeaves(zero, 1, 2 ** 32)).toEqual([Number(0xe220a8397b1dcdafn % 2n ** 32n)]);
  expect(sampleLeaves(zero, 128, 5).sort()).toEqual([0, 1, 2, 3, 4]);
  expect(new Set(sampleLeaves(zero, 128, 128)).size).toBe(128);
  expect(sampleLeaves(zero, 4, 0)).toEqual([]);
});
