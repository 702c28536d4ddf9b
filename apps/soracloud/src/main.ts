import { runServiceMain } from '@iroha-ts/platform';
import { soracloudService } from './service.js';

await runServiceMain(soracloudService, "Runs a peer's Soracloud plane.");
