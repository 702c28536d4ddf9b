export { soracloudService } from './service.js';
