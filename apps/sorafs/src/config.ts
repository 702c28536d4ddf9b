import { planeKeys, planeSection, storageSection } from '@iroha-ts/planes';
import { integerField, z } from '@iroha-ts/platform';

const MAX_DELAY_MS = 2 ** 31 - 1;

/** The most that a stream token may allow. */
const tokenSection = z.object({
  ttl_secs: integerField(1, 86_400).default(3600),
  max_streams: integerField(1, 1024).default(8),
  rate_limit_bytes: integerField(1).default(256 * 2 ** 20),
  requests_per_minute: integerField(1, 2 ** 32 - 1).default(240_000),
});

export const sorafsConfig = z.object({
  ...planeKeys,
  sorafs: planeSection.extend({
    storage: storageSection,
    /** What it offers to hold. With 0 it only serves what others hold. */
    capacity_bytes: integerField(0).default(10 * 2 ** 30),
    /** How long another provider may be silent before this one challenges it. */
    unreachable_after_ms: integerField(100, MAX_DELAY_MS).default(20_000),
    /** How often it reads all that it holds, to find damage before a reader does. */
    scrub_interval_ms: integerField(100, MAX_DELAY_MS).default(24 * 3_600_000),
    tokens: tokenSection.prefault({}),
  }),
});

export type TokenLimits = z.output<typeof tokenSection>;
