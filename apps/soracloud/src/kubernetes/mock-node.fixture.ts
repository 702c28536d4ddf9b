import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runGate } from './gate/gate.js';
import { canReach } from './gate/reach.js';

const running = (name) => [{ name, state: { running: {} } }];

/**
 * A kubelet and a network plugin for a `MockApi`. A pod has a loopback address, the real gate, and
 * then its real command as a process, in a folder that is named after that address.
 */
export class MockNode {
  /** How many of a gate's dials get through. Infinity is a cluster that enforces no policy. */
  leakedDials = 0;
  /** With a status, a new pod stays in that. */
  stuckAt = undefined;
  workloads = new Map();

  constructor(api, folder) {
    Object.assign(this, { api, folder });
    api.on('created', (pod) => void this.run(pod));
    api.on('deleted', (pod) => void this.terminate(pod));
  }

  async run(pod) {
    if (this.stuckAt) return void (pod.status = this.stuckAt);
    const podIP = `127.0.8.${this.workloads.size + 1}`;
    const root = join(this.folder, podIP);
    const workload = { root, ending: new AbortController() };
    this.workloads.set(pod.metadata.name, workload);
    const [{ command, env }] = pod.spec.initContainers;
    const [port, bundleDir, filesDir] = command.slice(2);
    mkdirSync(root + bundleDir, { recursive: true });
    pod.status = { phase: 'Pending', podIP, initContainerStatuses: running('gate') };
    try {
      await runGate({
        listen: { host: podIP, port: Number(port) },
        key: Buffer.from(env[0].value, 'hex'),
        bundleDir: root + bundleDir,
        filesDir: root + filesDir,
        canReach: async (target) => this.leakedDials-- > 0 && canReach(target),
        policyDelayMs: this.leakedDials === Infinity ? 200 : 60_000,
        signal: workload.ending.signal,
      });
    } catch {
      return;
    }
    this.startContainer(pod, workload);
  }

  startContainer(pod, workload) {
    const { name } = pod.metadata;
    const [{ command, workingDir }] = pod.spec.containers;
    const { root } = workload;
    const env = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, KUBERNETES_PORT: 'leaked' };
    const child = spawn(command[0], [root + command[1]], { cwd: root + workingDir, env });
    const record = (bytes) => this.api.logs.set(name, (this.api.logs.get(name) ?? '') + bytes);
    child.stdout.on('data', record);
    child.stderr.on('data', record);
    pod.status = {
      phase: 'Running',
      podIP: pod.status.podIP,
      containerStatuses: running('replica'),
    };
    workload.child = child;
    workload.closed = new Promise((resolve) => child.on('close', resolve)).then((code) => {
      const terminated = { exitCode: code ?? 137, reason: workload.reason ?? 'Error' };
      const containerStatuses = [{ name: 'replica', state: { terminated } }];
      pod.status = { phase: 'Failed', containerStatuses };
    });
  }

  async terminate({ metadata }) {
    const { ending, child, closed } = this.workloads.get(metadata.name) ?? {};
    ending?.abort();
    child?.kill('SIGTERM');
    const timer = setTimeout(
      () => child?.kill('SIGKILL'),
      metadata.deletionGracePeriodSeconds * 1000,
    );
    await closed;
    clearTimeout(timer);
    this.api.objects.pods.delete(metadata.name);
  }

  async close() {
    for (const { ending, child, closed } of this.workloads.values()) {
      ending.abort();
      child?.kill('SIGKILL');
      await closed;
    }
  }
}
