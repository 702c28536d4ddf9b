import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { waitFor } from '@iroha-ts/testing';
import { ask, SECRET, signal, TestCluster, volume } from './cluster.fixture.js';
import { GateClient } from './gate-client.js';
import { createKubernetesDriver, kubernetesSection } from './index.js';
import { FROM_HOST } from './mock-api.fixture.js';

jest.mock('@kubernetes/client-node', () =>
  jest.requireActual('./mock-api.fixture.js').requireNatively('@kubernetes/client-node'),
);

// It takes seconds to load, which would count against the first test.
jest.requireMock('@kubernetes/client-node');

let cluster, api, node;
beforeEach(async () => {
  cluster = await TestCluster.start();
  ({ api, node } = cluster);
});
afterEach(() => cluster.stop());

const workloadOf = (replica) => node.workloads.get(replica.name);
const podNames = () => api.pods.map(({ metadata }) => metadata.name);
const deliveredFiles = () =>
  [...node.workloads.values()].flatMap(({ root }) =>
    readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
  );

describe('a replica', () => {
  test('gets its bundle, secrets, words and limits, none of which pass the API server', async () => {
    const large = randomBytes(3_000_000);
    writeFileSync(join(cluster.bundleDir, 'a b&c?é%2F'), large);
    writeFileSync(join(cluster.bundleDir, 'empty'), '');
    const words = `it's $(HOME) "$PATH" \`id\` a=b \\\n*`;
    const command = ['node', 'bin/server.cjs', words, ''];
    const host = await cluster.openHost();
    const replica = await host.start(cluster.spec({ command, env: { 'A.B': words } }), signal);

    const { env, args, secret, openFiles } = await ask(replica);
    expect(env).toEqual({ PATH: expect.any(String), PORT: String(cluster.port), 'A.B': words });
    expect([args, secret, openFiles]).toEqual([[words, ''], SECRET, '99']);
    const inPod = (path) => join(workloadOf(replica).root, 'app', path);
    expect(readFileSync(inPod('a b&c?é%2F')).equals(large)).toBe(true);
    expect(statSync(inPod('empty')).mode & 0o100).toBe(0o100);
    expect(readdirSync(inPod('../run/soracloud/exports'))).toEqual([]);
    const seen = [...api.bodies, ...cluster.logged].join();
    for (const text of [SECRET, btoa(SECRET), '$(HOME)']) expect(seen).not.toContain(text);
  });

  test('is a restricted pod, with its class, its limits and its claims', async () => {
    const settings = { runtime_class: 'kata', storage_class: 'fast', image_pull_secrets: ['pull'] };
    const volumes = [volume('Root_Disk', { isRoot: true, mountPath: '/' }), volume('index')];
    await (await cluster.openHost(settings)).start(cluster.spec({ volumes }), signal);

    const [{ metadata, spec }] = api.pods;
    expect(metadata.ownerReferences).toMatchObject([{ kind: 'NetworkPolicy', name: 'host' }]);
    expect(spec).toMatchObject({
      runtimeClassName: 'kata',
      imagePullSecrets: [{ name: 'pull' }],
      restartPolicy: 'Never',
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
    });
    expect(Object.keys(spec).filter((key) => /^host|^serviceAccount/.test(key))).toEqual([]);
    const kinds = new Set(spec.volumes.flatMap(Object.keys));
    expect(kinds).toEqual(new Set(['name', 'emptyDir', 'persistentVolumeClaim']));
    expect(spec.volumes).toContainEqual({ name: 'files', emptyDir: { medium: 'Memory' } });
    const [[gate], [replica]] = [spec.initContainers, spec.containers];
    for (const { securityContext, resources } of [gate, replica]) {
      expect(securityContext).toEqual({
        allowPrivilegeEscalation: false,
        readOnlyRootFilesystem: true,
        capabilities: { drop: ['ALL'] },
      });
      expect(Object.keys(resources.limits)).toEqual(['cpu', 'memory', 'ephemeral-storage']);
    }
    expect(replica.resources.limits).toMatchObject({ cpu: '500m', memory: '268435456' });
    expect(replica.env).toBeUndefined();
    const mounts = ({ volumeMounts }) =>
      volumeMounts.map(({ mountPath, readOnly }) => mountPath + (readOnly ? ':ro' : '')).join(' ');
    expect(mounts(gate)).toBe('/app /run/soracloud');
    expect(mounts(replica)).toBe(
      '/app:ro /run/soracloud:ro /tmp /lease/Root_Disk /lease/index /var/lib/index',
    );
    const claimed = spec.volumes.flatMap((each) => each.persistentVolumeClaim?.claimName ?? []);
    expect(claimed).toEqual(api.claims.map((claim) => claim.metadata.name));
    for (const name of [metadata.name, ...claimed]) expect(name).toMatch(/^[a-z0-9-]{1,63}$/);
    expect(api.claims[0].spec).toMatchObject({ storageClassName: 'fast' });
    const [term] = spec.affinity.podAffinity.requiredDuringSchedulingIgnoredDuringExecution;
    expect(term.labelSelector.matchLabels).toEqual(metadata.labels);
  });

  test('that ignores SIGTERM is killed by a later, shorter stop', async () => {
    const host = await cluster.openHost();
    const replica = await host.start(cluster.spec({ env: { IGNORES_SIGTERM: '1' } }), signal);
    await ask(replica);
    const { child } = workloadOf(replica);
    const patient = replica.stop(600_000);
    await waitFor(() => api.pods[0].metadata.deletionGracePeriodSeconds === 600, 'the deletion');
    await expect(replica.connect(signal)).rejects.toThrow('does not run');
    await Promise.all([patient, replica.stop(0)]);
    expect([child.signalCode, api.pods]).toEqual(['SIGKILL', []]);
  });

  test('that is lost says how, leaves its log, and is replaced on the same claims', async () => {
    const host = await cluster.openHost();
    const evict = (message) => () => {
      api.pods[0].status = { phase: 'Failed', reason: 'Evicted', message };
    };
    const losses = [
      [({ child }) => child.kill('SIGKILL'), 'exited', 'it exited with code 137'],
      [
        (workload) => Object.assign(workload, { reason: 'OOMKilled' }).child.kill('SIGKILL'),
        'limit',
        'it ran out of memory',
      ],
      [
        evict('Usage of EmptyDir volume "scratch" exceeds the limit "1Mi". '),
        'limit',
        'it passed its limit of scratch space',
      ],
      [evict('The node was low on resource: memory.'), 'exited', 'its pod was evicted'],
      [() => api.objects.pods.clear(), 'exited', 'its pod was deleted'],
    ];
    for (const [lose, reason, message] of losses) {
      const replica = await host.start(cluster.spec({ volumes: [volume('index')] }), signal);
      await ask(replica);
      lose(workloadOf(replica));
      expect(await replica.exited).toEqual({ reason, message });
      expect(api.pods).toEqual([]);
    }
    expect(cluster.output).toBe('listening\n'.repeat(4));
    expect(api.calls.filter((call) => call === 'POST persistentvolumeclaims')).toHaveLength(1);
  });

  test('that cannot start says why without naming the cluster, and leaves no pod', async () => {
    const host = await cluster.openHost();
    const waiting = { reason: 'ImagePullBackOff', message: 'registry.internal is down' };
    node.stuckAt = { initContainerStatuses: [{ name: 'gate', state: { waiting } }] };
    await expect(host.start(cluster.spec(), signal)).rejects.toThrow(/start: ImagePullBackOff$/);
    node.stuckAt = {
      conditions: [{ type: 'PodScheduled', status: 'False', reason: 'Unschedulable' }],
    };
    const hasty = cluster.host({ owner: 'hasty', start_timeout_ms: 1000 });
    await expect(hasty.open()).rejects.toThrow(/in 1 s: Unschedulable$/);
    const caller = new AbortController();
    api.once('created', () => caller.abort(new Error('not wanted now')));
    await expect(host.start(cluster.spec(), caller.signal)).rejects.toThrow('not wanted now');
    expect(api.pods).toEqual([]);
  });
});

describe('isolation', () => {
  test('a cluster that enforces no policy is refused, and gets no file', async () => {
    node.leakedDials = Infinity;
    const host = cluster.host();
    await expect(host.open()).rejects.toThrow('does not enforce network policies');
    await expect(host.start(cluster.spec(), signal)).rejects.toThrow('not been shown to isolate');

    node.leakedDials = 0;
    await host.open();
    // As on a node whose plugin has failed.
    node.leakedDials = Infinity;
    await expect(host.start(cluster.spec(), signal)).rejects.toThrow('does not enforce');
    expect([deliveredFiles(), api.pods]).toEqual([[], []]);
  });

  test('a pod waits for a policy that comes late', async () => {
    const host = await cluster.openHost();
    node.leakedDials = 3;
    await ask(await host.start(cluster.spec(), signal));
    expect(node.leakedDials).toBe(-2);
  });

  test('a gate takes nothing without its key, before the proof, or outside its folders', async () => {
    const key = randomBytes(32);
    const command = ['iroha-gate', '0.0.0.0', String(cluster.port), '/app', '/run/soracloud'];
    const initContainers = [{ command, env: [{ value: key.toString('hex') }] }];
    void node.run({ metadata: { name: 'gate' }, spec: { initContainers } });
    const gate = { host: '127.0.8.1', port: cluster.port };
    const [stranger, host] = [randomBytes(32), key].map((psk) => new GateClient(gate, psk, signal));
    const deliver = (client, path) =>
      client.deliver(cluster.spec({ files: [{ path, content: key }] }), { paths: [] });

    await waitFor(
      () =>
        expect(deliver(host, 'early'))
          .rejects.toThrow('enforce')
          .then(() => true),
      'the gate',
    );
    await host.proveIsolation({ addressFor: async () => gate });
    await expect(deliver(stranger, 'forged')).rejects.toThrow(/SSL|ECONNRESET/);
    await expect(deliver(host, '../outside')).rejects.toThrow('answered 400');
    expect(deliveredFiles()).toEqual([]);
    host.close();
  });

  const everyPod = { podSelector: {}, policyTypes: ['Ingress'] };
  const admitting = (from) => () => api.policy('more', { ...everyPod, ingress: [{ from }] });
  test.each([
    ['lacks the label', () => (api.labels = { 'pod-security.kubernetes.io/enforce': 'baseline' })],
    ['closes the Egress', () => api.objects.networkpolicies.delete('isolation')],
    [
      'closes the Egress of every',
      () =>
        api.policy('isolation', {
          podSelector: { matchLabels: { a: 'b' } },
          policyTypes: ['Egress'],
        }),
    ],
    ['admits the host', () => api.objects.networkpolicies.delete('host')],
    [
      'dns lets hosted pods dial out',
      () => api.policy('dns', { egress: [{ ports: [{ port: 53 }] }] }),
    ],
    ['more admits more', admitting(undefined)],
    ['more admits more than', admitting([FROM_HOST, { ipBlock: { cidr: '192.0.2.0/24' } }])],
    ['more admits more than certain', admitting([{ ...FROM_HOST, podSelector: {} }])],
  ])('no pod is made in a namespace where: %s', async (cause, loosen) => {
    loosen();
    await expect(cluster.host().open()).rejects.toThrow(cause);
    expect(api.calls).not.toContain('POST pods');
  });

  test("no pod is made beside the peer's keys", async () => {
    await expect(cluster.host({ home: 'apps' }).open()).rejects.toThrow('other than the peer');
    expect(api.calls).not.toContain('POST pods');
  });

  test('every pod ends when a policy is opened', async () => {
    const replica = await (await cluster.openHost()).start(cluster.spec(), signal);
    api.policy('all', { podSelector: {}, policyTypes: ['Egress'], egress: [{}] });
    expect((await replica.exited).message).toBe('the network policy all lets hosted pods dial out');
    expect(api.pods).toEqual([]);
  });

  test('a setting that is missing is named', () => {
    const section = kubernetesSection.parse({ namespace: 'apps', owner: 'peer0' });
    expect(() => createKubernetesDriver(section, {})).toThrow('hosting.kubernetes.image');
  });
});

describe('the reconcile loop', () => {
  test("after a restart adopts what is unchanged, removes the rest, and leaves another's", async () => {
    const other = await cluster.openHost({ owner: 'demo-peer1' });
    const theirs = await other.start(cluster.spec({ volumes: [volume('index')] }), signal);
    const before = await cluster.openHost();
    const kept = await before.start(cluster.spec(), signal);
    const { pid } = await ask(kept);
    await before.start(cluster.spec({ lease: '8' }), signal);
    await before.kill();

    const after = await cluster.openHost();
    const adopted = await after.start(cluster.spec(), signal);
    expect((await ask(adopted)).pid).toBe(pid);
    const files = [{ path: 'secrets/db/password', content: Buffer.from('changed') }];
    const renewed = await after.start(cluster.spec({ lease: '8', files }), signal);
    expect((await ask(renewed)).secret).toBe('changed');
    expect(api.pods).toHaveLength(4);
    after.pace.adoptionMs = 0;
    await waitFor(() => api.pods.length === 3, 'the unwanted pod to go');
    expect(podNames()).toEqual([theirs.name, kept.name, renewed.name]);

    await after.release('7');
    expect([await after.leases(), await other.leases()]).toEqual([[], ['7']]);
    await adopted.stop(0);
    expect(podNames()).toEqual([theirs.name, renewed.name]);
  });

  test('removes a stray that appears later, but no pod without its label', async () => {
    await cluster.openHost();
    const labels = { 'iroha-ts/host': 'demo-peer0' };
    api.put('pods', { metadata: { name: 'unlabelled' }, spec: {} });
    api.put('pods', { metadata: { name: 'stray', labels }, spec: {} });
    await waitFor(() => api.pods.length === 1, 'the stray to go');
    expect(podNames()).toEqual(['unlabelled']);
  });

  test('makes one pod and one claim though answers are lost, and stops it though calls fail', async () => {
    const host = await cluster.openHost();
    api.faults.push(
      { call: /POST pods/, times: 1, isApplied: true },
      { call: /POST persistent/, status: 504, times: 1, isApplied: true },
      { call: /GET networkpolicies/, status: 429, times: 1 },
      { call: /GET pods/, status: 500, times: 2 },
      { call: /DELETE pods/, status: 409, times: 2 },
      { call: /DELETE pods/, status: 403, times: 2 },
    );
    const replica = await host.start(cluster.spec({ volumes: [volume('index')] }), signal);
    expect([api.pods.length, api.claims.length]).toEqual([1, 1]);
    await replica.stop(1000);
    expect([api.pods, api.faults.filter(({ times }) => times > 0)]).toEqual([[], []]);
  });

  test('keeps a replica serving while the API server refuses everything', async () => {
    const host = await cluster.openHost();
    const replica = await host.start(cluster.spec(), signal);
    const outage = { call: /./, status: 403, times: 1e6 };
    api.faults.push(outage);
    await expect(host.start(cluster.spec(), signal)).rejects.toThrow(/API server answered 403$/);
    await waitFor(() => outage.times < 1e6 - 12, 'some passes to fail');
    expect((await ask(replica)).secret).toBe(SECRET);
    const reasons = cluster.logged.filter((line) => /node-7.*cannot list pods/.test(line));
    expect(reasons).toHaveLength(1);

    workloadOf(replica).child.kill('SIGKILL');
    outage.times = 0;
    expect((await replica.exited).message).toBe('it exited with code 137');
  });
});

test('a claim grows despite a conflict, never shrinks, and goes only with its lease', async () => {
  const host = await cluster.openHost();
  const run = async (maxBytes, lease = '7') => {
    const volumes = [volume('index', { maxBytes })];
    await (await host.start(cluster.spec({ lease, volumes }), signal)).stop(0);
    return api.claims[0].spec.resources.requests.storage;
  };
  await run(2 ** 30);
  api.claims[0].spec.resources.requests.storage = '1Gi';
  expect(await run(1.05e9)).toBe('1Gi');
  api.faults.push({ call: /PUT/, status: 409, times: 1 });
  expect(await run(2e9)).toBe('2000000000');
  api.faults.push({ call: /PUT/, status: 403, times: 1 });
  expect(await run(3e9)).toBe('2000000000');

  await run(1e6, '8');
  await host.release('7');
  expect(await host.leases()).toEqual(['8']);
});
