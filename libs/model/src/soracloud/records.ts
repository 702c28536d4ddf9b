import {
  bool,
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  u16,
  u32,
  unit,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { ContractAddress } from '../programs/contract.js';
import { SoradnsName } from '../soradns/name.js';
import { SorafsId } from '../sorafs/records.js';
import { plainText } from '../values/plain-text.js';
import { Architecture } from './container.js';
import { EncryptionKey, ServiceVersion, SoracloudName } from './names.js';
import { EXECUTION_PLANES, REVISION_FIELDS, ServiceHandler, TLS_MODES } from './service.js';

export const APP_FIELDS = {
  app_name: SoracloudName,
  app_version: ServiceVersion,
  host: SoradnsName,
  /** The pinned manifest that is served where no service's route matches. */
  site: option(SorafsId),
};

export const SoracloudApp = named(
  'SoracloudApp',
  struct({
    ...APP_FIELDS,
    owned_by: AccountId,
    /** False once its name has been transferred or released. It then has no routes. */
    is_attached: bool,
    created_at_ms: safeU64,
    updated_at_ms: safeU64,
  }),
);
export type SoracloudApp = Infer<typeof SoracloudApp>;

export const AppRoute = named(
  'AppRoute',
  struct({
    prefix: string,
    service_name: SoracloudName,
    service_version: ServiceVersion,
    tls_mode: unitEnum(TLS_MODES),
    target: enumeration({
      Hosted: unit,
      Handler: { contract: ContractAddress, handler: ServiceHandler },
    }),
  }),
);
export type AppRoute = Infer<typeof AppRoute>;

/** All that is served under a name: the public routes of active revisions, longest first. */
export const RouteTable = named(
  'RouteTable',
  struct({
    host: SoradnsName,
    app_name: SoracloudName,
    owned_by: AccountId,
    site: option(SorafsId),
    routes: vec(AppRoute),
  }),
);
export type RouteTable = Infer<typeof RouteTable>;

/** It never changes. */
export const SoracloudRevision = named(
  'SoracloudRevision',
  struct({
    service_name: SoracloudName,
    version: ServiceVersion,
    owned_by: AccountId,
    ...REVISION_FIELDS,
    container_hash: HashType,
    created_at_ms: safeU64,
  }),
);
export type SoracloudRevision = Infer<typeof SoracloudRevision>;

export const HostResources = named(
  'HostResources',
  struct({ cpu_millis: safeU64, memory_bytes: safeU64, storage_bytes: safeU64, replicas: u32 }),
);
export type HostResources = Infer<typeof HostResources>;

const advert = {
  architecture: Architecture,
  /** The engine that its replicas run in, such as `bubblewrap`. */
  isolation: plainText('an isolation engine', 32),
  encryption_key: EncryptionKey,
  capacity: HostResources,
};

export const HostAdvert = struct(advert);
export type HostAdvert = Infer<typeof HostAdvert>;

export const SoracloudHost = named(
  'SoracloudHost',
  struct({ peer: PublicKeyType, ...advert, used: HostResources, advertised_at_ms: safeU64 }),
);
export type SoracloudHost = Infer<typeof SoracloudHost>;

/** `Pending` is before its host's first report. Stored by index: add at the end. */
export const REPLICA_STATUSES = [
  'Pending',
  'Waiting',
  'Starting',
  'Healthy',
  'Unhealthy',
  'Failed',
] as const;
export const ReplicaStatus = unitEnum(REPLICA_STATUSES);
export type ReplicaStatus = Infer<typeof ReplicaStatus>;

export const MAX_REPLICA_DETAIL_BYTES = 256;

export const REPLICA_STATE_FIELDS = {
  status: ReplicaStatus,
  detail: option(plainText("a replica's detail", MAX_REPLICA_DETAIL_BYTES)),
  restarts: u32,
};

export const ServiceReplica = named(
  'ServiceReplica',
  struct({ host: PublicKeyType, ...REPLICA_STATE_FIELDS, updated_at_ms: safeU64 }),
);
export type ServiceReplica = Infer<typeof ServiceReplica>;

/** One start of one revision. No other on the chain ever has its id. */
export const ServiceRun = named(
  'ServiceRun',
  struct({
    id: safeU64,
    version: ServiceVersion,
    /** It has fewer replicas than this while hosts are lacking. Zero for a deterministic one. */
    wanted: u16,
    replicas: vec(ServiceReplica),
  }),
);
export type ServiceRun = Infer<typeof ServiceRun>;

export const ROLLOUT_STATUSES = ['InProgress', 'Succeeded', 'Failed', 'Cancelled'] as const;

export const Rollout = named(
  'Rollout',
  struct({
    kind: unitEnum(['Deploy', 'Upgrade', 'Rollback']),
    version: ServiceVersion,
    status: unitEnum(ROLLOUT_STATUSES),
    reason: option(string),
    started_at_ms: safeU64,
    /** While it is in progress: when it fails unless enough replicas are healthy. */
    deadline_ms: option(safeU64),
    finished_at_ms: option(safeU64),
  }),
);
export type Rollout = Infer<typeof Rollout>;

export const SoracloudService = named(
  'SoracloudService',
  struct({
    service_name: SoracloudName,
    /** A later service of the same name has another, so hosts keep volumes by it. */
    serial: safeU64,
    app_name: SoracloudName,
    owned_by: AccountId,
    execution_plane: unitEnum(EXECUTION_PLANES),
    /** Of the revisions that are kept, oldest first. */
    versions: vec(ServiceVersion),
    /** The one that was active before the present one. */
    previous_version: option(ServiceVersion),
    active: option(ServiceRun),
    /** It takes no traffic. */
    candidate: option(ServiceRun),
    /** The latest. */
    rollout: Rollout,
    /** A run has a replica on each of the first `wanted`. */
    hosts: vec(struct({ host: PublicKeyType, reserved: HostResources })),
    avoided_hosts: vec(PublicKeyType),
    /** Rises whenever a config entry or a secret is set or deleted. */
    bindings_generation: safeU64,
    updated_at_ms: safeU64,
  }),
);
export type SoracloudService = Infer<typeof SoracloudService>;
