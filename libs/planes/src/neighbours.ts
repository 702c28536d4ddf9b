import { LiveStateService, ServiceKeysService, StateTablesService } from '@iroha-ts/contracts';
import {
  connectExecutor,
  connectKura,
  connectService,
  connectSumeragi,
  type ExecutorRpc,
  type KuraRpc,
  QueryClient,
  type RpcClient,
  type ServiceContext,
  type SumeragiRpc,
} from '@iroha-ts/platform';
import type { PlaneKeys } from './sections.js';

/** The services of its own peer that a plane calls. */
export interface Neighbours {
  readonly kura: KuraRpc;
  readonly executor: ExecutorRpc;
  readonly live: RpcClient<typeof LiveStateService>;
  readonly tables: RpcClient<typeof StateTablesService>;
  readonly queries: QueryClient;
  readonly sumeragi: SumeragiRpc;
  readonly keys: RpcClient<typeof ServiceKeysService>;
}

export function connectNeighbours(config: PlaneKeys, context: ServiceContext): Neighbours {
  const { kura, executor, sumeragi } = config;
  const { token } = config.internal;
  const neighbours = {
    kura: connectKura(kura.endpoint, token),
    executor: connectExecutor(executor.endpoint, token),
    live: connectService('executor', LiveStateService, executor.endpoint, token),
    tables: connectService('executor', StateTablesService, executor.endpoint, token),
    queries: new QueryClient(executor.endpoint, token),
    sumeragi: connectSumeragi(sumeragi.endpoint, token),
    keys: connectService('sumeragi', ServiceKeysService, sumeragi.endpoint, token),
  };
  for (const client of Object.values(neighbours)) context.onClose(() => client.close());
  return neighbours;
}
