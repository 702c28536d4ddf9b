import type {
  AppendRequest,
  ChainTip,
  FindTransactionsRequest,
  FindTransactionsResponse,
  GetBlocksRequest,
  GetBlocksResponse,
  ListLivePayloadsRequest,
  ListLivePayloadsResponse,
} from '@iroha-ts/contracts';
import { hashToBytes } from '@iroha-ts/crypto';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { BlockReader } from './block-reader.js';
import { BlockWriter } from './block-writer.js';
import type { Tip } from './tip.js';

@Controller()
export class KuraController {
  constructor(
    private readonly writer: BlockWriter,
    private readonly reader: BlockReader,
  ) {}

  @GrpcMethod('Kura', 'append')
  async append({ blocks }: AppendRequest): Promise<ChainTip> {
    return chainTip(await this.writer.append(blocks));
  }

  @GrpcMethod('Kura', 'getTip')
  async getTip(): Promise<ChainTip> {
    return chainTip(await this.reader.tip());
  }

  @GrpcMethod('Kura', 'getBlocks')
  async getBlocks(request: GetBlocksRequest): Promise<GetBlocksResponse> {
    return { blocks: await this.reader.blocks(request) };
  }

  @GrpcMethod('Kura', 'findTransactions')
  async findTransactions(request: FindTransactionsRequest): Promise<FindTransactionsResponse> {
    return { transactions: await this.reader.transactions(request) };
  }

  @GrpcMethod('Kura', 'listLivePayloads')
  listLivePayloads({ fromHeight }: ListLivePayloadsRequest): Promise<ListLivePayloadsResponse> {
    return this.reader.livePayloads(fromHeight);
  }
}

function chainTip(tip: Tip | undefined): ChainTip {
  if (!tip)
    return { height: 0, blockHash: new Uint8Array(), timeMs: 0, genesisHash: new Uint8Array() };
  return {
    height: tip.height,
    blockHash: hashToBytes(tip.hash),
    timeMs: tip.timeMs,
    genesisHash: hashToBytes(tip.genesisHash),
  };
}
