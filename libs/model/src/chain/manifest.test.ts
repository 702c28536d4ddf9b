import * as model from '../index.js';
import { aliceSigner, hasher, hashOf, refusal } from '../samples.fixture.js';
import { constants } from './golden-values.fixture.js';

const position: model.BlockPosition = {
  height: 2,
  prev_block_hash: hashOf('01'),
  prev_result_hash: hashOf('03'),
  creation_time_ms: 10,
  view: 0,
  proposer: aliceSigner.publicKey,
};
const first = { height: 1, prev_block_hash: null, prev_result_hash: null };
const hashes = [hashOf('05'), hashOf('07')];
const seed: model.BlockSection = { kind: 'SeedReveal', value: new Uint8Array(96) };
const evidence: model.BlockSection = { kind: 'Evidence', value: [] };
const genesis: model.BlockSection = { kind: 'Genesis', value: constants };

const build = (change = {}, listed = hashes, sections: model.BlockSection[] = []) =>
  model.buildManifest(hasher, { ...position, ...change }, listed, sections);

test('a built manifest is sound, empty or not', () => {
  for (const manifest of [
    build({}, []),
    build({}, hashes, [seed, evidence]),
    build(first, hashes, [genesis]),
  ]) {
    expect(model.checkManifest(hasher, manifest)).toBeUndefined();
  }
});

test.each<[string, model.BlockManifest]>([
  ['no height 0', build({ height: 0 })],
  ['names the block and the result before', build({ prev_result_hash: null })],
  ['names the block and the result before', build({ height: 1 }, hashes, [genesis])],
  ['counts 2 transactions', { ...build(), transaction_hashes: [hashes[0]] }],
  ['do not match the root', { ...build(), transaction_hashes: hashes.toReversed() }],
  ['listed twice', build({}, [hashes[0], hashes[0]])],
  ['do not match the hash', { ...build(), sections: [seed] }],
  ['repeated or out of order', build({}, hashes, [seed, seed])],
  ['repeated or out of order', build({}, hashes, [evidence, seed])],
  ['repeated or out of order', build({}, hashes, [seed, genesis])],
  ['Genesis section', build({}, hashes, [genesis])],
  ['Genesis section', build(first)],
])('a manifest is refused with "%s"', (reason, manifest) => {
  expect(model.checkManifest(hasher, manifest)).toMatch(reason);
});

test('a body cannot pass the size of a block', () => {
  const half = new Uint8Array(model.MAX_BLOCK_BYTES / 2);
  const body = { transactions: [half, half, Uint8Array.of(0)], sections: [] };
  expect(refusal(() => model.BlockBodyFrame.encode(body)).code).toBe('limit_exceeded');
});

describe('the outcomes root', () => {
  const rejection: model.Rejection = { code: 'not_found', instruction: 0, message: 'one wording' };
  const outcome = {
    hash: hashOf('05'),
    payload_digest: hashOf('07'),
    expires_at_ms: 9,
    gas_used: 2,
    rejection,
  };
  const root = (change: Partial<model.TransactionOutcome>) =>
    model.outcomesRoot(hasher, { transactions: [{ ...outcome, ...change }] });

  test('ignores the wording of a rejection', () => {
    expect(root({ rejection: { ...rejection, message: 'another' } })).toBe(root({}));
  });

  test('covers everything else', () => {
    const roots = [
      {},
      { hash: hashOf('09') },
      { payload_digest: hashOf('09') },
      { gas_used: 3 },
      { expires_at_ms: 10 },
      { rejection: null },
      { rejection: { ...rejection, code: 'overflow' as const } },
      { rejection: { ...rejection, instruction: null } },
    ].map(root);
    expect(new Set(roots).size).toBe(roots.length);
  });

  test('a message cut in mid-character can still be stored', () => {
    const stored = model.RejectionFrame.encode({ ...rejection, message: '🌹'.slice(0, 1) });
    expect(model.RejectionFrame.decode(stored).message).toBe('\ufffd');
  });
});
