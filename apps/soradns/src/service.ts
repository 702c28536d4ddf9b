import { definePlane } from '@iroha-ts/planes';
import { soradnsConfig } from './config.js';

export const soradnsService = definePlane({
  name: 'soradns',
  config: soradnsConfig,
  create: () => ({}),
});
