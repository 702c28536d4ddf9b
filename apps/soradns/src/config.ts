import { planeKeys, planeSection } from '@iroha-ts/planes';
import { addressField, z } from '@iroha-ts/platform';

export const soradnsConfig = z.object({
  ...planeKeys,
  soradns: planeSection.extend({ dns_address: addressField.optional() }),
});
