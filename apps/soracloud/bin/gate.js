#!/usr/bin/env node
import { launch } from '@iroha-ts/launcher';

await launch(new URL('../dist/kubernetes/gate/main.js', import.meta.url));
