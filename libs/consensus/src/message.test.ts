import { decodeNorito, encodeNorito, fromHex, toHex } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import fc from 'fast-check';
import { ConsensusMessage, heightOf } from './message.js';
import { SafetyRecordFrame } from './safety-record.js';
import { afterPrepareVote, Stage, tx } from './stage.fixture.js';
import { timeoutMessage } from './timeout-message.js';

/** One message of every kind, about a block of height 2. */
function everyKind(stage) {
  const { forge } = stage;
  const held = stage.block(0);
  const lock = stage.certificate('Prepare', 0, held);
  const justification = stage.timeoutCertificate(0, lock);
  const proposal = forge.proposal(1, held, justification);
  const id = { height: 2, block_hash: held.hash };
  return Object.entries({
    Proposal: proposal,
    Vote: forge.vote(3, lock.subject),
    Certificate: lock,
    Timeout: forge.timeout(3, 0, lock),
    TimeoutCertificate: justification,
    Witness: { ...id, view: 0, signature: proposal.signature },
    ManifestRequest: id,
    Manifest: proposal.manifest,
    ChunkRequest: { ...id, missing: Uint8Array.of(1) },
    Chunk: { ...id, transactions: [{ index: 0, envelope: tx(1) }] },
    Ready: id,
    Deliver: id,
  }).map(([kind, value]) => ({ kind, value }));
}

const digest = (bytes) => nativeCrypto.hashFunction('blake2b-256').hash(bytes);

describe('consensus messages', () => {
  test('every kind survives encoding and names its height', () => {
    for (const message of everyKind(new Stage())) {
      const bytes = encodeNorito(ConsensusMessage, message, 'compact');
      const decoded = decodeNorito(ConsensusMessage, bytes, 'compact');
      expect(decoded).toEqual(message);
      expect(heightOf(decoded)).toBe(2);
    }
  });

  test('the bytes that a timeout vote signs stay the same', () => {
    expect(digest(timeoutMessage('ab'.repeat(32), 7, 3, 1))).toBe(
      '0b9b59c127f8bd156c8f16fff9ecb8971f11a18308fddaf8797bdb7a548787b5',
    );
  });

  test('no message with one number or byte changed makes the core throw', () => {
    const messages = everyKind(new Stage());
    const odd = fc.constantFrom(0, 1, 2, 3, 255, 65_535, Number.MAX_SAFE_INTEGER);
    const change = fc.tuple(fc.constantFrom(...messages), fc.nat(), odd, fc.constantFrom(0, 2, 3));
    const property = fc.property(fc.array(change, { minLength: 4 }), (changes) => {
      const { stage } = afterPrepareVote();
      for (const [{ kind, value }, place, number, from] of changes) {
        const message = { kind, value: spoil(value, place, number) };
        expect(() =>
          stage.feed({ kind: 'message', from: stage.keys[from], message }),
        ).not.toThrow();
      }
      expect(stage.last('commit')).toBeUndefined();
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

/** A copy in which one of the numbers or byte strings is replaced. */
function spoil(value, place, number) {
  const leaves = [];
  const copy = (node) => {
    if (node === null || typeof node !== 'object' || ArrayBuffer.isView(node)) return node;
    const parent = Array.isArray(node) ? [] : {};
    for (const [key, child] of Object.entries(node)) {
      parent[key] = copy(child);
      if (typeof child === 'number' || ArrayBuffer.isView(child)) leaves.push([parent, key]);
    }
    return parent;
  };
  const spoiled = copy(value);
  const [parent, key] = leaves[place % leaves.length];
  const old = parent[key];
  if (typeof old === 'number') parent[key] = key === 'transaction_count' ? number >>> 0 : number;
  else parent[key] = new Uint8Array(key === 'signature' ? old.length : number % 5).fill(number);
  return spoiled;
}

describe('the safety record', () => {
  const hash = 'ab'.repeat(32);
  const record = {
    standing: { kind: 'Settled', value: { through_height: 5 } },
    height: 9,
    backed: { view: 1, block_hash: hash, result_hash: null },
    lock: null,
    timeout: { view: 2, lock_view: 0 },
    justification: { height: 9, view: 1, groups: [], highest: null },
  };
  const VERSION_1 = [
    '4e525430000002b16de82e04c5c902b16de82e04c5c900800000000000000043217c8f90fec4f1020e02000000',
    '090805000000000000000809000000000000002e012c08010000000000000020ababababababababababababab',
    'ababababababababababababababababababab010001001601140802000000000000000a010800000000000000',
    '001f011d0809000000000000000801000000000000000800000000000000000100',
  ].join('');

  test('version 1 is read and written as it always was', () => {
    expect(SafetyRecordFrame.decode(fromHex(VERSION_1))).toEqual(record);
    expect(toHex(SafetyRecordFrame.encode(record))).toBe(VERSION_1);
  });

  test('a damaged record is refused rather than misread', () => {
    const stored = fromHex(VERSION_1);
    stored.forEach((byte, index) => {
      expect(() => SafetyRecordFrame.decode(stored.with(index, byte ^ 1))).toThrow();
      expect(() => SafetyRecordFrame.decode(stored.subarray(0, index))).toThrow();
    });
  });
});
