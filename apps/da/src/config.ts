import { planeKeys, planeSection, storageSection } from '@iroha-ts/planes';
import { z } from '@iroha-ts/platform';

export const daConfig = z.object({
  ...planeKeys,
  da: planeSection.extend({ storage: storageSection }),
});
