// Replies of the routes under /v1/soracloud that are not collections.
import { type Infer, named, option, safeU64, struct, u16, unitEnum, vec } from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { SecretRecipient } from './bindings.js';
import { ServiceVersion, SoracloudName } from './names.js';
import { Rollout, type SoracloudService } from './records.js';
import { EXECUTION_PLANES } from './service.js';

export const ServiceSummary = named(
  'ServiceSummary',
  struct({
    service_name: SoracloudName,
    app_name: SoracloudName,
    /** Null until its first rollout has succeeded. */
    current_version: option(ServiceVersion),
    candidate_version: option(ServiceVersion),
    execution_plane: unitEnum(EXECUTION_PLANES),
    rollout: Rollout,
    /** That the current version asks for. */
    replicas: u16,
    healthy_replicas: u16,
  }),
);
export type ServiceSummary = Infer<typeof ServiceSummary>;

export function summaryOfService(service: SoracloudService): ServiceSummary {
  const { service_name, app_name, active, candidate, execution_plane, rollout } = service;
  return {
    service_name,
    app_name,
    current_version: active?.version ?? null,
    candidate_version: candidate?.version ?? null,
    execution_plane,
    rollout,
    replicas: active?.wanted ?? 0,
    healthy_replicas: active?.replicas.filter(({ status }) => status === 'Healthy').length ?? 0,
  };
}

export const SoracloudStatus = named(
  'SoracloudStatus',
  struct({
    control_plane: struct({
      app_count: safeU64,
      service_count: safeU64,
      host_count: safeU64,
      services: vec(ServiceSummary),
    }),
  }),
);
export type SoracloudStatus = Infer<typeof SoracloudStatus>;

/** What a secret of a service is sealed for, and to whom. */
export const SecretRecipients = named(
  'SecretRecipients',
  struct({ service_name: SoracloudName, owner: AccountId, recipients: vec(SecretRecipient) }),
);
export type SecretRecipients = Infer<typeof SecretRecipients>;
