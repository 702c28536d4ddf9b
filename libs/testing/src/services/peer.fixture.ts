import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseAddress, startServices } from '@iroha-ts/platform';
import postgres from 'postgres';
import { stringify } from 'smol-toml';
import { freePortRange } from '../free-ports.js';
import { waitFor } from '../wait-for.js';

export const TEST_TOKEN = 'a-token-for-tests-only';
export const TEST_CHAIN = '00000000-0000-0000-0000-000000000000';

const ROOT = resolve(__dirname, '../../../..');

/** The settings of one peer on free ports, and the services that a test starts from them. */
export class TestPeer {
  /** The log lines of every service started here, parsed. */
  readonly logs = [];
  private readonly cleanups = [];

  constructor(readonly document) {}

  /** Without backends, the peer suits only services that never connect to them. */
  static async create(backends?) {
    const first = await freePortRange(7);
    const at = (offset) => `127.0.0.1:${first + offset}`;
    return new TestPeer({
      chain: TEST_CHAIN,
      internal: { token: TEST_TOKEN },
      ...(backends && {
        postgres: { url: await backends.createDatabase() },
        nats: backends.createNatsAccount(),
      }),
      torii: { address: at(0) },
      kura: { address: at(1), admin_address: at(2) },
      executor: { address: at(3), admin_address: at(4) },
      sumeragi: { address: at(5), admin_address: at(6) },
    });
  }

  /** The same peer on other ports, for a second copy of a service. */
  async twin(overrides = {}) {
    const other = await TestPeer.create();
    const { chain, postgres, nats } = this.document;
    Object.assign(other.document, { chain, postgres, nats }, overrides);
    this.onStop(() => other.stop());
    return other;
  }

  endpoint(service) {
    return parseAddress(this.document[service].address);
  }

  url(service, path) {
    const { admin_address, address } = this.document[service];
    return `http://${admin_address ?? address}${path}`;
  }

  /** A GET, with the body parsed if it is JSON. */
  async get(service, path, headers = {}) {
    const response = await fetch(this.url(service, path), { headers });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
  }

  /** The value of one series, such as `txs{type="total"}`; undefined if it has no sample. */
  async metric(service, series) {
    const { body } = await this.get(service, '/metrics');
    const line = body.split('\n').find((candidate) => candidate.startsWith(`${series} `));
    return line && Number(line.slice(series.length));
  }

  ready(service) {
    const isReady = async () => {
      const { status, body } = await this.get(service, '/readyz');
      if (status !== 200) throw new Error(JSON.stringify(body));
      return true;
    };
    return waitFor(isReady, `${service} to be ready`);
  }

  /** Resolves to the reason once the service is unready because of `dependency`, for that `cause`. */
  waitsFor(service, dependency, cause = /./) {
    const reasonGiven = async () => {
      const { body } = await this.get(service, '/readyz');
      const reason = body.waiting_for?.[dependency] ?? '';
      if (!cause.test(reason)) throw new Error(JSON.stringify(body));
      return reason;
    };
    return waitFor(reasonGiven, `${service} to wait for ${dependency}`);
  }

  /** Runs services in this process. */
  async host(definitions, environment = {}) {
    const running = await startServices(
      definitions,
      { document: this.document, directory: tmpdir(), environment },
      { logDestination: { write: (line) => this.logs.push(JSON.parse(line)) } },
    );
    this.onStop(() => running.stop());
    return running;
  }

  /** Runs a built app, such as `kura` or `irohad`, as a process of its own. */
  spawn(app, args = [], environment = {}) {
    const folder = mkdtempSync(join(tmpdir(), 'iroha-peer-'));
    const file = join(folder, 'peer.toml');
    writeFileSync(file, stringify(this.document));
    const main = join(ROOT, 'apps', app, 'bin', app === 'irohad' ? 'irohad.js' : `iroha-${app}.js`);
    const child = spawn(process.execPath, [main, '--config', file, ...args], { env: environment });
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (chunk) => (output.stdout += chunk));
    child.stderr.on('data', (chunk) => (output.stderr += chunk));
    const exited = once(child, 'close').then(([code]) => ({ code, ...output }));
    // A crash would otherwise show only as some other wait running out of time.
    void exited.then(({ code }) => code === 1 && console.error(`${app} crashed`, output));
    const signal = (name) => (child.kill(name), exited);
    this.onStop(() => signal('SIGKILL').then(() => rmSync(folder, { recursive: true })));
    return { exited, signal, output };
  }

  /** A direct connection to the peer's database. */
  sql() {
    const sql = postgres(this.document.postgres.url, { max: 1, onnotice: () => {} });
    this.onStop(() => sql.end({ timeout: 0 }));
    return sql;
  }

  /** A client made by `connectKura` or its like, closed with the peer. */
  client(connect, service, token = TEST_TOKEN) {
    const client = connect(this.endpoint(service), token);
    this.onStop(() => client.close());
    return client;
  }

  onStop(cleanup) {
    this.cleanups.push(cleanup);
  }

  async stop() {
    while (this.cleanups.length > 0) await this.cleanups.pop()();
  }
}
