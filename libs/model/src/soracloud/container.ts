// What a service runs, and with what. The rules are in @iroha-ts/soracloud.
import {
  bool,
  boundedString,
  compareUtf8,
  enumeration,
  type Infer,
  named,
  option,
  safeU64,
  sortedMap,
  struct,
  type Type,
  u16,
  u32,
  unit,
  unitEnum,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import { HashType } from '../ids/crypto-types.js';
import { BindingName } from './names.js';
import { taggedNames, withTag } from './tagged.js';

export const SORACLOUD_SCHEMA_VERSION = 1;
/** Of a service's config entries, and of its secrets. */
export const MAX_BINDINGS = 32;
const MIB = 1024 * 1024;

export const SchemaVersion = withDefault(u16, SORACLOUD_SCHEMA_VERSION);
export const ManifestPath = boundedString(512);
export const BundleHash: Type<string> = HashType;

/** Stored by index: add at the end. */
export const ARCHITECTURES = ['x86_64', 'aarch64'] as const;
export const Architecture = unitEnum(ARCHITECTURES);
export type Architecture = Infer<typeof Architecture>;

const NetworkPolicy = withTag(
  'mode',
  enumeration({ Isolated: unit, Allowlist: vec(boundedString(255), { max: 32 }) }),
  ['Isolated', 'Allowlist'],
);

const ConfigExport = struct({
  config_name: BindingName,
  target: withTag('target', enumeration({ Env: boundedString(128), File: ManifestPath }), [
    'Env',
    'File',
  ]),
});

const NO_CAPABILITIES = {
  network: { kind: 'Isolated' },
  allow_wallet_signing: false,
  allow_state_writes: false,
  allow_model_inference: false,
  allow_model_training: false,
} as const;

const Capabilities = struct({
  network: withDefault(NetworkPolicy, NO_CAPABILITIES.network),
  allow_wallet_signing: withDefault(bool, false),
  allow_state_writes: withDefault(bool, false),
  allow_model_inference: withDefault(bool, false),
  allow_model_training: withDefault(bool, false),
});

export const DEFAULT_RESOURCES = {
  cpu_millis: 500,
  memory_bytes: 256 * MIB,
  ephemeral_storage_bytes: 256 * MIB,
  max_open_files: 1024,
  max_tasks: 128,
};

const Resources = struct({
  cpu_millis: withDefault(u32, DEFAULT_RESOURCES.cpu_millis),
  memory_bytes: withDefault(safeU64, DEFAULT_RESOURCES.memory_bytes),
  ephemeral_storage_bytes: withDefault(safeU64, DEFAULT_RESOURCES.ephemeral_storage_bytes),
  max_open_files: withDefault(u32, DEFAULT_RESOURCES.max_open_files),
  max_tasks: withDefault(u16, DEFAULT_RESOURCES.max_tasks),
});

const DEFAULT_LIFECYCLE = { start_grace_secs: 30, stop_grace_secs: 10, healthcheck_path: null };

const Lifecycle = struct({
  start_grace_secs: withDefault(u32, DEFAULT_LIFECYCLE.start_grace_secs),
  stop_grace_secs: withDefault(u32, DEFAULT_LIFECYCLE.stop_grace_secs),
  healthcheck_path: option(ManifestPath),
});

const GuestImage = struct({
  kernel_image_path: ManifestPath,
  rootfs_image_path: ManifestPath,
  initrd_image_path: option(ManifestPath),
});

export const InrouManifest = struct({
  schema_version: SchemaVersion,
  guest_os: withDefault(taggedNames('guest_os', ['DebianSlim']), 'DebianSlim'),
  /** If there are any, the service runs only on their architectures. */
  guest_images: withDefault(sortedMap(Architecture, GuestImage, compareUtf8), new Map()),
});

/** In the order of Iroha 3's layout, which the container's hash covers. */
export const CONTAINER_FIELDS = {
  schema_version: SchemaVersion,
  runtime: taggedNames('runtime', ['Ivm', 'NativeProcess', 'Inrou']),
  /** A hosted bundle's SoraFS manifest digest, or a contract's code hash. A file may lack it. */
  bundle_hash: option(BundleHash),
  bundle_path: withDefault(ManifestPath, ''),
  entrypoint: withDefault(ManifestPath, ''),
  args: withDefault(vec(boundedString(1024), { max: 64 }), []),
  env: withDefault(
    sortedMap(boundedString(128), boundedString(4096), compareUtf8, { max: 64 }),
    new Map(),
  ),
  required_config_names: withDefault(vec(BindingName, { max: MAX_BINDINGS }), []),
  required_secret_names: withDefault(vec(BindingName, { max: MAX_BINDINGS }), []),
  config_exports: withDefault(vec(ConfigExport, { max: MAX_BINDINGS }), []),
  capabilities: withDefault(Capabilities, NO_CAPABILITIES),
  resources: withDefault(Resources, DEFAULT_RESOURCES),
  lifecycle: withDefault(Lifecycle, DEFAULT_LIFECYCLE),
};

export const ContainerManifest = named(
  'ContainerManifest',
  struct({ ...CONTAINER_FIELDS, inrou: option(InrouManifest) }),
);
export type ContainerManifest = Infer<typeof ContainerManifest>;
