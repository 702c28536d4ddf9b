import { runServiceMain } from '@iroha-ts/platform';
import { toriiService } from './service.js';

await runServiceMain(toriiService, "Runs one replica of a peer's HTTP gateway.");
