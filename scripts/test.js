// `npm test`: install, build, then run jest with the given arguments.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { memoryFolder } from './memory-folder.js';
import { prepareWorkspace } from './prepare-workspace.js';

// A suite often waits, for a block or a timeout, so there is one worker more than there are cores.
// Suites start whole networks, so more than this would only starve one another of disk and memory.
const MAX_WORKERS = 4;

await prepareWorkspace();
process.env.NODE_ENV = 'test';
process.env.TMPDIR ??= memoryFolder();
// See `libs/testing/src/cluster-template.ts`.
const templates = mkdtempSync(join(tmpdir(), 'iroha-templates-'));
process.env.POSTGRES_TEMPLATES = templates;
process.env.POSTGRES_TEMPLATE_PASSWORD = randomUUID();
process.on('exit', () => rmSync(templates, { recursive: true, force: true }));
// Tests reach only loopback, and each of their thousand processes would parse these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;
// Workers inherit this. Each suite loads the source anew, and spends a fifth of that collecting.
process.execArgv.push('--max-semi-space-size=64');
const args = process.argv.slice(2);
const setsWorkers = args.some((arg) => /^(-i$|-w|--run-?in-?band|--max-?workers)/i.test(arg));
const workers = setsWorkers
  ? []
  : [`--maxWorkers=${Math.min(MAX_WORKERS, availableParallelism() + 1)}`];
const { run } = await import('jest');
await run([...workers, ...args]);
