// Some peers' Soracloud services over real gRPC, each with a plain HTTP server as its replica.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { SoracloudPeerService, SoracloudService } from '@iroha-ts/contracts';
import { connectService, internalServerOptions, meterGrpc, serveRpc } from '@iroha-ts/platform';
import { freePortRange } from '@iroha-ts/testing';
import { Registry } from 'prom-client';
import { TrafficMetrics } from '../metrics.js';
import { Traffic } from './handlers.js';
import { Router } from './router.js';

const TOKEN = 'a-token-for-tests-only';
const WINDOW = 2 ** 20;

export class Peers {
  private readonly cleanups = [];
  private readonly addresses = new Map();
  private readonly clients = new Map();
  /** Those that the ledger lists for the service `live`. Later ones are not known as healthy. */
  hosts = [];

  /** Without a handler the peer has no replica. */
  async add(name, handler, limits = {}) {
    const address = { host: '127.0.0.1', port: await freePortRange(1) };
    this.addresses.set(name, address);
    const replica = handler && createServer(handler).listen(0, '127.0.0.1');
    if (replica) await once(replica, 'listening');
    const { signal } = new AbortController();
    const context = { name, signal, metrics: new Registry(), log: console };
    const metrics = new TrafficMetrics(context.metrics);
    const settings = { max_requests: 64, response_timeout_ms: 30_000, ...limits };
    const peer = { metrics, isFrozen: false, rpc: this.connect(name, SoracloudService) };
    const reach = async () => {
      if (!replica) return undefined;
      const connection = connect(replica.address().port, '127.0.0.1');
      await once(connection, 'connect');
      return { connection, version: '1' };
    };
    const router = new Router({
      self: async () => name,
      placementOf: async (service) =>
        service === 'live'
          ? { version: '1', hosts: this.hosts.map((host, at) => ({ host, isHealthy: at === 0 })) }
          : undefined,
      dial: async (host) => this.connect(host, SoracloudPeerService),
      local: { connect: () => (peer.isFrozen ? new Promise(() => undefined) : reach()) },
      metrics,
      responseTimeoutMs: settings.response_timeout_ms,
    });
    const { forTorii, forPeers } = new Traffic(router, settings, metrics);
    const options = internalServerOptions(context, TOKEN, meterGrpc(context.metrics), WINDOW);
    const implementations = [forTorii, forPeers];
    const stop = await serveRpc({ context, address, setting: name, implementations, options });
    this.cleanups.push(() => (replica?.closeAllConnections(), replica?.close(), stop()));
    return Object.assign(peer, { stop });
  }

  async close() {
    for (const client of this.clients.values()) client.close();
    await Promise.all(this.cleanups.map((cleanup) => cleanup()));
  }

  private connect(name, contract) {
    const key = `${name} ${Object.keys(contract)}`;
    if (!this.clients.has(key)) {
      const window = { 'grpc-node.flow_control_window': WINDOW };
      this.clients.set(
        key,
        connectService(name, contract, this.addresses.get(name), TOKEN, window),
      );
    }
    return this.clients.get(key);
  }
}

/** The pieces of the response. `body` is text, or an iterable of pieces. */
export function exchange(rpc, { body, headers = {}, ...changes } = {}, options = {}) {
  const head = {
    ...{ service: 'live', version: '', method: body ? 'POST' : 'GET', target: '/' },
    headers: Object.entries(headers).map(([name, value]) => ({ name, value })),
    hasBody: body !== undefined,
    ...changes,
  };
  async function* pieces() {
    yield { head, data: Buffer.of() };
    for await (const data of typeof body === 'string' ? [body] : (body ?? [])) {
      yield { head: undefined, data: Buffer.from(data) };
    }
  }
  return rpc.exchange(pieces(), options);
}

export async function ask(rpc, request) {
  const answer = { text: '' };
  for await (const { head, data } of exchange(rpc, request)) {
    Object.assign(answer, head, { text: answer.text + Buffer.from(data) });
  }
  return answer;
}
