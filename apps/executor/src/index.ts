export { executorService } from './service.js';
