#!/usr/bin/env node
import { run } from './run.js';

await run('apps/cli/bin/soradns_resolver.js');
