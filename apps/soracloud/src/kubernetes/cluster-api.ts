import { errorMessage, type Logger, sleep } from '@iroha-ts/platform';
import type * as k8s from '@kubernetes/client-node';
import { OWNER_LABEL } from './objects.js';
import type { KubernetesSettings } from './settings.js';

const CALL_TIMEOUT_MS = 10_000;
const RETRY_PAUSES_MS = [100, 400, 1600];
const NEVER = new AbortController().signal;
export const NOT_FOUND = 404;
export const CONFLICT = 409;

/** Its message may reach the ledger, so what the server said of the cluster is only logged. */
export class ApiError extends Error {
  constructor(
    action: string,
    /** Undefined if there was no answer. */
    readonly status: number | undefined,
  ) {
    super(`cannot ${action}: the API server ${status ? `answered ${status}` : 'does not answer'}`);
  }

  get isPassing(): boolean {
    return this.status === undefined || this.status === 429 || this.status >= 500;
  }
}

/** The answer to a call, or undefined if it is refused with one of `statuses`. */
export async function unlessRefused<T>(
  statuses: readonly number[],
  call: Promise<T>,
): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof ApiError && statuses.includes(error.status ?? 0)) return undefined;
    throw error;
  }
}

/** The official client, for the hosted pods' namespace. Every call is safe to repeat, and is. */
export class ClusterApi {
  /** Selects the objects of this host. */
  readonly own: { readonly namespace: string; readonly labelSelector: string };
  /** The last failure that was logged of each action. */
  private readonly logged = new Map<string, string>();

  private constructor(
    readonly core: k8s.CoreV1Api,
    readonly networking: k8s.NetworkingV1Api,
    /** Where the host itself runs, if that is known. */
    readonly homeNamespace: string | undefined,
    { namespace, owner }: KubernetesSettings,
    private readonly log: Logger,
  ) {
    this.own = { namespace, labelSelector: `${OWNER_LABEL}=${owner}` };
  }

  /** It uses the file that the settings name, or else its pod's account. No other is ever tried. */
  static async connect(settings: KubernetesSettings, log: Logger): Promise<ClusterApi> {
    if (settings.kubeconfig === undefined && !process.env.KUBERNETES_SERVICE_HOST) {
      throw new Error('this is no pod, and soracloud.hosting.kubernetes.kubeconfig is not set');
    }
    // It takes a second to load, which no other process should pay.
    const client = await import('@kubernetes/client-node');
    const config = new client.KubeConfig();
    if (settings.kubeconfig === undefined) config.loadFromCluster();
    else config.loadFromFile(settings.kubeconfig);
    const server = config.getCurrentCluster()?.server;
    if (server === undefined) throw new Error('the kubeconfig has no current context');

    const configuration = client.createConfiguration({
      baseServer: new client.ServerConfiguration(server, {}),
      authMethods: { default: config },
      promiseMiddleware: [{ pre: limitTime, post: (response) => Promise.resolve(response) }],
    });
    const home = config.getContextObject(config.getCurrentContext())?.namespace?.trim();
    const core = new client.CoreV1Api(configuration);
    return new ClusterApi(core, new client.NetworkingV1Api(configuration), home, settings, log);
  }

  /** @param action completes "cannot ..." */
  async call<T>(action: string, attempt: () => Promise<T>): Promise<T> {
    for (let count = 0; ; count++) {
      try {
        const answer = await attempt();
        this.logged.delete(action);
        return answer;
      } catch (cause) {
        const { code, body } = cause as { code?: unknown; body?: unknown };
        const error = new ApiError(action, typeof code === 'number' ? code : undefined);
        const pauseMs = error.isPassing ? RETRY_PAUSES_MS[count] : undefined;
        if (pauseMs === undefined) {
          this.report(action, error, typeof body === 'string' ? body : errorMessage(cause));
          throw error;
        }
        await sleep(pauseMs, NEVER);
      }
    }
  }

  private report(action: string, { message, status }: ApiError, answer: string): void {
    if (status === NOT_FOUND || status === CONFLICT || message === this.logged.get(action)) return;
    this.logged.set(action, message);
    this.log.warn({ answer }, message);
  }
}

/** The client would wait for ever. */
function limitTime(request: k8s.RequestContext): Promise<k8s.RequestContext> {
  request.setSignal(AbortSignal.timeout(CALL_TIMEOUT_MS));
  return Promise.resolve(request);
}
