import { hashOf, peerSigner } from '../context.fixture.js';
import { EvidencePool } from './evidence-pool.js';

const key = peerSigner('liar').publicKey;

/** `add` takes evidence that is already verified, so the signatures do not matter. */
function offence(height) {
  const [first, second] = [1, 2].map((n) => ({ block_hash: hashOf(n), signature: null }));
  return { kind: 'DoubleProposal', value: { key, height, view: 0, first, second } };
}

/** A pool at height 10, and a way to commit the next block. */
function open() {
  const listeners = {};
  const chain = {
    height: 9,
    context: { height: 10, validators: [{ key }] },
    onBlock: (listener) => (listeners.block = listener),
    onHeight: (listener) => (listeners.height = listener),
  };
  const ignore = () => undefined;
  const links = { on: ignore, onLinked: ignore, send: ignore };
  const commit = (evidence, validators = [{ key }]) => {
    const height = ++chain.height;
    listeners.block({ header: { height }, sections: [{ kind: 'Evidence', value: evidence }] });
    chain.context = { height: height + 1, validators };
    listeners.height();
  };
  return { pool: new EvidencePool({ warn: ignore }, links, chain), commit };
}

test('evidence waits until a block has it, and is not taken again', () => {
  const { pool, commit } = open();
  pool.add(offence(10));
  expect(pool.pending()).toEqual([offence(10)]);
  commit([offence(10)]);
  pool.add(offence(10));
  expect(pool.pending()).toEqual([]);
});

test('a liar cannot hide an offence behind one that is too old or dated ahead', () => {
  const { pool, commit } = open();
  pool.add(offence(2));
  pool.add(offence(10));
  commit([offence(3), offence(1_000_000)]);
  expect(pool.pending()).toEqual([offence(10)]);
  commit([offence(10)]);
  pool.add(offence(12));
  expect(pool.pending()).toEqual([offence(12)]);
});

test('evidence is taken against a validator that has left, but not for later heights or a stranger', () => {
  const { pool, commit } = open();
  commit([], []);
  const stranger = { ...offence(10).value, key: peerSigner('stranger').publicKey };
  pool.add({ kind: 'DoubleProposal', value: stranger });
  pool.add(offence(11));
  pool.add(offence(10));
  expect(pool.pending()).toEqual([offence(10)]);
});
