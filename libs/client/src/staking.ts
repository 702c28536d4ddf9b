import { fromJson, type JsonContext, parseJsonValue } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { type AccountId, formatAccountId, StakePage, StakingSummary } from '@iroha-ts/model';
import type { ToriiRequest } from './transport.js';

export interface StakeQuery {
  readonly account?: AccountId;
  readonly peer?: PublicKey;
  readonly limit?: number;
  readonly offset?: number;
  readonly signal?: AbortSignal;
}

type Read = <Reply>(
  path: string,
  request: ToriiRequest,
  parse: (text: string) => Reply,
) => Promise<Reply>;

/** Torii's staking routes, with exact quantities. */
export class StakingReads {
  constructor(
    private readonly context: JsonContext,
    private readonly read: Read,
  ) {}

  /** The mode, the settings, the epoch, and what is behind each peer. */
  summary({ signal }: Pick<StakeQuery, 'signal'> = {}): Promise<StakingSummary> {
    return this.read('v1/staking', { signal }, (text) =>
      fromJson(StakingSummary, parseJsonValue(text), this.context),
    );
  }

  /** One page of stakes, in the order of account and then peer. */
  stakes({ account, signal, ...rest }: StakeQuery = {}): Promise<StakePage> {
    const address = account && formatAccountId(account, this.context.chainDiscriminant);
    return this.read(
      'v1/staking/stakes',
      { query: { account: address, ...rest }, signal },
      (text) => fromJson(StakePage, parseJsonValue(text), this.context),
    );
  }
}
