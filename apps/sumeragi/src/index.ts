export { sumeragiService } from './service.js';
