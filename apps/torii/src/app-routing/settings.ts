import { integerField, z } from '@iroha-ts/platform';

/** The bounds on what one replica of Torii passes to hosted services. */
export const hostedSection = z.strictObject({
  max_requests: integerField(1).default(512),
  max_requests_per_service: integerField(1).default(256),
  max_body_bytes: integerField(0).default(64 * 1024 * 1024),
  idle_timeout_ms: integerField(100, 3_600_000).default(60_000),
});

export type HostedSettings = z.output<typeof hostedSection>;
