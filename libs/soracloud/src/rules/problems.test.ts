import * as cloud from '../index.js';
import {
  DATA_VOLUME,
  deterministic,
  hosted,
  READ,
  ROOT_VOLUME,
  routeAt,
  SAVE,
} from '../manifests.fixture.js';

const said = (findings) => findings.map(({ path, message }) => `${path}: ${message}`);
const volumes = (...more) => ({ lease_volumes: [ROOT_VOLUME, ...more] });
const data = (fields) => ({ ...DATA_VOLUME, ...fields });
const WRITES = { capabilities: { allow_state_writes: true } };
const exporting = (...targets) => ({
  required_config_names: ['c'],
  config_exports: targets.map(([target, value]) => ({
    config_name: 'c',
    target: { target, value },
  })),
});
const BINDING = {
  ...{ binding_name: 'b', scope: 'ServiceState', mutability: 'ReadWrite' },
  ...{ encryption: 'Plaintext', key_prefix: '/b', max_item_bytes: 1, max_total_bytes: 2 },
};
const MAILBOX = {
  queue_name: 'q',
  max_pending_messages: 1,
  max_message_bytes: 1,
  retention_blocks: 1,
};
const ARTIFACT = { kind: 'Journal', artifact_hash: '11'.repeat(32), artifact_path: '/j' };

test.each([
  hosted(),
  hosted({ replicas: 2, route: routeAt('/') }, { entrypoint: './bin/run' }),
  hosted({ replicas: 2, route: routeAt('/api/'), ...volumes(DATA_VOLUME) }, WRITES),
  hosted({}, exporting(['Env', 'A'], ['File', 'A'])),
  deterministic({ handlers: [READ, { ...SAVE, mailbox: MAILBOX }], state_bindings: [BINDING] }),
])('sound manifests have no problem (%#)', (pair) => {
  expect(cloud.manifestProblems(pair)).toEqual([]);
});

test.each([
  [/^container.runtime: .* needs the Inrou/, hosted({}, { runtime: 'Ivm' })],
  [/^service.execution_plane: .* needs HttpService/, hosted({ execution_plane: undefined })],
  [
    /^container.runtime: .* not support the NativeProcess/,
    hosted({}, { runtime: 'NativeProcess' }),
  ],
  [/^service.lease_volumes: .* exactly one .* has 0/, hosted({ lease_volumes: [DATA_VOLUME] })],
  [/exactly one .* has 2/, hosted(volumes({ ...ROOT_VOLUME, volume_name: 'again' }))],
  [
    /\[0\].mount_path: .* at "\/"/,
    hosted({ lease_volumes: [{ ...ROOT_VOLUME, mount_path: '/r' }] }),
  ],
  [/\[1\].mount_path: only the/, hosted(volumes(data({ mount_path: '/' })))],
  [/\[1\].mount_path: .*"\.\."/, hosted(volumes(data({ mount_path: '/var/../etc' })))],
  [/\[1\].mount_path: .*must start/, hosted(volumes(data({ mount_path: 'var' })))],
  [/\[1\].mount_path: \/usr is the host's/, hosted(volumes(data({ mount_path: '/usr/bin' })))],
  [
    /\[2\].mount_path: .* within the volume data/,
    hosted(volumes(DATA_VOLUME, data({ volume_name: 'b', mount_path: '/var/data/b' }))),
  ],
  [
    /\[1\].volume_name: .*ROOT_DISK_DIR" is given twice/,
    hosted(volumes(data({ volume_name: 'root-disk' }))),
  ],
  [/\[1\].max_total_bytes: must be from 1/, hosted(volumes(data({ max_total_bytes: 0 })))],
  [/^service.lease_volumes: a replicated service/, hosted({ replicas: 2 }, WRITES)],
  [/^service.replicas: must be from 1 to 8, not 9/, hosted({ replicas: 9 })],
  [/^service.route: /, hosted({ route: null })],
  [/^service.route.service_port: /, hosted({ route: routeAt('/', { service_port: 80 }) })],
  [/^service.route.path_prefix: .* no "\*"/, hosted({ route: routeAt('/api*') })],
  [/^service.route.path_prefix: .* only ASCII/, hosted({ route: routeAt('/a%2Fb') })],
  [/^service.route.path_prefix: .* empty/, hosted({ route: routeAt('//') })],
  [/^service.handlers: an HttpService has none/, hosted({ handlers: [READ] })],
  [/^service.rollout.health_window_secs/, hosted({ rollout: { health_window_secs: 0 } })],
  [/^container.entrypoint: must name/, hosted({}, { entrypoint: '' })],
  [/^container.entrypoint: .*"\.\."/, hosted({}, { entrypoint: '../x' })],
  [/^container.entrypoint: .* not start with "-"/, hosted({}, { entrypoint: '--eval.js' })],
  [/^container.args\[1\]: has a NUL/, hosted({}, { args: ['a', '\0'] })],
  [/^container.env\["PORT"\]: the host sets/, hosted({}, { env: { PORT: '1' } })],
  [/^container.env\["A=B"\]: /, hosted({}, { env: { 'A=B': '1' } })],
  [/^container.resources.memory_bytes/, hosted({}, { resources: { memory_bytes: 2 ** 41 } })],
  [
    /^container.lifecycle.healthcheck_path/,
    hosted({}, { lifecycle: { healthcheck_path: '/a\r\nb' } }),
  ],
  [
    /^container.required_secret_names: "a" cannot/,
    hosted({}, { required_secret_names: ['a', 'a/b'] }),
  ],
  [
    /config_name: c is not in/,
    hosted({}, { ...exporting(['Env', 'A']), required_config_names: [] }),
  ],
  [/target: "A" is also set/, hosted({}, { ...exporting(['Env', 'A']), env: { A: '' } })],
  [/\[1\].target: .* twice/, hosted({}, exporting(['Env', 'A'], ['Env', 'A']))],
  [/\[0\].target: .*"\.\."/, hosted({}, exporting(['File', '../a']))],
  [/support model training/, hosted({}, { capabilities: { allow_model_training: true } })],
  [/^container.inrou: /, deterministic({}, { inrou: {} })],
  [/^service.lease_volumes: only an HttpService/, deterministic(volumes())],
  [/can keep no secret/, deterministic({}, { required_secret_names: ['a'] })],
  [/at least one handler/, deterministic({ handlers: [] })],
  [/\[1\].class: .*allow_state_writes/, deterministic({}, { capabilities: {} })],
  [
    /\[1\].route_path: .* twice/,
    deterministic({ handlers: [READ, { ...SAVE, route_path: '/user/' }] }),
  ],
  [/\[0\].route_path: needs a route/, deterministic({ route: null, handlers: [READ] })],
  [
    /\[0\].mailbox: is only for updates/,
    deterministic({ handlers: [{ ...READ, mailbox: MAILBOX }] }),
  ],
  [/\[0\].mutability: ReadWrite needs/, hosted({ state_bindings: [BINDING] })],
  [/support ModelWeights/, hosted({ artifacts: [{ ...ARTIFACT, kind: 'ModelWeights' }] })],
  [/no handler x/, deterministic({ artifacts: [{ ...ARTIFACT, handler_name: 'x' }] })],
])('one problem, %s', (message, pair) => {
  expect(said(cloud.manifestProblems(pair))).toEqual([expect.stringMatching(message)]);
});

test('what is accepted and does less than it says gets a note', () => {
  const paths = (pair) => cloud.manifestNotes(pair).map(({ path }) => path);
  expect([paths(hosted()), paths(deterministic())]).toEqual([[], []]);
  const vault = data({ kind: 'ConfidentialLeaseVolume', storage_class: 'Hot' });
  expect(
    paths(hosted({ rollout: { canary_percent: 5 }, ...volumes(vault) }, { inrou: {} })),
  ).toEqual([
    'service.rollout.canary_percent',
    'container.inrou',
    'service.lease_volumes[1].storage_class',
    'service.lease_volumes[1].kind',
  ]);
  expect(paths(deterministic({ replicas: 3, state_bindings: [BINDING] }, { args: ['a'] }))).toEqual(
    ['service.state_bindings', 'container.args', 'service.replicas'],
  );
});

test('binding fills the hashes in, and refuses others that the files state', () => {
  const [bundle_hash, other] = ['ab', 'cd'].map((byte) => byte.repeat(32));
  const revision = cloud.bindRevision(hosted(), { bundle_hash });
  expect(revision.service.container.manifest_hash).toBe(cloud.containerHash(revision.container));
  expect(cloud.bindRevision(revision, { bundle_hash })).toEqual(revision);
  expect(() => cloud.bindRevision(revision, { bundle_hash: other })).toThrow(
    /^container.bundle_hash/,
  );
  const withInrou = { ...revision, container: hosted({}, { inrou: {} }).container };
  expect(() => cloud.bindRevision(withInrou, { bundle_hash })).toThrow(
    /^service.container.manifest_hash/,
  );
});

test("a volume's variables come from its name", () => {
  expect(cloud.leaseVolumeVariables('index-state_2')).toEqual({
    dir: 'SORACLOUD_LEASE_VOLUME_INDEX_STATE_2_DIR',
    mountPath: 'SORACLOUD_LEASE_VOLUME_INDEX_STATE_2_MOUNT_PATH',
  });
});
