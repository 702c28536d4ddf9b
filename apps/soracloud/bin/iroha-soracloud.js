#!/usr/bin/env node
import { launch } from '@iroha-ts/launcher';

await launch(new URL('../dist/main.js', import.meta.url));
