import type {
  AppendRequest,
  BeginSnapshotRequest,
  ChainTip,
  FindBlockRequest,
  FindBlockResponse,
  FindTransactionsRequest,
  FindTransactionsResponse,
  GetBlocksRequest,
  GetBlocksResponse,
  GetValidatorChangesRequest,
  GetValidatorChangesResponse,
  InstallSnapshotRequest,
  ListLivePayloadsRequest,
  ListLivePayloadsResponse,
  ListTransactionPlacesRequest,
  ListTransactionPlacesResponse,
  StageBlocksRequest,
  StageValidatorChangesRequest,
  StagingResponse,
} from '@iroha-ts/contracts';
import { hashToBytes } from '@iroha-ts/crypto';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { BlockReader } from './block-reader.js';
import { BlockWriter } from './block-writer.js';
import { SnapshotWriter } from './snapshot-writer.js';
import type { Tip } from './tip.js';

@Controller()
export class KuraController {
  constructor(
    private readonly writer: BlockWriter,
    private readonly reader: BlockReader,
    private readonly snapshots: SnapshotWriter,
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

  @GrpcMethod('Kura', 'findBlock')
  async findBlock({ hash }: FindBlockRequest): Promise<FindBlockResponse> {
    return { height: await this.reader.heightOf(hash) };
  }

  @GrpcMethod('Kura', 'findTransactions')
  async findTransactions(request: FindTransactionsRequest): Promise<FindTransactionsResponse> {
    return { transactions: await this.reader.transactions(request) };
  }

  @GrpcMethod('Kura', 'listTransactionPlaces')
  async listTransactionPlaces(
    request: ListTransactionPlacesRequest,
  ): Promise<ListTransactionPlacesResponse> {
    return { blocks: await this.reader.places(request) };
  }

  @GrpcMethod('Kura', 'listLivePayloads')
  listLivePayloads(request: ListLivePayloadsRequest): Promise<ListLivePayloadsResponse> {
    return this.reader.livePayloads(request);
  }

  @GrpcMethod('Kura', 'getValidatorChanges')
  async getValidatorChanges(
    request: GetValidatorChangesRequest,
  ): Promise<GetValidatorChangesResponse> {
    return { changes: await this.reader.validatorChanges(request) };
  }

  @GrpcMethod('Kura', 'beginSnapshot')
  async beginSnapshot({ attempt }: BeginSnapshotRequest): Promise<StagingResponse> {
    await this.snapshots.begin(attempt);
    return {};
  }

  @GrpcMethod('Kura', 'stageValidatorChanges')
  async stageValidatorChanges(request: StageValidatorChangesRequest): Promise<StagingResponse> {
    await this.snapshots.stageChanges(request);
    return {};
  }

  @GrpcMethod('Kura', 'stageBlocks')
  async stageBlocks(request: StageBlocksRequest): Promise<StagingResponse> {
    await this.snapshots.stageBlocks(request);
    return {};
  }

  @GrpcMethod('Kura', 'installSnapshot')
  async installSnapshot(request: InstallSnapshotRequest): Promise<ChainTip> {
    return chainTip(await this.snapshots.install(request));
  }
}

function chainTip(tip: Tip | undefined): ChainTip {
  const none = new Uint8Array();
  if (!tip) return { height: 0, blockHash: none, timeMs: 0, genesisHash: none, snapshotHeight: 0 };
  return {
    height: tip.height,
    blockHash: hashToBytes(tip.hash),
    timeMs: tip.timeMs,
    genesisHash: hashToBytes(tip.genesisHash),
    snapshotHeight: tip.snapshotHeight,
  };
}
