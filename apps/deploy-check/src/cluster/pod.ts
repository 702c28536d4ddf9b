import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Image } from '../image.js';
import { type PodPlan, portOf } from '../manifest.js';
import { run } from '../run.js';
import { runProbe } from './probe.js';
import { Sandbox, type SandboxInputs } from './sandbox.js';

/** A pod that is not ready is probed more often than the chart says, to save time. */
const EAGER_PROBE_MS = 400;
/** Except by a probe that starts Node.js, which would take the processor from what it waits for. */
const COSTLY_PROBE_MS = 2000;

/** A pod's one container, as a local process under its probes. */
export class Pod {
  readonly uid = randomUUID();
  readonly plan: PodPlan;
  readonly ip: string;
  /** Resolves to the exit code, or to the signal that ended the process. */
  readonly exited: Promise<number | string>;
  /** Why it is not ready, if it is not. */
  problem: string | undefined = 'starting';
  hasBeenReady = false;
  isTerminating = false;
  hasExited = false;
  private readonly image: Image;
  private readonly root: string;
  private readonly sandbox: Sandbox;
  private readonly process: ChildProcess;

  /** @param clusterEnv what the cluster adds to the container's environment */
  constructor(
    readonly name: string,
    readonly revision: string,
    inputs: SandboxInputs,
    clusterEnv: Readonly<Record<string, string>>,
  ) {
    ({ plan: this.plan, ip: this.ip, image: this.image, root: this.root } = inputs);
    this.sandbox = new Sandbox(inputs);
    const nodeOptions = [this.sandbox.env.NODE_OPTIONS, clusterEnv.NODE_OPTIONS].join(' ');
    const env = Object.assign(this.sandbox.env, clusterEnv, { NODE_OPTIONS: nodeOptions });
    const { command = [], args = [] } = this.plan.container;
    const words = [...command, ...args].map((arg) => this.sandbox.localize(arg));
    const [program = '', ...rest] = words;
    const log = openSync(join(this.root, 'log'), 'a');
    const { account } = this.image;
    const cwd = this.sandbox.localize(this.plan.container.workingDir ?? '/');
    this.process = spawn(program, rest, { ...account, env, cwd, stdio: ['ignore', log, log] });
    closeSync(log);
    this.exited = new Promise<number | string>((resolve) => {
      this.process.on('error', ({ message }) => resolve(message));
      this.process.on('exit', (code, signal) => resolve(code ?? String(signal)));
    }).finally(() => (this.hasExited = true));
    void this.watchReadiness();
  }

  get isReady(): boolean {
    return this.problem === undefined && !this.isTerminating && !this.hasExited;
  }

  port(nameOrNumber: string | number): number {
    const port = portOf(this.plan, nameOrNumber);
    if (port === undefined) throw new Error(`${this.name} has no port ${nameOrNumber}`);
    return port;
  }

  url(port: string): string {
    return `http://${this.ip}:${this.port(port)}`;
  }

  log(): string {
    return readFileSync(join(this.root, 'log'), 'utf8');
  }

  /** The host names that its Node.js processes have looked up. */
  lookups(): string[] {
    const file = join(this.root, 'lookups');
    return existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split('\n') : [];
  }

  /** As `kubectl exec`. */
  exec(command: readonly string[], input?: string): Promise<string> {
    const [program = '', ...args] = command.map((arg) => this.sandbox.localize(arg));
    const { account } = this.image;
    return run(program, args, { ...account, env: this.sandbox.env, cwd: '/', input });
  }

  /** Runs each of its probes once, and gives their failures. */
  async probeFailures(): Promise<string[]> {
    const { startupProbe, livenessProbe, readinessProbe } = this.plan.container;
    const probes = [startupProbe, livenessProbe, readinessProbe].filter((probe) => !!probe);
    const results = await Promise.all(probes.map((probe) => runProbe(probe, this)));
    return results.filter((result) => result !== undefined);
  }

  /** The preStop hook, then the stop signal, then SIGKILL once the grace period is over. */
  async terminate(): Promise<void> {
    if (this.isTerminating) return;
    this.isTerminating = true;
    const graceMs = (this.plan.spec.terminationGracePeriodSeconds ?? 30) * 1000;
    const timer = setTimeout(() => this.process.kill('SIGKILL'), graceMs).unref();
    const hook = this.plan.container.lifecycle?.preStop?.exec?.command;
    if (hook) await this.exec(hook);
    this.process.kill(this.image.stopSignal);
    await this.exited;
    clearTimeout(timer);
  }

  async kill(): Promise<void> {
    this.isTerminating = true;
    this.process.kill(this.image.killSignal);
    await this.exited;
  }

  private async watchReadiness(): Promise<void> {
    const { startupProbe, readinessProbe } = this.plan.container;
    const isLive = (): boolean => !this.hasExited && !this.isTerminating;
    while (startupProbe && isLive() && (await runProbe(startupProbe, this)) !== undefined) {
      await sleep(EAGER_PROBE_MS);
    }
    if (readinessProbe === undefined) this.problem = undefined;
    const eagerMs =
      readinessProbe?.exec?.command?.[0] === 'node' ? COSTLY_PROBE_MS : EAGER_PROBE_MS;
    let failures = 0;
    while (readinessProbe && isLive()) {
      const { periodSeconds = 10, failureThreshold = 3 } = readinessProbe;
      const problem = await runProbe(readinessProbe, this);
      failures = problem === undefined ? 0 : failures + 1;
      if (!this.isReady || failures >= failureThreshold) this.problem = problem;
      this.hasBeenReady ||= this.isReady;
      await sleep(this.isReady ? periodSeconds * 1000 : eagerMs, undefined, { ref: false });
    }
  }
}
