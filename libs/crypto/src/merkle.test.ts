import { fromHex } from '@iroha-ts/codec';
import { merkleProof, merkleRoot, verifyMerkleProof } from './index.js';
import { nativeCrypto } from './native/index.js';

const hasher = nativeCrypto.hashFunction('blake2b-256');
const leavesOf = (count) =>
  Array.from({ length: count }, (_, index) => hasher.hash(Uint8Array.of(index)));
const counts = Array.from({ length: 20 }, (_, count) => count);

/** Splits at the largest power of two, which gives the same tree as pairing level by level. */
function recursiveRoot(leaves) {
  if (leaves.length < 2) return hasher.hash(fromHex(leaves.length ? `00${leaves[0]}` : '02'));
  const split = 2 ** (31 - Math.clz32(leaves.length - 1));
  const halves = [leaves.slice(0, split), leaves.slice(split)].map(recursiveRoot);
  return hasher.hash(fromHex(`01${halves.join('')}`));
}

describe('the Merkle tree of a list', () => {
  it('has the root of the recursive definition', () => {
    const lists = counts.map(leavesOf);
    expect(lists.map((leaves) => merkleRoot(hasher, leaves))).toEqual(lists.map(recursiveRoot));
  });

  it('changes its root with order, repetition, or a node offered as a leaf', () => {
    const [a, b, c] = leavesOf(3);
    const lists = [[a, b], [b, a], [a, b, c], [a, b, c, c], [merkleRoot(hasher, [a, b])]];
    expect(new Set(lists.map((leaves) => merkleRoot(hasher, leaves))).size).toBe(lists.length);
  });

  it('proves each leaf at its own index only', () => {
    for (const leaves of counts.map(leavesOf)) {
      const root = merkleRoot(hasher, leaves);
      leaves.forEach((leaf, index) => {
        const proof = merkleProof(hasher, leaves, index);
        const holds = (changes) => verifyMerkleProof(hasher, root, leaf, { ...proof, ...changes });
        expect(holds({})).toBe(true);
        expect(holds({ index: index + 1 })).toBe(false);
        expect(holds({ index: index + 0.5 })).toBe(false);
        expect(holds({ siblings: [...proof.siblings, leaf] })).toBe(false);
        expect(verifyMerkleProof(hasher, root, root, proof)).toBe(false);
      });
    }
  });

  it('refuses to prove a leaf that it lacks', () => {
    expect(() => merkleProof(hasher, leavesOf(2), 2)).toThrow('no leaf 2 among 2');
  });
});
