import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { runInThisContext } from 'node:vm';

export const NAMESPACE = 'apps';

/** Jest would take many seconds to turn these packages into CommonJS, and Node loads them as they are. */
export const requireNatively = runInThisContext('process')
  .getBuiltinModule('node:module')
  .createRequire(__filename);

/** The package exports its schemas only to `import`. */
const modelOf = (kind) =>
  requireNatively(join(__dirname, `../../../../node_modules/kubernetes-models/v1/${kind}.js`))[
    kind
  ];
const MODELS = { pods: modelOf('Pod'), persistentvolumeclaims: modelOf('PersistentVolumeClaim') };
const PATH =
  /^\/(?:api|apis\/networking\.k8s\.io)\/v1\/namespaces\/([^/]+)\/?(\w*)\/?([^/]*)(\/log)?$/;

export const FROM_HOST = {
  namespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': 'ledger' } },
  podSelector: { matchLabels: { 'app.kubernetes.io/component': 'soracloud' } },
};

const refusal = (code, message = '') => [code, { kind: 'Status', code, message }];

/** An API server on loopback, for one namespace. It emits `created` and `deleted` for pods. */
export class MockApi extends EventEmitter {
  labels = { 'pod-security.kubernetes.io/enforce': 'restricted' };
  objects = { pods: new Map(), persistentvolumeclaims: new Map(), networkpolicies: new Map() };
  logs = new Map();
  /** Each call, as `POST pods`, and each body that was sent. */
  calls = [];
  bodies = [];
  /** Each is `{ call, status, times, isApplied }`. Without a status, the connection is cut. */
  faults = [];
  server = createServer((request, response) => void this.serve(request, response));

  static async start() {
    const api = new MockApi();
    api.policy('isolation', { podSelector: {}, policyTypes: ['Ingress', 'Egress'] });
    api.policy('host', {
      podSelector: {},
      policyTypes: ['Ingress'],
      ingress: [{ from: [FROM_HOST] }],
    });
    await once(api.server.listen(0, '127.0.0.1'), 'listening');
    return api;
  }

  get pods() {
    return [...this.objects.pods.values()];
  }

  get claims() {
    return [...this.objects.persistentvolumeclaims.values()];
  }

  kubeconfig(namespace) {
    const server = `http://127.0.0.1:${this.server.address().port}`;
    return JSON.stringify({
      clusters: [{ name: 'mock', cluster: { server, 'insecure-skip-tls-verify': true } }],
      users: [{ name: 'host', user: { token: 'host' } }],
      contexts: [{ name: 'mock', context: { cluster: 'mock', user: 'host', namespace } }],
      'current-context': 'mock',
    });
  }

  put(resource, object) {
    const metadata = { uid: randomUUID(), ...object.metadata, resourceVersion: randomUUID() };
    const stored = { ...object, metadata };
    this.objects[resource].set(metadata.name, stored);
    return stored;
  }

  policy(name, spec) {
    this.put('networkpolicies', { metadata: { name }, spec });
  }

  close() {
    this.server.close().closeAllConnections();
  }

  async serve(request, response) {
    const url = new URL(request.url, 'http://mock');
    const [, namespace, resource, name, log] = PATH.exec(url.pathname) ?? [];
    const body = await text(request).catch(() => '');
    const call = `${request.method} ${resource}`;
    this.calls.push(call);
    this.bodies.push(body);
    const fault = this.faults.find((each) => each.times > 0 && each.call.test(call));
    if (fault) fault.times--;
    let answer = refusal(403);
    const isAllowed = namespace === NAMESPACE && request.headers.authorization === 'Bearer host';
    if (isAllowed && (!fault || fault.isApplied)) {
      const sent = body === '' ? {} : JSON.parse(body);
      answer = log
        ? [200, this.logs.get(name) ?? '']
        : this.answer(request.method, resource, name, url.searchParams, sent);
    }
    if (fault && !fault.status) return response.destroy();
    const [status, content] = fault ? refusal(fault.status, 'node-7.internal says no') : answer;
    const isText = typeof content === 'string';
    response.writeHead(status, { 'content-type': isText ? 'text/plain' : 'application/json' });
    response.end(isText ? content : JSON.stringify(content));
  }

  answer(method, resource, name, query, sent) {
    if (resource === '') return [200, { metadata: { name: NAMESPACE, labels: this.labels } }];
    const objects = this.objects[resource];
    if (method === 'GET') {
      const [label, value] = query.get('labelSelector')?.split('=') ?? [];
      const isSelected = ({ metadata }) => !label || metadata.labels?.[label] === value;
      return [200, { items: [...objects.values()].filter(isSelected) }];
    }
    const stored = objects.get(name || sent.metadata.name);
    if (method === 'DELETE') return this.delete(resource, stored, sent);
    try {
      new MODELS[resource](sent).validate();
    } catch (error) {
      return refusal(422, String(error));
    }
    if (stored?.metadata.resourceVersion !== sent.metadata.resourceVersion) return refusal(409);
    const made = this.put(resource, sent);
    if (resource === 'pods') this.emit('created', made);
    return [stored ? 200 : 201, made];
  }

  delete(resource, stored, { preconditions, gracePeriodSeconds }) {
    if (!stored) return refusal(404);
    if (preconditions?.uid !== stored.metadata.uid) return refusal(409);
    if (resource === 'pods') {
      stored.metadata.deletionTimestamp = new Date().toISOString();
      stored.metadata.deletionGracePeriodSeconds =
        gracePeriodSeconds ?? stored.spec.terminationGracePeriodSeconds;
      this.emit('deleted', stored);
    } else this.objects[resource].delete(stored.metadata.name);
    return [200, stored];
  }
}
