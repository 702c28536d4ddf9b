// The values behind Soracloud's entries in golden.json.
const digest = (byte: string) => byte.repeat(32);
const owned_by = `ed0120${'A1'.repeat(32)}`;
const host = `ea0130${'B2'.repeat(48)}`;
const [app_name, service_name, name] = ['shop', 'shop_live', 'api/key'];
const names = { app_name, service_name };
const fields = { app_name, app_version: '1.0', host: 'shop.sora', site: digest('41') };
const app = { ...fields, owned_by, is_attached: true, created_at_ms: 1, updated_at_ms: 2 };
const capacity = { cpu_millis: 3, memory_bytes: 4, storage_bytes: 5, replicas: 6 };
const encryption_key = digest('42');
const advert = { architecture: 'aarch64', isolation: 'bubblewrap', encryption_key, capacity };
const record = { peer: host, ...advert, used: capacity, advertised_at_ms: 7 };
const state = { status: 'Failed', detail: 'exit 1', restarts: 8 };
const keys = [{ host, encryption_key, wrapped_by: host, wrapped: new Uint8Array(80).fill(9) }];
const [nonce, ciphertext] = [new Uint8Array(24).fill(1), new Uint8Array(17).fill(2)];
const envelope = { schema_version: 1, nonce, ciphertext, keys };

const rollout = {
  ...{ kind: 'Rollback', version: '1.0', status: 'Cancelled', reason: 'why' },
  ...{ started_at_ms: 1, deadline_ms: 2, finished_at_ms: 3 },
};

const image = { kernel_image_path: '/k', rootfs_image_path: '/r', initrd_image_path: '/i' };

const container = {
  ...{ schema_version: 1, runtime: 'Inrou', bundle_hash: digest('43'), bundle_path: 'live' },
  ...{ entrypoint: 'main.js', args: ['-v'], env: new Map([['A', 'b']]) },
  ...{ required_config_names: ['c'], required_secret_names: [name] },
  config_exports: [{ config_name: 'c', target: { kind: 'File', value: 'c.json' } }],
  capabilities: {
    network: { kind: 'Allowlist', value: ['a.example'] },
    ...{ allow_wallet_signing: false, allow_state_writes: true },
    ...{ allow_model_inference: false, allow_model_training: true },
  },
  resources: {
    ...{ cpu_millis: 1, memory_bytes: 2, ephemeral_storage_bytes: 3 },
    ...{ max_open_files: 4, max_tasks: 5 },
  },
  lifecycle: { start_grace_secs: 6, stop_grace_secs: 7, healthcheck_path: '/health' },
  inrou: { schema_version: 1, guest_os: 'DebianSlim', guest_images: new Map([['x86_64', image]]) },
};

const service = {
  ...{ schema_version: 1, service_name, service_version: '1.0', execution_plane: 'HttpService' },
  container: { manifest_hash: digest('45'), expected_schema_version: 1 },
  replicas: 2,
  route: {
    ...{ host: 'shop.sora', path_prefix: '/api', service_port: 8080 },
    ...{ visibility: 'Internal', tls_mode: 'Disabled' },
  },
  rollout: {
    ...{ canary_percent: 1, max_unavailable_replicas: 2 },
    ...{ health_window_secs: 3, automatic_rollback_failures: 4 },
  },
  lease_volumes: [
    {
      ...{ volume_name: 'data', kind: 'ConfidentialLeaseVolume', storage_class: 'Cold' },
      ...{ mount_path: '/data', max_total_bytes: 5 },
    },
  ],
  state_bindings: [
    {
      ...{ schema_version: 1, binding_name: 'b', scope: 'ConfidentialState' },
      ...{ mutability: 'ReadWrite', encryption: 'FheCiphertext', key_prefix: '/b' },
      ...{ max_item_bytes: 6, max_total_bytes: 7 },
    },
  ],
  handlers: [
    {
      ...{ handler_name: 'h', class: 'PrivateUpdate', entrypoint: 'save', route_path: '/h' },
      certified_response: 'AuditReceipt',
      mailbox: {
        queue_name: 'q',
        max_pending_messages: 1,
        max_message_bytes: 2,
        retention_blocks: 3,
      },
    },
  ],
  artifacts: [
    { kind: 'ModelWeights', artifact_hash: digest('47'), artifact_path: '/w', handler_name: 'h' },
  ],
};

const events = {
  AppSet: app,
  AppDetached: app,
  AppRemoved: app,
  RolloutStarted: { ...names, rollout },
  RolloutFinished: { ...names, rollout },
  ServiceRemoved: names,
  HostsAssigned: { ...names, hosts: [host] },
  ReplicaChanged: { ...names, run: 1, replica: { host, ...state, updated_at_ms: 2 } },
  ConfigChanged: { ...names, name, is_deleted: false },
  SecretChanged: { ...names, name, is_deleted: true },
  HostAdvertised: record,
  HostRemoved: record,
};

const instructions = {
  SetSoracloudApp: fields,
  RemoveSoracloudApp: { app_name, retire_pins: true },
  DeploySoracloudService: {
    app_name,
    revision: { container, service, contract: digest('49') },
    configs: [{ name, value: '1' }],
    secrets: [{ name, envelope }],
  },
  RollbackSoracloudService: { service_name, target_version: '1.0' },
  MoveSoracloudService: { service_name, avoided_hosts: [host] },
  RemoveSoracloudService: { service_name, retire_pins: false },
  SetSoracloudConfig: { service_name, name, value: '{"a":1}' },
  SetSoracloudSecret: { service_name, name, envelope: null },
  DropSoracloudHost: { peer: host },
  AdvertiseSoracloudHost: advert,
  WithdrawSoracloudHost: {},
  ReportSoracloudReplica: { service_name, run: 1, ...state },
  RewrapSoracloudSecret: { service_name, name, generation: 2, keys },
};

export const soracloudGoldenValues = {
  'BlockEvents of Soracloud': {
    events: Object.entries(events).map(([kind, value]) => ({
      transaction: null,
      event: { kind: 'Soracloud', value: { kind, value } },
    })),
  },
  ...Object.fromEntries(
    Object.entries(instructions).map(([kind, value]) => [`Instruction ${kind}`, { kind, value }]),
  ),
};
