import fc from 'fast-check';
import { hrefOf, parsePlace } from './location.js';

const text = fc.oneof(
  fc.string({ unit: 'grapheme', minLength: 1 }),
  fc.constantFrom('..', 'a/b?c%d+e', 'rose#wonderland.universal', '%41'),
);

test('any id and any parameter come back from a URL as they went in', () => {
  const property = fc.property(text, text, (id, q) => {
    const { hash } = new URL(hrefOf('roles', id, { q }), 'http://localhost/explorer');
    expect(parsePlace(hash)).toEqual({ section: 'roles', id, parameters: { q } });
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test.each([
  ['', '', undefined],
  ['#/', '', undefined],
  ['#/blocks/', 'blocks', undefined],
  ['#/assets/rose#wonderland.universal', 'assets', 'rose#wonderland.universal'],
  ['#/roles/100%', 'roles', '100%'],
])('%j, as someone might type it, is section %j and id %j', (fragment, section, id) => {
  expect(parsePlace(fragment)).toEqual({ section, id, parameters: {} });
});
