export { kuraService } from './service.js';
