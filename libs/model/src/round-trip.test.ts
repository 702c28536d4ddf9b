import * as codec from '@iroha-ts/codec';
import fc from 'fast-check';
import { arbitraryOf } from './arbitrary.fixture.js';
import * as model from './index.js';
import { context, crypto } from './samples.fixture.js';

const frames = Object.entries(model).filter(([name]) => /^[A-Z]\w+Frame$/.test(name)) as [
  string,
  codec.Frame<unknown>,
][];

/** What `action` gives, or undefined if it throws a CodecError. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof codec.CodecError) return undefined;
    throw error;
  }
}

describe.each(frames)('%s', (name, frame) => {
  test('gives every value back, from Norito and from JSON', () => {
    fc.assert(
      fc.property(arbitraryOf(frame.type), (value) => {
        const bytes = frame.encode(value);
        expect(frame.decode(bytes)).toEqual(value);
        const text = codec.stringifyJson(frame.type, value, context);
        expect(codec.toHex(frame.encode(codec.parseJson(frame.type, text, context)))).toBe(
          codec.toHex(bytes),
        );
      }),
      { seed: 1, numRuns: name === 'InstructionFrame' ? 1000 : 40 },
    );
  });

  test('has a schema whose references all resolve', () => {
    const schema = codec.jsonSchema(frame.type);
    const references = codec.printJson(schema).matchAll(/"#\/\$defs\/(\w+)"/g);
    expect(new Set(Array.from(references, ([, target]) => target))).toEqual(
      new Set(Object.keys(schema.$defs ?? {})),
    );
  });
});

// These are stored as values of state, in no frame.
test.each<[string, codec.AnyType]>([
  ['AssetEscrow', model.AssetEscrow],
  ['Catalog', model.Catalog],
  ['DataEvent', model.DataEvent],
  ['FeeSchedule', model.FeeSchedule],
  ['ManifestRecord', model.ManifestRecord],
  ['MultisigProposal', model.MultisigProposal],
  ['MultisigSpec', model.MultisigSpec],
  ['NameRecord', model.NameRecord],
  ['Nft', model.Nft],
  ['ObjectId', model.ObjectId],
  ['Role', model.Role],
  ['Rwa', model.Rwa],
  ['RouteTable', model.RouteTable],
  ['SoracloudRevision', model.SoracloudRevision],
  ['SoracloudService', model.SoracloudService],
])('every %s comes back from compact Norito and from JSON', (name, type) => {
  fc.assert(
    fc.property(arbitraryOf(type), (value) => {
      const bytes = codec.encodeNorito(type, value, 'compact');
      expect(codec.decodeNorito(type, bytes, 'compact')).toEqual(value);
      const parsed = codec.parseJson(type, codec.stringifyJson(type, value, context), context);
      expect(codec.toHex(codec.encodeNorito(type, parsed, 'compact'))).toBe(codec.toHex(bytes));
    }),
    { seed: 5, numRuns: name === 'DataEvent' ? 300 : 20 },
  );
});

const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(127), fc.nat(255))), {
  minLength: 25,
  maxLength: 25,
});

function* mutations(original: Uint8Array, changes: [number, number][]) {
  for (const [at, byte] of changes) {
    const bytes = original.slice();
    bytes[at % bytes.length] = byte;
    yield bytes;
  }
  yield original.subarray(0, changes[0][0] % original.length);
}

test('a changed transaction is refused with a CodecError, or has the hash of its own bytes', () => {
  fc.assert(
    fc.property(arbitraryOf(model.SignedTransaction), edits, (signed, changes) => {
      for (const envelope of mutations(model.envelopeOf(signed), changes)) {
        const transaction = attempt(() => model.decodeNativeTransaction(envelope, crypto));
        if (transaction === undefined) continue;
        expect(transaction.hash).toBe(model.transactionHash(envelope, crypto));
        expect(model.verifyTransactionSignature(transaction, crypto)).toBe(false);
      }
    }),
    { seed: 2, numRuns: 150 },
  );
});

// In a transaction a checksum would stop these changes before they reach the fields.
test.each<[string, codec.AnyType]>([
  ['RegisterBox', model.RegisterBox],
  ['TransferBox', model.TransferBox],
  ['SetKeyValueBox', model.SetKeyValueBox],
  ['EventFilter', model.EventFilter],
  ['DataEvent', model.DataEvent],
  ['BlockCommit', model.BlockCommit],
])('a changed %s is refused with a CodecError, or is a sound value', (_, type) => {
  fc.assert(
    fc.property(arbitraryOf(type), edits, (value, changes) => {
      for (const bytes of mutations(codec.encodeNorito(type, value, 'compact'), changes)) {
        const decoded = attempt(() => codec.decodeNorito(type, bytes, 'compact'));
        if (decoded === undefined) continue;
        const again = codec.encodeNorito(type, decoded, 'compact');
        // Only a zero mantissa has a second encoding, which is one byte longer.
        if (again.length !== bytes.length - 1) expect(codec.toHex(again)).toBe(codec.toHex(bytes));
        expect(codec.stringifyJson(type, decoded, context)).not.toBe('');
      }
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('a JSON instruction with any one value replaced is refused with a CodecError, or encodes', () => {
  const VALUE = /"(?:[^"\\]|\\.)*"(?!:)|null|\d+(?=[,}\]])/g;
  const strangers = fc.constantFrom(
    'null',
    '""',
    '"a#b"',
    '"é.é"',
    '"x$y.z"',
    '-1',
    '0',
    '1e9',
    '[]',
    '{}',
    'true',
  );
  fc.assert(
    fc.property(
      arbitraryOf(model.Instruction),
      fc.nat(),
      strangers,
      (instruction, index, stranger) => {
        const original = codec.stringifyJson(model.Instruction, instruction, context);
        const count = original.match(VALUE)?.length ?? 1;
        let seen = 0;
        const text = original.replace(VALUE, (found) =>
          seen++ === index % count ? stranger : found,
        );
        const parsed = attempt(() => codec.parseJson(model.Instruction, text, context));
        if (parsed === undefined) return;
        expect(model.InstructionFrame.decode(model.InstructionFrame.encode(parsed))).toEqual(
          parsed,
        );
      },
    ),
    { seed: 4, numRuns: 1000 },
  );
});
