import { fromHex } from '@iroha-ts/codec';
import { planeKeys, planeSection, storageSection } from '@iroha-ts/planes';
import { integerField, secretField, textField, z } from '@iroha-ts/platform';

const MAX_TIMER_MS = 2 ** 31 - 1;

const governanceKey = secretField('64 hex digits', (text) => {
  const bytes = fromHex(text);
  if (bytes.length !== 32) throw new RangeError('a key has 32 bytes');
  return bytes;
});

export const daConfig = z.object({
  ...planeKeys,
  da: planeSection.extend({
    storage: storageSection,
    governance_key: governanceKey.optional(),
    governance_key_label: textField
      .regex(/^[\w.-]{1,64}$/, 'expected up to 64 letters, digits, and _ . -')
      .optional(),
    sweep_interval_ms: integerField(100, MAX_TIMER_MS).default(60_000),
    scrub_interval_ms: integerField(100).default(6 * 3_600_000),
    peer_lost_after_ms: integerField(0).default(600_000),
  }),
});

export type DaSettings = z.output<typeof daConfig>['da'];
