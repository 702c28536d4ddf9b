import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { Agent, request } from 'node:https';
import { join, relative } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { ReplicaSpec } from '../driver.js';
import type { Canary } from './canary.js';
import { GATE_TLS, NOT_ISOLATED } from './gate/protocol.js';
import { canReach, type Target } from './gate/reach.js';
import { LAUNCH_FILE, launchScript } from './launch-script.js';

const BLOCK_BYTES = 4096;
/** Longer than the gate waits for a policy. */
const SILENCE_MS = 30_000;

/** The gate has answered, and asking again would not change its answer. */
export class GateRefusal extends Error {}

export interface BundleListing {
  readonly paths: readonly string[];
  readonly diskBytes: number;
}

export async function listBundle(dir: string): Promise<BundleListing> {
  const paths = [];
  let diskBytes = 0;
  for (const entry of await readdir(dir, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    diskBytes += BLOCK_BYTES + (await stat(file)).size;
    if (entry.isFile()) paths.push(relative(dir, file));
  }
  return { paths, diskBytes };
}

/** The host's side of gate/protocol.ts. */
export class GateClient {
  private readonly agent: Agent;

  constructor(
    private readonly gate: Target,
    psk: Buffer,
    private readonly signal: AbortSignal,
  ) {
    this.agent = new Agent({
      ...GATE_TLS,
      keepAlive: true,
      pskCallback: () => ({ psk, identity: 'host' }),
      checkServerIdentity: () => undefined,
    });
  }

  async proveIsolation(canary: Canary): Promise<void> {
    const target = await canary.addressFor(this.gate, this.signal);
    // Otherwise the pod's failure to reach it would show nothing.
    if (!(await canReach(target))) throw new GateRefusal('the host cannot reach its own canary');
    await this.send('POST', '/isolation', { host: target.host, port: String(target.port) });
  }

  async deliver(spec: ReplicaSpec, bundle: BundleListing): Promise<void> {
    for (const path of bundle.paths) {
      await this.send('PUT', '/bundle', { path }, createReadStream(join(spec.bundle.dir, path)));
    }
    const script = { path: LAUNCH_FILE, content: Buffer.from(launchScript(spec)) };
    for (const { path, content } of [...spec.files, script]) {
      await this.send('PUT', '/files', { path }, Readable.from([content]));
    }
    await this.send('POST', '/start', {});
  }

  close(): void {
    this.agent.destroy();
  }

  private async send(
    method: string,
    route: string,
    parameters: Record<string, string>,
    body: Readable = Readable.from([]),
  ): Promise<void> {
    const { agent, signal } = this;
    const path = `${route}?${new URLSearchParams(parameters).toString()}`;
    const call = request({ ...this.gate, method, path, agent, signal, timeout: SILENCE_MS });
    call.on('timeout', () => call.destroy(new Error("the pod's gate is silent")));
    const answered = once(call, 'response') as Promise<[IncomingMessage]>;
    const [[response]] = await Promise.all([answered, pipeline(body, call)]);
    const cause = await text(response);
    if (response.statusCode === NOT_ISOLATED) {
      throw new GateRefusal('the cluster does not enforce network policies: a pod could dial out');
    }
    if (response.statusCode !== 204) {
      throw new GateRefusal(`the pod's gate answered ${response.statusCode ?? 0} ${cause}`.trim());
    }
  }
}
