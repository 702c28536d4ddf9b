import { decodeNorito, encodeNorito, fixedHex } from '@iroha-ts/codec';
import * as model from '../index.js';
import { alice, refusal, rose, roses } from '../samples.fixture.js';

const address = model.formatAssetDefinitionId(rose);

test('an alias derives one id however it is typed', () => {
  expect(model.deriveAssetDefinitionId(' rose#Wonderland.universal\n')).toBe(rose);
  expect(model.deriveAssetDefinitionId('Rose#wonderland.universal')).not.toBe(rose);
  expect(model.parseAssetDefinitionId(` ${address}\r\n`)).toBe(rose);
});

test('no single mistyped character gives a definition', () => {
  for (let at = 0; at < address.length; at++) {
    const text = address.slice(0, at) + (address[at] === 'X' ? 'Y' : 'X') + address.slice(at + 1);
    expect(refusal(() => model.parseAssetDefinitionId(text)).message).toMatch('checksum');
  }
});

test.each([
  ['rose#wonderland.universal', 'looks like an alias'],
  [address.slice(1), 'expected 28 Base58 characters, got 27'],
  [`0${address.slice(1)}`, '"0" is not a Base58 character'],
])('%s is no asset address', (text, reason) => {
  expect(refusal(() => model.parseAssetDefinitionId(text)).message).toMatch(reason);
});

test('the wire takes only a version 4 UUID', () => {
  const bytes = encodeNorito(fixedHex(16, { spread: true }), '00'.repeat(16));
  expect(refusal(() => decodeNorito(model.AssetDefinitionId, bytes)).message).toMatch('UUID');
});

test('an asset id names its definition, account and scope', () => {
  const text = `${address}#${model.formatAccountId(alice, 753)}`;
  expect(model.formatAssetId(roses, 753)).toBe(text);
  expect(model.parseAssetId(`${text}#dataspace:18446744073709551615`, 753)).toEqual({
    ...roses,
    scope: { kind: 'Dataspace', value: 2n ** 64n - 1n },
  });
  for (const bad of [address, `${text}#dataspace:18446744073709551616`, `${text}#7`, `${text}##`]) {
    expect(refusal(() => model.parseAssetId(bad, 753)).code).toBe('invalid_text');
  }
});
