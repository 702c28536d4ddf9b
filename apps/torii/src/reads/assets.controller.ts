import { stringifyJson } from '@iroha-ts/codec';
import {
  AssetDefinition,
  AssetFrame,
  formatAccountId,
  formatAssetDefinitionId,
  formatAssetScope,
  formatNumeric,
  parseAccountId,
} from '@iroha-ts/model';
import { Controller, Get, Header, Param, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ChainFollower } from '../chain/chain-follower.js';
import { JSON_UTF8 } from '../http/media-types.js';
import { pageParameters, parseParameter, textParameter } from '../http/parameters.js';
import { requirePublicChain } from './access.js';
import { AssetSource } from './asset-source.js';

@Controller()
export class AssetsController {
  constructor(
    private readonly chain: ChainFollower,
    private readonly assets: AssetSource,
  ) {}

  @Get('v1/accounts/:id/assets')
  async balances(@Param('id') id: string, @Req() request: FastifyRequest): Promise<object> {
    const { limit, offset } = pageParameters(request);
    const asset = textParameter(request, 'asset');
    const discriminant = await this.publicDiscriminant();
    const account = parseParameter('id', () => parseAccountId(id, discriminant));
    const address = formatAccountId(account, discriminant);
    // An unknown asset is a 404 and not an empty list, which would read as a balance of zero.
    const definition = asset === undefined ? '' : (await this.assets.definition('asset', asset)).id;
    const page = await this.assets.balances({ account, definition, limit, offset }, address);
    const items = page.items.map((item) => {
      const balance = AssetFrame.decode(item.asset);
      return {
        asset: formatAssetDefinitionId(balance.id.definition),
        account_id: address,
        scope: formatAssetScope(balance.id.scope),
        asset_name: item.name,
        asset_alias: item.alias ?? null,
        quantity: formatNumeric(balance.value),
      };
    });
    return { items, total: page.total, height: page.height };
  }

  @Get('v1/assets/definitions/:id')
  @Header('content-type', JSON_UTF8)
  async definition(@Param('id') id: string): Promise<string> {
    const chainDiscriminant = await this.publicDiscriminant();
    const definition = await this.assets.definition('id', id);
    return stringifyJson(AssetDefinition, definition, { chainDiscriminant });
  }

  private async publicDiscriminant(): Promise<number> {
    const context = await this.chain.requireContext();
    requirePublicChain(context);
    return context.constants.chain_discriminant;
  }
}
