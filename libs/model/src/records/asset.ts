import { type Infer, named, struct } from '@iroha-ts/codec';
import { AssetId } from '../ids/asset-id.js';
import { Numeric } from '../values/numeric.js';
import { ownFrame } from '../versioned.js';

/** A balance. */
export const Asset = named('Asset', struct({ id: AssetId, value: Numeric }));
export type Asset = Infer<typeof Asset>;
export const AssetFrame = ownFrame('Asset', Asset);
