import { launch } from '@iroha-ts/launcher';

await launch(new URL('../dist/worker/main.js', import.meta.url));
