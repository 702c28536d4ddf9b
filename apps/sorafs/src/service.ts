import { definePlane, openBlobStore } from '@iroha-ts/planes';
import { sorafsConfig } from './config.js';

export const sorafsService = definePlane({
  name: 'sorafs',
  config: sorafsConfig,
  create(config, plane) {
    openBlobStore(config.sorafs.storage, plane);
    return {};
  },
});
