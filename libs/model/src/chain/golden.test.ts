// Stored chains hold these bytes and hashes. If a test here fails, the change breaks them: add a
// variant at the end of its enum, or a new version of the layout, and leave golden.json as it is.
import { readFileSync } from 'node:fs';
import { type Frame, fromBase64, toHex } from '@iroha-ts/codec';
import { variantNames } from '../arbitrary.fixture.js';
import * as model from '../index.js';
import { hasher, hashOf } from '../samples.fixture.js';
import * as values from './golden-values.fixture.js';

const golden = JSON.parse(readFileSync(new URL('golden.json', import.meta.url), 'utf8'));
const frames = model as unknown as Record<string, Frame<unknown>>;

test.each(Object.entries(values.goldenValues))(
  'a stored %s opens, and is written the same',
  (name, value) => {
    const stored = fromBase64(golden.frames[name]);
    const frame = frames[`${name.split(' ')[0]}Frame`];
    expect(frame.decode(stored)).toEqual(value);
    expect(toHex(frame.encode(value))).toBe(toHex(stored));
  },
);

test('each of our own frames has golden bytes', () => {
  const names = Object.values(frames).flatMap(
    ({ typeName }) => /^iroha_ts::v1::(\w+)$/.exec(typeName)?.[1] ?? [],
  );
  expect(Object.keys(golden.frames)).toEqual(expect.arrayContaining(names));
});

test('each of our own instructions has golden bytes', () => {
  const stored = Object.entries(values.goldenValues)
    .filter(([name]) => name.startsWith('Instruction'))
    .map(([, value]) => (value as model.Instruction).kind);
  const { shape } = model.InstructionFrame.type;
  const own = (shape.kind === 'boxed' ? shape.variants : [])
    .filter(({ id }) => id.startsWith('iroha_ts.'))
    .map(({ name }) => name);
  expect(own).toContain('Bond');
  expect(stored).toEqual(expect.arrayContaining(own));
});

test('each kind of event has golden bytes', () => {
  const stored = Object.entries(values.goldenValues)
    .filter(([name]) => name.startsWith('BlockEvents'))
    .flatMap(([, value]) => (value as model.BlockEvents).events)
    .map(({ event }) => `${event.kind}.${event.value.kind}`);
  expect(new Set(stored)).toEqual(new Set(variantNames(model.DataEvent)));
});

test('hashes and signed messages stay the same', () => {
  expect({
    block: model.blockHash(hasher, values.header),
    result: model.resultHash(hasher, values.result),
    sections: model.sectionsHash(hasher, values.sections),
    validators: model.validatorsHash(hasher, values.validators),
    outcomes: model.outcomesRoot(hasher, values.report),
    vote: toHex(model.voteMessage(hashOf('25'), values.subject)),
    proposal: toHex(model.proposalMessage(hashOf('25'), 2, 4, hashOf('09'))),
    seedReveal: toHex(model.seedRevealMessage(hashOf('25'), 2)),
  }).toEqual(golden.hashes);
});

test('stored enums grow only at their end', () => {
  const { rejectionCodes, tokens } = golden;
  expect(model.REJECTION_CODES.slice(0, rejectionCodes.length)).toEqual(rejectionCodes);
  expect(Object.keys(model.TOKEN_SUBJECTS).slice(0, tokens.length)).toEqual(tokens);
});

test('the default parameters, which replay depends on, stay the same', () => {
  expect(model.DEFAULT_PARAMETERS).toEqual(golden.defaultParameters);
});
