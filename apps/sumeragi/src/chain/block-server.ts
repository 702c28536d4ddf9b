import type { PublicKey } from '@iroha-ts/crypto';
import type { ServiceContext } from '@iroha-ts/platform';
import { inBackground } from '../background.js';
import type { Links } from '../network/links.js';
import { MAX_SYNC_BLOCKS } from '../network/peer-message.js';
import type { ChainServices } from './chain-services.js';

const PAGE = { maxCount: MAX_SYNC_BLOCKS, maxBytes: 4 * 1024 * 1024 };

/** Answers other peers' requests for blocks from Kura, one at a time for each peer. */
export function serveBlocks(context: ServiceContext, links: Links, services: ChainServices): void {
  const serving = new Set<PublicKey>();
  const answer = async (peer: PublicKey, from_height: number): Promise<void> => {
    serving.add(peer);
    const blocks = from_height < 1 ? [] : await services.blocks(from_height, PAGE, 'body');
    serving.delete(peer);
    links.send([peer], { kind: 'Blocks', value: { from_height, blocks } });
  };
  links.on('BlocksRequest', (from, { from_height }) => {
    if (!serving.has(from)) inBackground(context, answer(from, from_height));
  });
}
