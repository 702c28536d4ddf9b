import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { bundleOf, isCurrent, type Program } from './bundle.js';
import { CodeCache } from './code-cache.js';

/** By then a service has compiled what it needs to start. */
const WARM_UP_MS = 5000;

/**
 * V8 counts young buffers against the old generation, and starts a full collection long before that
 * is full. These make it wait, which leaves a third as many under load. A change of flags voids
 * every code cache, so they are set once the program has loaded and its own cache is written.
 */
const COLLECTOR_FLAGS =
  '--incremental-marking-soft-trigger=90 --incremental-marking-hard-trigger=100';

/**
 * Runs a compiled entry point such as `dist/main.js`. Loading its thousands of modules one by one
 * takes seconds, so this runs its bundle, unless there is none or it is out of date.
 */
export async function launch(entry: URL): Promise<void> {
  setTimeout(() => setFlagsFromString(COLLECTOR_FLAGS), 2 * WARM_UP_MS).unref();
  const bundle = bundleOf(fileURLToPath(entry));
  if (!isCurrent(bundle)) {
    await import(entry.href);
    return;
  }
  const program = compile(bundle).runInThisContext() as Program;
  await program(createRequire(bundle), pathToFileURL(bundle));
}

function compile(bundle: string): Script {
  const source = readFileSync(bundle);
  const cache = new CodeCache(bundle, source);
  const cachedData = cache.read();
  const script = new Script(source.toString(), { filename: bundle, cachedData });
  if (cachedData === undefined || script.cachedDataRejected === true) {
    whenWarm(() => cache.write(script));
  }
  return script;
}

function whenWarm(action: () => void): void {
  process.once('exit', action);
  setTimeout(() => {
    process.off('exit', action);
    action();
  }, WARM_UP_MS).unref();
}
