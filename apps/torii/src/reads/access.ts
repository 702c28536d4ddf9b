import type { ChainContext } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';

/** On a private chain, state is shown only to a signed request, and these routes take none. */
export function requirePublicChain({ constants }: ChainContext): void {
  if (constants.access === 'Public') return;
  throw new HttpError(403, 'private_chain', 'this chain is private: its state is not public');
}
