import fc from 'fast-check';
import { arbitraryOf } from '../arbitrary.fixture.js';
import {
  formatAccountId,
  type Json,
  permissionOfToken,
  PermissionToken,
  tokenOfPermission,
} from '../index.js';
import { alice, context, refusal } from '../samples.fixture.js';

const tokenOf = (name: string, payload: string) =>
  tokenOfPermission({ name, payload: payload as Json }, context);

test('every built-in token comes back from its permission', () => {
  fc.assert(
    fc.property(arbitraryOf(PermissionToken), (token) => {
      fc.pre(token.kind !== 'Declared');
      expect(tokenOfPermission(permissionOfToken(token, context), context)).toEqual(token);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('every spelling of a payload gives the one token', () => {
  for (const payload of ['null', '{}', '{ }']) {
    expect(tokenOf('CanManagePeers', payload)).toEqual({ kind: 'CanManagePeers' });
  }
  expect(tokenOf('CanRegisterAssetDefinition', '{ "domain": "Wonderland.universal" }')).toEqual({
    kind: 'CanRegisterAssetDefinition',
    value: 'wonderland.universal',
  });
});

test.each([
  ['CanFly', 'null', 'unknown permission "CanFly"'],
  ['constructor', 'null', 'unknown permission'],
  ['CanRegisterAccount', 'null', 'CanRegisterAccount.domain: this field is required'],
  ['CanManagePeers', '{"domain":"a.b"}', 'unknown field "domain"'],
  ['CanRegisterTrigger', `{"authority":"${formatAccountId(alice, 369)}"}`, 'for network 369'],
  ['CanRegisterAccount', '{"domain":"bücher.b"}', 'ASCII'],
  ['CanTransferNft', '{"nft":"é$bücher.b"}', 'ASCII'],
])('%s with %s is refused', (name, payload, reason) => {
  expect(refusal(() => tokenOf(name, payload)).message).toMatch(reason);
});
