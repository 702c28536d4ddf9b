import { MAX_TRANSACTION_BYTES } from '@iroha-ts/model';
import {
  addressField,
  addressRangesField,
  choiceField,
  integerField,
  internalSection,
  natsSection,
  neighbourSection,
  optionalNeighbourSection,
  privateKeyField,
  textField,
  tokenField,
  z,
} from '@iroha-ts/platform';
import { hostedSection } from './app-routing/settings.js';
import { faucetSection } from './faucet/settings.js';
import { corsOriginsField } from './http/cross-origin.js';
import { iroha2Section } from './iroha2/config.js';
import { COMPAT_EDITIONS } from './node/status-forms.js';
import { TELEMETRY_PROFILES } from './node/telemetry.js';
import { sitesSection } from './soradns/settings.js';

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
  reader: z.looseObject({ endpoint: addressField.optional() }),
  sorafs: optionalNeighbourSection,
  da: optionalNeighbourSection,
  soradns: optionalNeighbourSection,
  soracloud: optionalNeighbourSection,
  torii: z.strictObject({
    address: addressField,
    max_content_len: integerField(1, MAX_CONTENT_BYTES).default(DEFAULT_MAX_CONTENT_BYTES),
    receipt_private_key: privateKeyField.optional(),
    compat: choiceField(COMPAT_EDITIONS).default('rc2'),
    explorer: z.boolean().default(true),
    iroha2: iroha2Section,
    operator_token: tokenField.optional(),
    open_operator_routes: z.boolean().default(false),
    cors_origins: corsOriginsField,
    trusted_proxies: addressRangesField,
    max_subscriptions: integerField(1).default(2048),
    sse: z.strictObject({
      heartbeat_ms: integerField(1000, 30_000).default(15_000),
      stall_timeout_ms: integerField(100, 600_000).default(10_000),
    }),
    faucet: faucetSection,
    sites: sitesSection,
    hosted: hostedSection,
    rate_limit: z.strictObject({
      per_second: integerField(0).default(1000),
      burst: integerField(1).default(5000),
      subscriptions: integerField(0).default(256),
      exempt: addressRangesField,
    }),
  }),
});
