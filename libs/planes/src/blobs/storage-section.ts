import { integerField, pathField, z } from '@iroha-ts/platform';

export const storageSection = z.strictObject({
  path: pathField,
  max_bytes: integerField(1).optional(),
});
export type StorageConfig = z.output<typeof storageSection>;
