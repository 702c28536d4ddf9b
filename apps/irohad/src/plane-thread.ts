import { Worker } from 'node:worker_threads';
import {
  type Companion,
  DRAIN_MESSAGE,
  type Logger,
  type ServiceDefinition,
  sleep,
} from '@iroha-ts/platform';

const FIRST_PAUSE_MS = 1000;
const MAX_PAUSE_MS = 60_000;
/** What is left of the process's own deadline is for the services that drain after the planes. */
const DRAIN_MS = 8000;

/**
 * Runs the planes as `irohad --services <planes>` in a worker thread, and again whenever that ends.
 * So neither a plane's crash nor its long computation reaches consensus.
 */
export function planeThread(
  planes: readonly ServiceDefinition[],
  configFile: string | undefined,
): Companion {
  const names = planes.map(({ name }) => name).join();
  const argv = ['--services', names, ...(configFile === undefined ? [] : ['--config', configFile])];
  return {
    name: 'planes',
    check(source) {
      for (const plane of planes) plane.configure(source);
    },
    async run(log, signal) {
      const isDraining = (): boolean => signal.aborted;
      for (
        let pauseMs = FIRST_PAUSE_MS;
        !isDraining();
        pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)
      ) {
        const startedAtMs = performance.now();
        const exitCode = await runOnce(argv, log, signal);
        if (isDraining()) return;
        if (performance.now() - startedAtMs > MAX_PAUSE_MS) pauseMs = FIRST_PAUSE_MS;
        log.error(
          { exit_code: exitCode, pause_ms: pauseMs },
          'the planes stopped, and will start again',
        );
        await sleep(pauseMs, signal);
      }
    },
  };
}

function runOnce(argv: string[], log: Logger, signal: AbortSignal): Promise<number> {
  return new Promise((resolve) => {
    const worker = new Worker(process.argv[1] ?? '', { argv });
    let cutOff: NodeJS.Timeout | undefined;
    const drain = (): void => {
      worker.postMessage(DRAIN_MESSAGE);
      cutOff = setTimeout(() => void worker.terminate(), DRAIN_MS);
    };
    signal.addEventListener('abort', drain);
    worker.on('error', (error) => log.error({ err: error }, 'a plane crashed'));
    worker.once('exit', (code) => {
      clearTimeout(cutOff);
      signal.removeEventListener('abort', drain);
      resolve(code);
    });
  });
}
