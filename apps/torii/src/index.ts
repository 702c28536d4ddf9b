export { toriiService } from './service.js';
