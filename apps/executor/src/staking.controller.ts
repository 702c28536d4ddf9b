import type {
  GetStakingSummaryResponse,
  ListStakesRequest,
  ListStakesResponse,
} from '@iroha-ts/contracts';
import { StakePageFrame, StakingSummaryFrame } from '@iroha-ts/model';
import { Controller } from '@nestjs/common';
import { GrpcMethod } from '@nestjs/microservices';
import { StakingReader } from './staking-reader.js';

@Controller()
export class StakingController {
  constructor(private readonly reader: StakingReader) {}

  @GrpcMethod('Staking', 'getStakingSummary')
  async getStakingSummary(): Promise<GetStakingSummaryResponse> {
    return { summary: StakingSummaryFrame.encode(await this.reader.summary()) };
  }

  @GrpcMethod('Staking', 'listStakes')
  async listStakes(request: ListStakesRequest): Promise<ListStakesResponse> {
    return { page: StakePageFrame.encode(await this.reader.stakes(request)) };
  }
}
