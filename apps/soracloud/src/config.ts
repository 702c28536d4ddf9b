import { planeKeys, planeSection } from '@iroha-ts/planes';
import {
  choiceField,
  integerField,
  optionalNeighbourSection,
  pathField,
  z,
} from '@iroha-ts/platform';
import { MAX_REPLICAS_PER_HOST } from '@iroha-ts/soracloud';
import { bubblewrapSection } from './bubblewrap/settings.js';
import { kubernetesSection } from './kubernetes/index.js';

const MAX_DELAY_MS = 2 ** 31 - 1;
const GIB = 2 ** 30;

/** The most that `max_requests` may be, and so what one peer may ask of another at once. */
export const MAX_REQUESTS = 4096;

const hostingSection = z.strictObject({
  enabled: z.boolean().default(false),
  driver: choiceField(['bubblewrap', 'kubernetes']).default('bubblewrap'),
  path: pathField.optional(),
  /** These four are what it advertises. */
  cpu_millis: integerField(1, 2 ** 32 - 1).default(4000),
  memory_bytes: integerField(1).default(4 * GIB),
  storage_bytes: integerField(1).default(64 * GIB),
  max_replicas: integerField(1, MAX_REPLICAS_PER_HOST).default(16),
  max_bundle_bytes: integerField(1).default(GIB),
  health_interval_ms: integerField(50, MAX_DELAY_MS).default(2000),
  /** How long a replica that has been replaced may go on with its requests. */
  drain_timeout_ms: integerField(0, MAX_DELAY_MS).default(30_000),
  /** How long volumes stay after their service has left this host. */
  volume_retention_ms: integerField(0).default(24 * 3_600_000),
  /** Of each of a service's two log files. */
  log_bytes: integerField(1024).default(2 ** 20),
  bubblewrap: bubblewrapSection,
  kubernetes: kubernetesSection,
});

export const soracloudConfig = z.object({
  ...planeKeys,
  sorafs: optionalNeighbourSection,
  soracloud: planeSection.extend({
    max_requests: integerField(1, MAX_REQUESTS).default(512),
    response_timeout_ms: integerField(100, MAX_DELAY_MS).default(60_000),
    hosting: hostingSection,
  }),
});

export type SoracloudConfig = z.output<typeof soracloudConfig>;
export type HostingSettings = z.output<typeof hostingSection>;
