import type { ListStakesRequest, StakingService } from '@iroha-ts/contracts';
import {
  type StakePage,
  StakePageFrame,
  type StakingSummary,
  StakingSummaryFrame,
} from '@iroha-ts/model';
import type { RpcClient } from '@iroha-ts/platform';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from './read-limit.js';

/** Reads stakes and epochs from the executor. */
export class StakingSource {
  constructor(
    private readonly executor: RpcClient<typeof StakingService>,
    private readonly limit: ReadLimit,
  ) {}

  async summary(): Promise<StakingSummary> {
    const { summary } = await this.limit.run(() => this.executor.getStakingSummary({}, CALL));
    return StakingSummaryFrame.decode(summary);
  }

  async stakes(request: ListStakesRequest): Promise<StakePage> {
    const { page } = await this.limit.run(() => this.executor.listStakes(request, CALL));
    return StakePageFrame.decode(page);
  }
}
