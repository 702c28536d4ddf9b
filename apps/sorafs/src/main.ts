import { runServiceMain } from '@iroha-ts/platform';
import { sorafsService } from './service.js';

await runServiceMain(sorafsService, "Runs a peer's SoraFS plane.");
