import type { ChannelOptions, ServiceDefinition } from '@grpc/grpc-js';
import {
  type Address,
  connectService,
  HttpError,
  type RpcClient,
  type ServiceContext,
} from '@iroha-ts/platform';
import type { Routes } from '../routing/routes.js';
import { refusalOfPlane } from './plane-refusals.js';

const PLANE_NAMES = ['sorafs', 'da', 'soradns', 'soracloud'] as const;
type PlaneName = (typeof PLANE_NAMES)[number];

export type PlaneSettings = Readonly<Record<PlaneName, { readonly endpoint?: Address }>> & {
  readonly internal: { readonly token: string };
};

/** Those that are on. */
export function planesOf(settings: PlaneSettings): PlaneName[] {
  return PLANE_NAMES.filter((plane) => settings[plane].endpoint);
}

/** Torii's way to the planes of its own peer, any of which may be off. */
export class PlaneRoutes {
  constructor(
    private readonly routes: Routes,
    private readonly settings: PlaneSettings,
    private readonly context: Pick<ServiceContext, 'onClose'>,
  ) {}

  /** Undefined if the plane is off. */
  connect<Definition extends ServiceDefinition>(
    plane: PlaneName,
    definition: Definition,
    channel?: ChannelOptions,
  ): RpcClient<Definition> | undefined {
    const { endpoint } = this.settings[plane];
    if (!endpoint) return undefined;
    const rpc = connectService(plane, definition, endpoint, this.settings.internal.token, channel);
    this.context.onClose(() => rpc.close());
    return rpc;
  }

  /** While the plane is off, the routes that `declare` adds answer 501 and are not in OpenAPI. */
  add<Definition extends ServiceDefinition>(
    plane: PlaneName,
    definition: Definition,
    declare: (routes: Routes, rpc: RpcClient<Definition>) => void,
  ): void {
    const rpc = this.connect(plane, definition);
    const message = `this peer does not run the ${plane} plane; ask a peer that does`;
    const disabled = new HttpError(501, 'plane_disabled', message, { plane });
    this.routes.group(() => declare(this.routes, rpc ?? absentClient(definition, disabled)), {
      refusal: rpc ? undefined : disabled,
      translate: refusalOfPlane,
    });
  }
}

function absentClient<Definition extends ServiceDefinition>(
  definition: Definition,
  refusal: HttpError,
): RpcClient<Definition> {
  const refuse = (): never => {
    throw refusal;
  };
  const methods = Object.keys(definition).map((name) => [name, refuse]);
  return { ...Object.fromEntries(methods), close: () => undefined } as RpcClient<Definition>;
}
