import { decodeNorito, encodeNorito, string, struct, wrapper } from '@iroha-ts/codec';
import {
  AssetAlias,
  assetAliasParts,
  DomainId,
  nftIdParts,
  parseAccountAlias,
  parseAssetAlias,
  parseDomainId,
  parseNftId,
} from '../index.js';
import { refusal } from '../samples.fixture.js';

test.each([
  ['garden_of_live_flowers.universal', 'garden_of_live_flowers.universal'],
  [' Wonderland.UNIVERSAL\r\n', 'wonderland.universal'],
  ['Bücher.universal', 'xn--bcher-kva.universal'],
  ['faß.universal', 'xn--fa-hia.universal'],
  ['１２３.0x10', '123.0x10'],
])('%j is the domain %s', (text, id) => expect(parseDomainId(text)).toBe(id));

test.each([
  ['wonderland', 'such as wonderland.universal'],
  ['a.b.c', 'exactly one dot'],
  ['.universal', 'empty'],
  ['a b.c', 'only a-z'],
  ['-a.c', 'starts or ends'],
  ['ab--c.d', 'reserved'],
  [`${'a'.repeat(64)}.b`, '63'],
  ['é@a.b', 'UTS-46'],
  ['é/a.b', 'UTS-46'],
  ['\ufffd.b', 'UTS-46'],
  ['é\u3002a.b', 'only a-z'],
])('%j is no domain', (text, reason) => {
  expect(refusal(() => parseDomainId(text)).message).toMatch(reason);
});

test.each(['Wonderland', 'bücher', 'a.b', ' a', ''])('the wire refuses the label %j', (name) => {
  const bytes = encodeNorito(struct({ name: string, dataspace: string }), { name, dataspace: 'x' });
  expect(refusal(() => decodeNorito(DomainId, bytes)).message).toMatch(/^name: /);
});

test('aliases keep the case of their name and split into parts', () => {
  expect(assetAliasParts(parseAssetAlias(' Rose#Wonderland.universal '))).toEqual({
    name: 'Rose',
    domain: 'wonderland.universal',
    dataspace: 'universal',
  });
  expect(parseAccountAlias('alice@sora')).toEqual({
    name: 'alice',
    domain: null,
    dataspace: 'sora',
  });
});

test.each(['rose', 'rose#', '#a', 'rose##a', 'rose#a.b.c', 'rose#a@b'])(
  '%j is no alias',
  (text) => {
    expect(refusal(() => parseAssetAlias(text)).code).toBe('invalid_text');
  },
);

test('the wire takes an alias only in its canonical form', () => {
  const bytes = encodeNorito(wrapper(string), 'rose#Wonderland.universal');
  expect(refusal(() => decodeNorito(AssetAlias, bytes)).message).toMatch('only a-z');
});

test('an NFT id is a name in a domain', () => {
  expect(nftIdParts(parseNftId('Art.1$Museum.universal'))).toEqual({
    name: 'Art.1',
    domain: 'museum.universal',
  });
  expect(refusal(() => parseNftId('art')).message).toMatch('name$domain.dataspace');
});
