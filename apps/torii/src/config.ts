import { MAX_TRANSACTION_BYTES } from '@iroha-ts/model';
import {
  addressField,
  choiceField,
  integerField,
  internalSection,
  natsSection,
  neighbourSection,
  privateKeyField,
  textField,
  z,
} from '@iroha-ts/platform';
import { TELEMETRY_PROFILES } from './reads/telemetry.js';

/** Room for the largest transaction in a Norito frame. Its JSON form is larger, and needs more. */
const DEFAULT_MAX_CONTENT_BYTES = MAX_TRANSACTION_BYTES + 1024;
const MAX_CONTENT_BYTES = 64 * 1024 * 1024;

export const toriiConfig = z.object({
  chain: textField,
  telemetry_enabled: z.boolean().default(true),
  telemetry_profile: choiceField(TELEMETRY_PROFILES).default('operator'),
  internal: internalSection,
  nats: natsSection,
  kura: neighbourSection,
  executor: neighbourSection,
  sumeragi: neighbourSection,
  torii: z.strictObject({
    address: addressField,
    max_content_len: integerField(1, MAX_CONTENT_BYTES).default(DEFAULT_MAX_CONTENT_BYTES),
    receipt_private_key: privateKeyField.optional(),
  }),
});
