import { encodeUtf8, fromHex } from '@iroha-ts/codec';
import { statePath, verifyStateProof } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import fc from 'fast-check';
import { StateTree } from './state-tree.js';

const hasher = nativeCrypto.hashFunction('blake2b-256');
const options = { seed: 20_260_405, numRuns: 150 };

/** The definition of the root, with no sharing and no increments. */
function naiveRoot(entries) {
  const build = (leaves, from) => {
    if (leaves.length === 0) return hasher.hash(fromHex('13'));
    if (leaves.length === 1) return hasher.hash(fromHex(`11${leaves[0].path}${leaves[0].value}`));
    const isRight = ({ path }) => ((BigInt(`0x${path}`) >> BigInt(255 - from)) & 1n) === 1n;
    const [left, right] = [leaves.filter((leaf) => !isRight(leaf)), leaves.filter(isRight)];
    if (left.length === 0 || right.length === 0) return build(leaves, from + 1);
    const bit = from.toString(16).padStart(2, '0');
    return hasher.hash(fromHex(`12${bit}${build(left, from + 1)}${build(right, from + 1)}`));
  };
  const leaves = [...entries.values()].map(({ table, key, value }) => ({
    path: statePath(hasher, table, key),
    value: hasher.hash(value),
  }));
  return build(leaves, 0);
}

function applied(entries, changes) {
  const next = new Map(entries);
  for (const change of changes) {
    if (change.value === null) next.delete(`${change.table}/${change.key}`);
    else next.set(`${change.table}/${change.key}`, change);
  }
  return next;
}

function loaded(entries) {
  const loader = StateTree.load(hasher);
  for (const entry of entries) loader.add(entry);
  return loader.finish();
}

const table = fc.constantFrom(0, 1, 256);
const key = fc.constantFrom('', 'é', '🌹', ...'abcdefghij');
const value = fc.uint8Array({ maxLength: 3 });
const changes = fc.array(fc.record({ table, key, value: fc.option(value, { freq: 3 }) }), {
  maxLength: 30,
  size: 'max',
});

describe('the state tree', () => {
  it('agrees with the naive root for every rival draft, and frees all that is not committed', () => {
    const round = fc.record({
      rivals: fc.array(changes, { minLength: 1, maxLength: 3 }),
      winner: fc.nat(),
      discardFirst: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(round, { maxLength: 6 }), (rounds) => {
        const tree = new StateTree(hasher);
        let entries = new Map();
        for (const { rivals, winner, discardFirst } of rounds) {
          if (discardFirst) tree.discard(tree.draft(rivals[0]));
          const drafts = rivals.map((rival) => tree.draft(rival));
          expect(drafts.map(({ rootHash }) => rootHash)).toEqual(
            rivals.map((rival) => naiveRoot(applied(entries, rival))),
          );
          expect(tree.rootHash).toBe(naiveRoot(entries));
          tree.commit(drafts[winner % drafts.length]);
          drafts.forEach((draft) => tree.discard(draft));
          entries = applied(entries, rivals[winner % drafts.length]);
          expect(tree.rootHash).toBe(naiveRoot(entries));
          expect(tree.footprint.nodes).toBe(Math.max(0, 2 * entries.size - 1));
        }
      }),
      options,
    );
  });

  it('loads the same root from entries in any order', () => {
    const orders = changes
      .map((list) => [...applied(new Map(), list).values()])
      .chain((list) => fc.shuffledSubarray(list, { minLength: list.length }));
    fc.assert(
      fc.property(orders, (list) => {
        expect(loaded(list).rootHash).toBe(naiveRoot(applied(new Map(), list)));
      }),
      options,
    );
  });

  it('proves the true value or absence of a key, and nothing else', () => {
    fc.assert(
      fc.property(changes, table, key, table, key, (list, table, key, otherTable, otherKey) => {
        const entries = applied(new Map(), list);
        const tree = loaded(entries.values());
        const truth = entries.get(`${table}/${key}`)?.value ?? null;
        const holds = (value, proof) =>
          verifyStateProof(hasher, tree.rootHash, { table, key, value }, proof);
        const proof = tree.prove(table, key);
        expect(holds(truth, proof)).toBe(true);
        for (const candidate of [proof, tree.prove(otherTable, otherKey)]) {
          expect(holds(encodeUtf8('a false value'), candidate)).toBe(false);
          if (truth !== null) expect(holds(null, candidate)).toBe(false);
        }
      }),
      options,
    );
  });

  it('refuses a proof that was altered or respelt', () => {
    const entries = [...'abcdefgh'].map((key) => ({ table: 1, key, value: encodeUtf8(key) }));
    const tree = loaded(entries);
    const { branches, leaf } = tree.prove(1, 'a');
    const holds = (claim, proof) => verifyStateProof(hasher, tree.rootHash, claim, proof);
    const absent = { ...entries[0], value: null };
    const moved = branches.map((branch) => ({ ...branch, bit: branch.bit + 1 }));
    expect(holds(entries[0], { branches: branches.slice(1), leaf })).toBe(false);
    expect(holds(entries[0], { branches: moved, leaf })).toBe(false);
    expect(holds(absent, { branches: [], leaf: null })).toBe(false);
    expect(holds(absent, { branches, leaf: { ...leaf, path: leaf.path.toUpperCase() } })).toBe(
      false,
    );
    const shifted = { path: leaf.path + leaf.value_hash, value_hash: '' };
    expect(holds(absent, { branches, leaf: shifted })).toBe(false);
  });

  it('stays right across pages, and does not grow under endless updates', () => {
    const entry = (index, round) => ({ table: 2, key: `${index}`, value: Uint8Array.of(round) });
    const all = (round) => Array.from({ length: 5000 }, (_, index) => entry(index, round));
    const tree = loaded(all(0));
    tree.commit(tree.draft(all(1)));
    const { bytes } = tree.footprint;
    for (let round = 2; round <= 4; round++) tree.commit(tree.draft(all(round)));
    expect(tree.footprint).toEqual({ nodes: 9999, bytes });
    expect(tree.rootHash).toBe(loaded(all(4).reverse()).rootHash);
  });

  it('refuses to commit a draft of an earlier tree', () => {
    const tree = new StateTree(hasher);
    const [first, second] = ['a', 'b'].map((key) =>
      tree.draft([{ table: 0, key, value: Uint8Array.of(1) }]),
    );
    tree.commit(first);
    expect(() => tree.commit(second)).toThrow('discarded');
    expect(() => tree.commit(first)).toThrow('discarded');
  });

  it('refuses a key that it would have to shorten or repair', () => {
    const tree = new StateTree(hasher);
    expect(() => tree.prove(0, 'é'.repeat(513))).toThrow('at most 1024 bytes');
    expect(() => tree.prove(0, '\ud800')).toThrow('Unicode text');
  });
});
