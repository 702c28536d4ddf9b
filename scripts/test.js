// `npm test`: install, build, then run jest with the given arguments.
import { availableParallelism } from 'node:os';
import { prepareWorkspace } from './prepare-workspace.js';

// Suites start whole networks, so more workers would only starve one another.
const MAX_WORKERS = 2;

await prepareWorkspace();
process.env.NODE_ENV = 'test';
const args = process.argv.slice(2);
const setsWorkers = args.some((arg) => /^(-i$|-w|--run-?in-?band|--max-?workers)/i.test(arg));
const workers = setsWorkers
  ? []
  : [`--maxWorkers=${Math.min(MAX_WORKERS, availableParallelism())}`];
const { run } = await import('jest');
await run([...workers, ...args]);
