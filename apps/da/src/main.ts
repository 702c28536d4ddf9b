import { runServiceMain } from '@iroha-ts/platform';
import { daService } from './service.js';

await runServiceMain(daService, "Runs a peer's data availability plane.");
