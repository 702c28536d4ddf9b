// An app from the template, as its developer and its visitors see it.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { visit } from '../soradns/sites.fixture.js';
import { succeeded } from './storage.fixture.js';

export const NAME = 'shop.sora';
export const LIVE = 'shop_live';

/** What the tests add to the template's service. */
const PROBES = `
  ['PUT /api/v1/echo', (response) => response.req.pipe(response)],
  ['POST /api/v1/die', () => process.kill(process.pid, 'SIGKILL')],
  ['GET /api/v1/slow', (response) => setTimeout(() => info(response), 250)],
  ['GET /api/v1/process', (response) => send(response, 200, {
    started: performance.timeOrigin,
    streams: streams.size,
    reversed_key: [...(apiKey ?? '')].reverse().join(''),
  })],`;

export class HostedApp {
  constructor(readonly network) {
    this.dir = join(network.dir, 'shop');
  }

  /** Runs `iroha app soracloud`. The line has no quoting. */
  run(line) {
    const words = line.trim().split(/\s+/);
    return this.network.iroha(['--output-format', 'json', 'app', 'soracloud', ...words]);
  }

  async ok(line) {
    return JSON.parse(succeeded(await this.run(line)));
  }

  deploy() {
    return this.run(`app deploy --manifest ${join(this.dir, 'app_manifest.json')}`);
  }

  edit(path, change) {
    const file = join(this.dir, 'services/live', path);
    const text = readFileSync(file, 'utf8');
    const edited = change(text);
    expect(edited).not.toBe(text);
    writeFileSync(file, edited);
  }

  editManifest(kind, change) {
    this.edit(`${kind}_manifest.json`, (text) => {
      const manifest = JSON.parse(text);
      change(manifest);
      return JSON.stringify(manifest);
    });
  }

  setVersion(service_version, fields = {}) {
    this.editManifest('service', (it) => Object.assign(it, { service_version }, fields));
  }

  addProbes() {
    this.edit('bundle/server.mjs', (text) => text.replace('routes = new Map([', `$&${PROBES}`));
  }

  visit(peer, path, options?) {
    return visit(this.network.toriiUrl(peer), NAME, path, options);
  }

  /** Undefined unless it answers 200. */
  async json(peer, path, options?) {
    const { status, text } = await this.visit(peer, `/api/v1/${path}`, options);
    return status === 200 ? JSON.parse(text) : undefined;
  }

  open(peer, path, method = 'GET') {
    const options = { path: `/api/v1/${path}`, method, headers: { host: NAME }, agent: false };
    return request(this.network.toriiUrl(peer), options);
  }

  async *events(peer) {
    const [response] = await once(this.open(peer, 'stream').end(), 'response');
    try {
      for await (const line of createInterface({ input: response })) {
        if (line.startsWith('data: ')) yield JSON.parse(line.slice(6));
      }
    } finally {
      response.on('error', () => undefined).destroy();
    }
  }

  /**
   * Runs `act` while every peer always has a request in progress. They are PUTs and slow GETs in
   * turn, since only the latter may be tried again. Gives each answer's version, or what went wrong.
   */
  async underLoad(peers, act) {
    const seen = new Set();
    let isOver = false;
    const load = async (peer) => {
      while (!isOver) {
        const { status, text } = await this.visit(peer, '/api/v1/slow');
        seen.add(status === 200 ? JSON.parse(text).version : `${status} ${text}`);
        const [echo] = await once(this.open(peer, 'echo', 'PUT').end('ping'), 'response');
        const echoed = (await echo.toArray()).join('');
        if (echoed !== 'ping') seen.add(`${echo.statusCode} ${echoed}`);
      }
    };
    const loads = peers.map((peer) => load(peer).catch((error) => seen.add(`${error}`)));
    try {
      await act();
    } finally {
      isOver = true;
      await Promise.all(loads);
    }
    return [...seen].sort();
  }
}
