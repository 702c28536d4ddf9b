#!/usr/bin/env node
import { run } from './run.js';

await run('apps/irohad/bin/irohad.js');
