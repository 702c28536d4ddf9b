import { status } from '@grpc/grpc-js';
import type { GetAccountAssetsRequest, GetAccountAssetsResponse } from '@iroha-ts/contracts';
import {
  type AssetDefinition,
  AssetDefinitionFrame,
  type AssetDefinitionId,
  formatAssetDefinitionId,
  parseAssetAlias,
  parseAssetDefinitionId,
} from '@iroha-ts/model';
import { type ExecutorRpc, HttpError, RpcError } from '@iroha-ts/platform';
import { parseParameter } from '../http/parameters.js';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from './read-limit.js';

/** Reads balances and definitions from the executor. */
export class AssetSource {
  constructor(
    private readonly executor: ExecutorRpc,
    private readonly limit: ReadLimit,
  ) {}

  /** `address` is the account as the client wrote it, for the error if there is none. */
  balances(request: GetAccountAssetsRequest, address: string): Promise<GetAccountAssetsResponse> {
    const read = this.limit.run(() => this.executor.getAccountAssets(request, CALL));
    return orNotFound(read, `there is no account ${address}`);
  }

  /** `text` is an address or an alias, from the parameter `name`. */
  async definition(name: string, text: string): Promise<AssetDefinition> {
    const by = text.includes('#')
      ? { $case: 'alias' as const, value: parseParameter(name, () => parseAssetAlias(text)) }
      : { $case: 'id' as const, value: parseAddress(name, text) };
    const shown = by.$case === 'id' ? formatAssetDefinitionId(by.value) : by.value;
    const read = this.limit.run(() => this.executor.getAssetDefinition({ by }, CALL));
    const { definition } = await orNotFound(read, `there is no asset definition ${shown}`);
    return AssetDefinitionFrame.decode(definition);
  }
}

function parseAddress(name: string, text: string): AssetDefinitionId {
  return parseParameter(name, () => parseAssetDefinitionId(text));
}

async function orNotFound<T>(read: Promise<T>, message: string): Promise<T> {
  try {
    return await read;
  } catch (error) {
    const isMissing = error instanceof RpcError && error.status === status.NOT_FOUND;
    throw isMissing ? new HttpError(404, error.code, message) : error;
  }
}
