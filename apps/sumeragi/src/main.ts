import { runServiceMain } from '@iroha-ts/platform';
import { sumeragiService } from './service.js';

await runServiceMain(sumeragiService, 'The queue, the peer network and consensus of one peer');
