import { bool, type Infer, option, safeU64, struct, vec, withDefault } from '@iroha-ts/codec';
import { PublicKeyType } from '../ids/crypto-types.js';
import { planeInstructions } from '../instructions/plane-entries.js';
import { Json } from '../values/json.js';
import { SecretEnvelope, WrappedKey } from './bindings.js';
import { MAX_BINDINGS } from './container.js';
import { BindingName, ServiceVersion, SoracloudName } from './names.js';
import { APP_FIELDS, HostAdvert, REPLICA_STATE_FIELDS } from './records.js';
import { MAX_SERVICE_REPLICAS, RevisionSpec } from './service.js';

const MAX_AVOIDED_HOSTS = 16;

const service_name = SoracloudName;
const name = BindingName;
/** Also retires the owner's pins that nothing else in Soracloud uses. */
const retire_pins = withDefault(bool, false);

const BODIES = {
  /** Creates an app, or changes it. */
  SetSoracloudApp: struct(APP_FIELDS),
  RemoveSoracloudApp: struct({ app_name: SoracloudName, retire_pins }),
  /** Deploys a service, or upgrades it. */
  DeploySoracloudService: struct({
    app_name: SoracloudName,
    revision: RevisionSpec,
    configs: withDefault(vec(struct({ name, value: Json }), { max: MAX_BINDINGS }), []),
    secrets: withDefault(
      vec(struct({ name, envelope: SecretEnvelope }), { max: MAX_BINDINGS }),
      [],
    ),
  }),
  /** Without a version it undoes the latest rollout. */
  RollbackSoracloudService: struct({ service_name, target_version: option(ServiceVersion) }),
  MoveSoracloudService: struct({
    service_name,
    avoided_hosts: vec(PublicKeyType, { max: MAX_AVOIDED_HOSTS }),
  }),
  RemoveSoracloudService: struct({ service_name, retire_pins }),
  /** Null deletes the entry, here and for a secret. */
  SetSoracloudConfig: struct({ service_name, name, value: option(Json) }),
  SetSoracloudSecret: struct({ service_name, name, envelope: option(SecretEnvelope) }),
  DropSoracloudHost: struct({ peer: PublicKeyType }),
  // The rest are sent by a peer's Soracloud service, about itself.
  AdvertiseSoracloudHost: HostAdvert,
  WithdrawSoracloudHost: struct({}),
  ReportSoracloudReplica: struct({ service_name, run: safeU64, ...REPLICA_STATE_FIELDS }),
  RewrapSoracloudSecret: struct({
    service_name,
    name,
    generation: safeU64,
    keys: vec(WrappedKey, { max: MAX_SERVICE_REPLICAS }),
  }),
};

type Bodies = typeof BODIES;
export type SoracloudBody<Name extends keyof Bodies> = Infer<Bodies[Name]>;

export const SORACLOUD_INSTRUCTIONS = planeInstructions('soracloud', BODIES);

/** The fields that have defaults may be left out. */
type Builder<Name extends keyof Bodies, Optional extends keyof SoracloudBody<Name>> = (
  fields: Omit<SoracloudBody<Name>, Optional> & Partial<Pick<SoracloudBody<Name>, Optional>>,
) => { readonly kind: Name; readonly value: SoracloudBody<Name> };

function builder<Name extends keyof Bodies, Optional extends keyof SoracloudBody<Name> = never>(
  kind: Name,
  defaults?: Pick<SoracloudBody<Name>, Optional>,
): Builder<Name, Optional> {
  return (fields) => ({ kind, value: { ...defaults, ...fields } });
}

export const setSoracloudApp = builder('SetSoracloudApp', { site: null });
export const removeSoracloudApp = builder('RemoveSoracloudApp', { retire_pins: false });
export const deploySoracloudService = builder('DeploySoracloudService', {
  configs: [],
  secrets: [],
});
export const rollbackSoracloudService = builder('RollbackSoracloudService', {
  target_version: null,
});
export const moveSoracloudService = builder('MoveSoracloudService');
export const removeSoracloudService = builder('RemoveSoracloudService', { retire_pins: false });
export const setSoracloudConfig = builder('SetSoracloudConfig');
export const setSoracloudSecret = builder('SetSoracloudSecret');
export const dropSoracloudHost = builder('DropSoracloudHost');
export const advertiseSoracloudHost = builder('AdvertiseSoracloudHost');
export const withdrawSoracloudHost = builder('WithdrawSoracloudHost');
export const reportSoracloudReplica = builder('ReportSoracloudReplica', {
  detail: null,
  restarts: 0,
});
export const rewrapSoracloudSecret = builder('RewrapSoracloudSecret');
