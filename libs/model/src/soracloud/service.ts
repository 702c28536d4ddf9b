// How a service is reached, replicated and rolled out. The rules are in @iroha-ts/soracloud.
import {
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u8,
  u16,
  u32,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import { HashType } from '../ids/crypto-types.js';
import { ContractAddress, EntrypointName } from '../programs/contract.js';
import { SoradnsName } from '../soradns/name.js';
import { ContainerManifest, ManifestPath, SchemaVersion } from './container.js';
import { ServiceVersion, SoracloudName } from './names.js';
import { taggedNames } from './tagged.js';

export const MAX_SERVICE_REPLICAS = 8;

export const EXECUTION_PLANES = ['DeterministicService', 'HttpService'] as const;

export const TLS_MODES = ['Required', 'Optional', 'Disabled'] as const;

const ServiceRoute = struct({
  host: SoradnsName,
  path_prefix: ManifestPath,
  service_port: withDefault(u16, 8080),
  visibility: withDefault(taggedNames('visibility', ['Public', 'Internal']), 'Public'),
  tls_mode: withDefault(taggedNames('tls', TLS_MODES), 'Optional'),
});

const DEFAULT_ROLLOUT = {
  canary_percent: 0,
  max_unavailable_replicas: 0,
  health_window_secs: 1,
  automatic_rollback_failures: 3,
};

const RolloutPolicy = struct({
  canary_percent: withDefault(u8, DEFAULT_ROLLOUT.canary_percent),
  /** How many of a candidate's replicas need not be healthy for it to be promoted. */
  max_unavailable_replicas: withDefault(u16, DEFAULT_ROLLOUT.max_unavailable_replicas),
  /** For how long a candidate's replica passes its checks before it is reported healthy. */
  health_window_secs: withDefault(u32, DEFAULT_ROLLOUT.health_window_secs),
  /** After how many crashes or failed checks a candidate's replica is reported failed. */
  automatic_rollback_failures: withDefault(u32, DEFAULT_ROLLOUT.automatic_rollback_failures),
});

export const LeaseVolume = named(
  'LeaseVolume',
  struct({
    volume_name: SoracloudName,
    kind: taggedNames('lease_volume', [
      'PersistentRootLeaseVolume',
      'ServiceLeaseVolume',
      'ConfidentialLeaseVolume',
    ]),
    storage_class: withDefault(taggedNames('storage_class', ['Hot', 'Warm', 'Cold']), 'Warm'),
    mount_path: ManifestPath,
    max_total_bytes: safeU64,
  }),
);
export type LeaseVolume = Infer<typeof LeaseVolume>;

const StateBinding = struct({
  schema_version: SchemaVersion,
  binding_name: SoracloudName,
  scope: taggedNames('scope', [
    'AccountMetadata',
    'DomainMetadata',
    'TriggerState',
    'ServiceState',
    'ConfidentialState',
  ]),
  mutability: taggedNames('mutability', ['ReadOnly', 'AppendOnly', 'ReadWrite']),
  encryption: taggedNames('encryption', ['Plaintext', 'ClientCiphertext', 'FheCiphertext']),
  key_prefix: ManifestPath,
  max_item_bytes: safeU64,
  max_total_bytes: safeU64,
});

export const ServiceHandler = named(
  'ServiceHandler',
  struct({
    handler_name: SoracloudName,
    class: taggedNames('class', ['Asset', 'Query', 'Update', 'PrivateUpdate']),
    entrypoint: EntrypointName,
    /** It follows the route's `path_prefix`. */
    route_path: option(ManifestPath),
    certified_response: withDefault(
      taggedNames('certified_response', ['None', 'StateCommitment', 'AuditReceipt']),
      'StateCommitment',
    ),
    mailbox: option(
      struct({
        queue_name: SoracloudName,
        max_pending_messages: u32,
        max_message_bytes: safeU64,
        retention_blocks: u32,
      }),
    ),
  }),
);
export type ServiceHandler = Infer<typeof ServiceHandler>;

const Artifact = struct({
  kind: taggedNames('artifact_kind', [
    'Bundle',
    'StaticAsset',
    'Journal',
    'Checkpoint',
    'ModelArtifact',
    'ModelWeights',
  ]),
  artifact_hash: HashType,
  artifact_path: ManifestPath,
  handler_name: option(SoracloudName),
});

export const ServiceManifest = named(
  'ServiceManifest',
  struct({
    schema_version: SchemaVersion,
    service_name: SoracloudName,
    service_version: ServiceVersion,
    execution_plane: withDefault(
      taggedNames('execution_plane', EXECUTION_PLANES),
      'DeterministicService',
    ),
    /** A file may lack it. */
    container: option(struct({ manifest_hash: HashType, expected_schema_version: SchemaVersion })),
    replicas: withDefault(u16, 1),
    route: option(ServiceRoute),
    rollout: withDefault(RolloutPolicy, DEFAULT_ROLLOUT),
    lease_volumes: withDefault(vec(LeaseVolume, { max: 8 }), []),
    state_bindings: withDefault(vec(StateBinding, { max: 16 }), []),
    handlers: withDefault(vec(ServiceHandler, { max: 32 }), []),
    artifacts: withDefault(vec(Artifact, { max: 16 }), []),
  }),
);
export type ServiceManifest = Infer<typeof ServiceManifest>;

export const REVISION_FIELDS = {
  container: ContainerManifest,
  service: ServiceManifest,
  /** What a deterministic service's handlers call. */
  contract: option(ContractAddress),
};

export const RevisionSpec = named('RevisionSpec', struct(REVISION_FIELDS));
export type RevisionSpec = Infer<typeof RevisionSpec>;
