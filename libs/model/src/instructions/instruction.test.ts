import * as codec from '@iroha-ts/codec';
import * as model from '../index.js';
import { alice, context, refusal, rose } from '../samples.fixture.js';

const address = model.formatAccountId(alice, 753);
const definition = { id: model.formatAssetDefinitionId(rose) };
const read = (json: unknown) => codec.fromJson(model.Instruction, json, context);
const wonderland = model.parseDomainId('wonderland.universal');
const lot = model.parseRwaId(`${'ab'.repeat(32)}$wonderland.universal`);

const trigger = (filter: unknown, instructions: unknown[] = []) => ({
  Register: {
    Trigger: {
      id: 't',
      action: {
        executable: { Instructions: instructions },
        repeats: 'Indefinitely',
        authority: address,
        filter,
      },
    },
  },
});

test.each<[unknown, model.Instruction]>([
  [{ Register: { Domain: { id: 'wonderland.universal' } } }, model.registerDomain(wonderland)],
  [{ Register: { Account: { id: address } } }, model.registerAccount(alice)],
  [
    { Register: { AssetDefinition: definition } },
    model.registerAssetDefinition({ id: rose, name: '' }),
  ],
  [
    { RegisterAccountInDomain: { account: { id: address }, domain: 'wonderland.universal' } },
    model.registerAccount(alice, { home: wonderland }),
  ],
  [
    {
      Register: {
        AssetDefinition: {
          ...definition,
          name: 'rose',
          alias: 'rose#wonderland.universal',
          mintable: 'Limited(3)',
          spec: { scale: 2 },
        },
      },
    },
    model.registerAssetDefinition('rose#wonderland.universal', {
      mintable: { kind: 'Limited', value: 3 },
      spec: { scale: 2 },
    }),
  ],
  [
    { Grant: { Permission: { object: { name: 'CanSetParameters' }, destination: address } } },
    model.grantPermission({ kind: 'CanSetParameters' }, alice, context),
  ],
  [
    { Rwa: { Freeze: { rwa: lot } } },
    { kind: 'Rwa', value: { kind: 'Freeze', value: { rwa: lot } } },
  ],
  [
    { Register: { Role: { id: 'keepers', grant_to: address } } },
    model.registerRole(model.parseName('keepers'), alice),
  ],
  [
    { SetParameter: { Block: { MaxTransactions: 9 } } },
    model.setParameter({ kind: 'Block', value: { kind: 'MaxTransactions', value: 9 } }),
  ],
])('short JSON %# equals its builder, and so does its base64 frame', (json, built) => {
  expect(read(json)).toEqual(built);
  expect(read(codec.toBase64(model.InstructionFrame.encode(built)))).toEqual(built);
});

test.each<[string, unknown]>([
  [
    'shielded assets',
    {
      Register: {
        AssetDefinition: { ...definition, confidential_policy: { mode: 'Convertible' } },
      },
    },
  ],
  ['identifier resolution', { Register: { Account: { id: address, opaque_ids: ['x'] } } }],
  ['filters on oracle events', trigger({ Data: { Oracle: {} } })],
])('%s are refused by name', (feature, json) => {
  const error = refusal(() => read(json));
  expect([error.code, error.message]).toEqual(['unsupported', expect.stringContaining(feature)]);
});

test('IvmProved is refused by name on the wire', () => {
  const error = refusal(() => codec.decodeNorito(model.Executable, Uint8Array.of(3, 0, 0, 0)));
  expect([error.code, error.message]).toEqual([
    'unsupported',
    expect.stringContaining('IvmProved'),
  ]);
});

test('an event set is a bitmap in the order of its names', () => {
  const filter = codec.fromJson(
    model.DataFilter,
    { Asset: { event_set: ['Removed', 'Created'] } },
    context,
  );
  expect(codec.toHex(codec.encodeNorito(model.DataFilter, filter, 'compact'))).toBe(
    '04000000' + '0a' + '0100' + '0100' + '050409000000',
  );
  const every = codec.fromJson(model.DataFilter, { Peer: {} }, context);
  expect(every).toEqual({
    kind: 'Peer',
    value: { id_matcher: null, event_set: ['Added', 'Removed'] },
  });
});

test('triggers that register triggers nest only so deep', () => {
  const nested = (depth: number): unknown =>
    trigger({ Time: 'PreCommit' }, depth > 1 ? [nested(depth - 1)] : []);
  const deepest = read(nested(codec.MAX_FRAME_NESTING));
  expect(model.InstructionFrame.decode(model.InstructionFrame.encode(deepest))).toEqual(deepest);
  const deeper = read(nested(codec.MAX_FRAME_NESTING + 1));
  expect(refusal(() => model.InstructionFrame.encode(deeper)).code).toBe('limit_exceeded');
});

test('text for people holds no control character', () => {
  const json = { Register: { AssetDefinition: { ...definition, name: 'rose\u001b[2J' } } };
  expect(refusal(() => read(json)).message).toMatch('Register.AssetDefinition.name: ');
});
