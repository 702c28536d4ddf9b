import type {
  BeginStateImportRequest,
  OpenStateExportRequest,
  ReadStateExportRequest,
  SealStateImportRequest,
  StageStateImportRequest,
  StateExport,
  StateExportPage,
  StateImportResponse,
} from '@iroha-ts/contracts';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { ReplicaDriver } from './replica-driver.js';
import { StateExports } from './state-exports.js';
import { StateImport } from './state-import.js';

@Controller()
export class SnapshotController {
  constructor(
    private readonly driver: ReplicaDriver,
    private readonly stateExports: StateExports,
    private readonly stateImport: StateImport,
  ) {}

  @GrpcMethod('Executor', 'openStateExport')
  async openStateExport({ reader }: OpenStateExportRequest): Promise<StateExport> {
    return { height: await this.stateExports.open(reader) };
  }

  @GrpcMethod('Executor', 'readStateExport')
  readStateExport(request: ReadStateExportRequest): Promise<StateExportPage> {
    return this.stateExports.read(request);
  }

  @GrpcMethod('Executor', 'beginStateImport')
  async beginStateImport({ attempt }: BeginStateImportRequest): Promise<StateImportResponse> {
    await this.driver.use(async (replica) => {
      // An import that Kura has installed is taken up here, and so can never be discarded.
      await replica.catchUp();
      await this.stateImport.begin(attempt);
    });
    return {};
  }

  @GrpcMethod('Executor', 'stageStateImport')
  async stageStateImport(request: StageStateImportRequest): Promise<StateImportResponse> {
    await this.stateImport.stage(request);
    return {};
  }

  @GrpcMethod('Executor', 'sealStateImport')
  async sealStateImport(request: SealStateImportRequest): Promise<StateImportResponse> {
    await this.stateImport.seal(request);
    return {};
  }
}
