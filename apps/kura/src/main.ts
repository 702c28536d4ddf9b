import { runServiceMain } from '@iroha-ts/platform';
import { kuraService } from './service.js';

await runServiceMain(kuraService, "Runs a peer's block store.");
