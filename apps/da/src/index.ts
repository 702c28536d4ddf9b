export { daService } from './service.js';
