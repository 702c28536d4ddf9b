import { runServiceMain } from '@iroha-ts/platform';
import { soradnsService } from './service.js';

await runServiceMain(soradnsService, "Runs a peer's SoraDNS plane.");
