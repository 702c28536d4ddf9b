import { planeKeys, planeSection, storageSection } from '@iroha-ts/planes';
import { z } from '@iroha-ts/platform';

export const sorafsConfig = z.object({
  ...planeKeys,
  sorafs: planeSection.extend({ storage: storageSection }),
});
