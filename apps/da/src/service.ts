import { definePlane, openBlobStore } from '@iroha-ts/planes';
import { daConfig } from './config.js';

export const daService = definePlane({
  name: 'da',
  config: daConfig,
  create(config, plane) {
    openBlobStore(config.da.storage, plane);
    return {};
  },
});
