import { runServiceMain } from '@iroha-ts/platform';
import { executorService } from './service.js';

await runServiceMain(executorService, "Runs a peer's executor, which holds the world state.");
