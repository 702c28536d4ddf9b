import { nativeCrypto } from '@iroha-ts/crypto/native';
import { HttpError } from '@iroha-ts/platform';
import { Controller, Get, Header, Param, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ChainFollower } from '../chain/chain-follower.js';
import { LongPoll } from '../chain/long-poll.js';
import { JSON_UTF8 } from '../http/media-types.js';
import { parseInteger } from '../http/parameters.js';
import { requirePublicChain } from './access.js';
import { BlockSource } from './block-source.js';

@Controller()
export class BlocksController {
  constructor(
    private readonly chain: ChainFollower,
    private readonly longPoll: LongPoll,
    private readonly blocks: BlockSource,
  ) {}

  @Get('v1/blocks/:height')
  @Header('content-type', JSON_UTF8)
  async block(@Param('height') text: string, @Req() request: FastifyRequest): Promise<string> {
    const height = parseInteger('height', text, 1, Number.MAX_SAFE_INTEGER);
    const readable = await this.longPoll.hold(
      request,
      async () => (this.chain.height >= height ? this.chain : await this.chain.refresh()).height,
      (reached) => reached >= height,
    );
    if (readable < height) {
      const message = `there is no block ${height} yet: this peer is at height ${readable}`;
      throw new HttpError(404, 'block_not_found', message, { height: readable });
    }
    const context = await this.chain.requireContext();
    requirePublicChain(context);
    return this.blocks.json(height, nativeCrypto.hashFunction(context.constants.default_hash));
  }
}
