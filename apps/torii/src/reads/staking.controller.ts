import { type JsonContext, stringifyJson } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import { parseAccountId, StakePage, StakingSummary } from '@iroha-ts/model';
import { Controller, Get, Header, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ChainFollower } from '../chain/chain-follower.js';
import { JSON_UTF8 } from '../http/media-types.js';
import { pageParameters, parseParameter, textParameter } from '../http/parameters.js';
import { requirePublicChain } from './access.js';
import { StakingSource } from './staking-source.js';

@Controller()
export class StakingController {
  constructor(
    private readonly chain: ChainFollower,
    private readonly staking: StakingSource,
  ) {}

  @Get('v1/staking')
  @Header('content-type', JSON_UTF8)
  async summary(): Promise<string> {
    const network = await this.publicNetwork();
    return stringifyJson(StakingSummary, await this.staking.summary(), network);
  }

  @Get('v1/staking/stakes')
  @Header('content-type', JSON_UTF8)
  async stakes(@Req() request: FastifyRequest): Promise<string> {
    const page = pageParameters(request);
    const network = await this.publicNetwork();
    const filter = (name: string, parse: (text: string) => string): string => {
      const text = textParameter(request, name);
      return text === undefined ? '' : parseParameter(name, () => parse(text));
    };
    const account = filter('account', (text) => parseAccountId(text, network.chainDiscriminant));
    const peer = filter('peer', parsePublicKey);
    return stringifyJson(StakePage, await this.staking.stakes({ account, peer, ...page }), network);
  }

  private async publicNetwork(): Promise<JsonContext> {
    const context = await this.chain.requireContext();
    requirePublicChain(context);
    return { chainDiscriminant: context.constants.chain_discriminant };
  }
}
