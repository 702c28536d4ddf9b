export { soradnsService } from './service.js';
