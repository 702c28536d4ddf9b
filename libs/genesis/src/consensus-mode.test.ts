import { encodeUtf8 } from '@iroha-ts/codec';
import { deriveAssetDefinitionId } from '@iroha-ts/model';
import { boot, failure, generate, sign, topology } from './genesis.fixture.js';
import { formatManifest, parseManifest } from './index.js';

function reread(npos, edit = undefined) {
  const json = JSON.parse(formatManifest(generate({ npos })));
  edit?.(json, json.transactions[0].parameters);
  return parseManifest(encodeUtf8(JSON.stringify(json)));
}

test('an Npos chain starts its first epoch with the topology, before anything is bonded', () => {
  expect(boot(reread({})).ledger.context).toMatchObject({
    mode: 'Npos',
    epoch: 1,
    validators: [{ key: topology[0].peer, weight: 1n }],
    wants_seed_reveal: true,
  });
});

test('a staged chain starts permissioned', () => {
  expect(boot(reread({ activationHeight: 9 })).ledger.context).toMatchObject({
    mode: 'Permissioned',
    parameters: { sumeragi: { next_mode: 'Npos', mode_activation_height: 9 } },
    wants_seed_reveal: true,
  });
});

const SUMERAGI = 'transactions[0].parameters.sumeragi';

test.each([
  [`${SUMERAGI}.next_mode`, 'also needs', (_, set) => delete set.sumeragi.mode_activation_height],
  [`${SUMERAGI}.next_mode`, 'sumeragi_npos_parameters', (_, set) => delete set.custom],
  [`${SUMERAGI}.mode_activation_height`, 'next_mode', (_, set) => delete set.sumeragi.next_mode],
  [`${SUMERAGI}.mode_activation_height`, 'already', (json) => (json.consensus_mode = 'Npos')],
  [
    `${SUMERAGI}.mode_activation_height`,
    'must be above 1',
    (_, set) => (set.sumeragi.mode_activation_height = 1),
  ],
  [
    `${SUMERAGI}.next_mode`,
    'back to Permissioned',
    (json, set) => {
      json.consensus_mode = 'Npos';
      set.sumeragi.next_mode = 'Permissioned';
    },
  ],
  [
    'transactions[0].parameters.custom.sumeragi_npos_parameters.payload.min_validators',
    'expected 2 to 256',
    (_, set) => (set.custom.sumeragi_npos_parameters.payload.min_validators = 1),
  ],
])('%s is refused: %s', (path, text, edit) => {
  expect(() => sign(reread({ activationHeight: 9 }, edit))).toThrow(failure(path, text));
});

test('the stake asset must be one that genesis registers', () => {
  const stake_asset = deriveAssetDefinitionId('gold#universal');
  expect(() => sign(reread({ stake_asset }))).toThrow(failure('transactions', 'stake_asset'));
  expect(() => generate({ template: 'empty', npos: {} })).toThrow('no asset to stake');
});
