import { bool, enumeration, type Infer, safeU64, vec } from '@iroha-ts/codec';
import { PublicKeyType } from '../ids/crypto-types.js';
import { type Topic, topicsOver } from '../triggers/topic.js';
import { BindingName, SoracloudName } from './names.js';
import { Rollout, ServiceReplica, SoracloudApp, SoracloudHost } from './records.js';

const service = { app_name: SoracloudName, service_name: SoracloudName };
const binding = { ...service, name: BindingName, is_deleted: bool };

/** A record is as it stands afterwards, or as it last stood. */
const VARIANTS = {
  AppSet: SoracloudApp,
  AppDetached: SoracloudApp,
  AppRemoved: SoracloudApp,
  RolloutStarted: { ...service, rollout: Rollout },
  RolloutFinished: { ...service, rollout: Rollout },
  ServiceRemoved: service,
  HostsAssigned: { ...service, hosts: vec(PublicKeyType) },
  ReplicaChanged: { ...service, run: safeU64, replica: ServiceReplica },
  ConfigChanged: binding,
  SecretChanged: binding,
  HostAdvertised: SoracloudHost,
  HostRemoved: SoracloudHost,
};

export const SoracloudEvent = enumeration(VARIANTS);
export type SoracloudEvent = Infer<typeof SoracloudEvent>;

export const SORACLOUD_EVENT_NAMES = Object.keys(VARIANTS) as readonly (keyof typeof VARIANTS)[];

export function topicsOfSoracloud({ kind, value }: SoracloudEvent): Topic[] {
  const app = 'app_name' in value ? value.app_name : null;
  const serviceName = 'service_name' in value ? value.service_name : null;
  return topicsOver('Soracloud', kind, [app, serviceName]);
}
