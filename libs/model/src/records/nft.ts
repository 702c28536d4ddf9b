import { type Infer, named, struct } from '@iroha-ts/codec';
import { NftId } from '../ids/nft-id.js';
import { MetadataField } from '../values/metadata.js';

export const NewNft = named('NewNft', struct({ id: NftId, content: MetadataField }));
export type NewNft = Infer<typeof NewNft>;
