export { sorafsService } from './service.js';
