import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { NAMESPACE } from '../helm.js';
import { type Manifest, selects } from '../manifest.js';
import { selfSigned } from './certificate.js';
import type { HostedPods } from './hosted-pods.js';
import type { ObjectStore } from './object-store.js';
import type { Pod } from './pod.js';
import { revisionOf } from './workloads.js';

export interface Call {
  readonly namespace: string;
  readonly verb: string;
  readonly group: string;
  readonly resource: string;
  readonly name: string | undefined;
}
export type Answer = readonly [status: number, body: object | string];

export const API_HOST = '127.0.0.1';
const PATH =
  /^\/(?:api|apis\/([\w.]+))\/v1\/namespaces\/([^/]+)(?:\/(\w+)(?:\/([^/]+)(\/log)?)?)?$/;
const VERBS: Readonly<Record<string, string>> = { POST: 'create', PUT: 'update', DELETE: 'delete' };

export const refusal = (code: number, reason: string): Answer => [
  code,
  { kind: 'Status', code, reason },
];

/** The calls that the chart's Jobs and hosts make, under the chart's own Roles. A token is an account's name. */
export class ApiServer {
  private constructor(
    private readonly server: Server,
    readonly certificate: string,
    private readonly objects: ObjectStore,
    private readonly pods: ReadonlyMap<string, Pod>,
    private readonly hosted: HostedPods,
  ) {}

  static async start(
    objects: ObjectStore,
    pods: ReadonlyMap<string, Pod>,
    hosted: HostedPods,
  ): Promise<ApiServer> {
    const tls = await selfSigned(API_HOST);
    const server = createServer({ cert: tls['tls.crt'], key: tls['tls.key'] });
    const api = new ApiServer(server, tls['ca.crt'], objects, pods, hosted);
    server.on('request', (request, response) => {
      void text(request).then((body) => {
        const [status, answer] = api.answer(request, body);
        const isText = typeof answer === 'string';
        response.writeHead(status, { 'content-type': isText ? 'text/plain' : 'application/json' });
        response.end(isText ? answer : JSON.stringify(answer));
      });
    });
    await once(server.listen(0, API_HOST), 'listening');
    return api;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private answer({ method = '', url = '', headers }: IncomingMessage, body: string): Answer {
    const { pathname, searchParams } = new URL(url, `https://${API_HOST}`);
    const call = callOf(method, pathname);
    const { resource, name } = call;
    const account = headers.authorization?.replace(/^Bearer /, '');
    if (!this.allows(account, call)) return refusal(403, 'Forbidden');
    if (call.namespace !== NAMESPACE) return this.hosted.answer(call, body);
    if (resource === 'secrets') return this.secretCall(call, body);
    if (resource === 'pods' && call.verb === 'delete') return this.deletePod(name ?? '', body);
    const [label = '', value = ''] = searchParams.get('labelSelector')?.split('=') ?? [];
    const items = this.list(resource).filter(({ metadata }) =>
      selects({ matchLabels: { [label]: value } }, metadata.labels ?? {}),
    );
    return [200, { items }];
  }

  private allows(account: string | undefined, call: Call): boolean {
    const { namespace, verb, group, resource, name } = call;
    return this.objects
      .all('RoleBinding')
      .filter(({ metadata }) => metadata.namespace === namespace)
      .filter(({ subjects }) => subjects?.some((subject) => subject.name === account))
      .flatMap(({ roleRef }) => this.objects.find('Role', roleRef.name)?.rules ?? [])
      .some(
        (rule) =>
          rule.verbs.includes(verb) &&
          rule.apiGroups?.includes(group) &&
          rule.resources?.includes(resource) &&
          (rule.resourceNames?.includes(name ?? '') ?? true),
      );
  }

  private secretCall({ verb, name }: Call, body: string): Answer {
    const sent = body === '' ? undefined : (JSON.parse(body) as Manifest);
    const stored = this.objects.find('Secret', name ?? sent?.metadata.name ?? '');
    if (verb === 'create' && stored) return refusal(409, 'AlreadyExists');
    if (verb !== 'create' && !stored) return refusal(404, 'NotFound');
    if (sent) this.objects.put(sent);
    return [verb === 'create' ? 201 : 200, sent ?? stored ?? {}];
  }

  private deletePod(name: string, body: string): Answer {
    const pod = this.pods.get(name);
    if (pod === undefined) return refusal(404, 'NotFound');
    const { preconditions } = JSON.parse(body || '{}') as { preconditions?: { uid?: string } };
    if ((preconditions?.uid ?? pod.uid) !== pod.uid) return refusal(409, 'Conflict');
    void pod.terminate();
    return [200, podObject(pod)];
  }

  private list(resource: string): Manifest[] {
    if (resource === 'pods') return [...this.pods.values()].map(podObject);
    return this.objects.all('StatefulSet').map((set) => ({
      ...set,
      metadata: { ...set.metadata, generation: 1 },
      status: { observedGeneration: 1, replicas: 1, updateRevision: revisionOf(set) },
    }));
  }
}

function callOf(method: string, path: string): Call {
  const [, group = '', namespace = '', kind, item, part = ''] = PATH.exec(path) ?? [];
  const [resource, name] = kind === undefined ? ['namespaces', namespace] : [kind + part, item];
  return { namespace, verb: VERBS[method] ?? (name ? 'get' : 'list'), group, resource, name };
}

function podObject({ name, uid, plan, revision, isReady, isTerminating }: Pod): Manifest {
  const labels = { ...plan.labels, 'controller-revision-hash': revision };
  const metadata = { name, uid, labels, ...(isTerminating && { deletionTimestamp: new Date() }) };
  const status = { conditions: [{ type: 'Ready', status: isReady ? 'True' : 'False' }] };
  return Object.assign({ apiVersion: 'v1', kind: 'Pod', metadata }, { status });
}
