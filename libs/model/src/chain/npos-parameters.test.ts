import * as model from '../index.js';
import { refusal, rose } from '../samples.fixture.js';

const stake_asset = model.formatAssetDefinitionId(rose);
const parse = (fields) => model.parseNposParameters(model.jsonOf({ stake_asset, ...fields }));

test('the defaults, which replay depends on, stay the same', () => {
  expect(parse({})).toEqual({
    stake_asset: rose,
    epoch_length_blocks: 3600,
    epoch_seed: '0'.repeat(64),
    min_validators: 4,
    max_validators: 128,
    min_validator_stake: model.parseNumeric('1000'),
    min_nomination_bond: model.parseNumeric('1'),
    evidence_horizon_blocks: 7200,
    slash_fraction_bps: 500,
  });
});

test('a built parameter reads back, and a seed may be in either case', () => {
  const settings = parse({ epoch_seed: 'AB'.repeat(32), min_nomination_bond: '0.50' });
  expect(settings.epoch_seed).toBe('ab'.repeat(32));
  const { value } = model.nposParameter(settings) as { value: { payload: model.Json } };
  expect(model.parseNposParameters(value.payload)).toEqual(settings);
});

test.each([
  ['epoch_length_blocks', 1],
  ['min_validators', 1],
  ['max_validators', 257],
  ['max_validators', 3],
  ['min_validator_stake', '0'],
  ['evidence_horizon_blocks', 0],
  ['slash_fraction_bps', 10_001],
  ['stake_asset', 'rose'],
  ['seat_band_pct', 5],
])('%s = %s is refused by name', (field, value) => {
  expect(refusal(() => parse({ [field]: value })).message).toContain(field);
});
