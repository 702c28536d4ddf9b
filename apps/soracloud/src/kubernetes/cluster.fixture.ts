import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { freePortRange, waitFor } from '@iroha-ts/testing';
import { createKubernetesDriver, kubernetesSection } from './index.js';
import { MockApi, NAMESPACE } from './mock-api.fixture.js';
import { MockNode } from './mock-node.fixture.js';

export const SECRET = 'a secret of the service';
export const signal = new AbortController().signal;

const PACE = { busyMs: 25, steadyMs: 100, auditMs: 200, adoptionMs: 60_000 };

/** It tells each caller what it was given. */
const SERVER = `
  const fs = require('node:fs');
  const { basename, resolve } = require('node:path');
  if (process.env.IGNORES_SIGTERM) process.on('SIGTERM', () => {});
  console.log('listening');
  const report = JSON.stringify({
    pid: process.pid,
    env: process.env,
    args: process.argv.slice(2),
    secret: fs.readFileSync('../run/soracloud/secrets/db/password', 'utf8'),
    openFiles: /open files +(\\d+)/.exec(fs.readFileSync('/proc/self/limits', 'utf8'))[1],
  });
  require('node:net').createServer((socket) => socket.end(report))
    .listen(process.env.PORT, basename(resolve('..')));`;

/** A mock cluster, a bundle, and hosts that use them through the real client. */
export class TestCluster {
  folder = mkdtempSync(join(tmpdir(), 'iroha-kubernetes-'));
  bundleDir = join(this.folder, 'bundle');
  hosts = [];
  logged = [];
  output = '';

  static async start() {
    const cluster = new TestCluster();
    cluster.api = await MockApi.start();
    cluster.node = new MockNode(cluster.api, cluster.folder);
    cluster.port = await freePortRange(4);
    mkdirSync(join(cluster.bundleDir, 'bin'), { recursive: true });
    writeFileSync(join(cluster.bundleDir, 'bin/server.cjs'), SERVER);
    return cluster;
  }

  /** `kill` ends the host, and leaves its pods. */
  host({ home = 'ledger', ...settings } = {}) {
    const kubeconfig = join(this.folder, 'kubeconfig');
    writeFileSync(kubeconfig, this.api.kubeconfig(home));
    const section = kubernetesSection.parse({
      namespace: NAMESPACE,
      owner: 'demo-peer0',
      image: 'iroha-ts:test',
      canary_address: `127.0.0.1:${this.port + 1 + this.hosts.length}`,
      kubeconfig,
      ...settings,
    });
    const record = (...line) => this.logged.push(JSON.stringify(line));
    const closers = [];
    const context = {
      dir: join(this.folder, section.owner),
      log: { debug: record, info: record, warn: record, error: record },
      signal,
      onClose: (close) => closers.push(close),
    };
    const pace = { ...PACE };
    const driver = createKubernetesDriver(section, context, pace);
    const kill = () => Promise.all(closers.splice(0).map((close) => close()));
    this.hosts.push(kill);
    return Object.assign(driver, { kill, pace });
  }

  async openHost(options) {
    const host = this.host(options);
    await host.open();
    return host;
  }

  spec({ env, ...changes } = {}) {
    return {
      id: randomBytes(8).toString('hex'),
      service: 'shop_live',
      lease: '7',
      version: '1.0.0+build',
      bundle: { digest: 'ab'.repeat(32), dir: this.bundleDir },
      command: ['node', 'bin/server.cjs'],
      env: { PORT: String(this.port), ...env },
      files: [{ path: 'secrets/db/password', content: Buffer.from(SECRET) }],
      port: this.port,
      volumes: [],
      limits: {
        cpuMillis: 500,
        memoryBytes: 2 ** 28,
        scratchBytes: 2 ** 20,
        openFiles: 99,
        tasks: 32,
      },
      stopGraceMs: 5000,
      output: (bytes) => (this.output += Buffer.from(bytes).toString()),
      ...changes,
    };
  }

  async stop() {
    await Promise.all(this.hosts.map((kill) => kill()));
    await this.node.close();
    this.api.close();
    rmSync(this.folder, { recursive: true });
  }
}

/** What the replica's server says, once it listens. */
export function ask(replica) {
  return waitFor(async () => json(await replica.connect(signal)), 'the replica to answer');
}

export function volume(name, changes = {}) {
  const mountPath = `/var/lib/${name}`;
  return { name, isRoot: false, mountPath, storageClass: 'Warm', maxBytes: 2 ** 30, ...changes };
}
