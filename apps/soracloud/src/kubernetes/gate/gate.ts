import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { createServer } from 'node:https';
import { dirname, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { FILE_FOLDERS } from '../../driver.js';
import { GATE_TLS, NOT_ISOLATED } from './protocol.js';
import type { Target } from './reach.js';

export interface GateOptions {
  readonly listen: Target;
  readonly key: Buffer;
  readonly bundleDir: string;
  readonly filesDir: string;
  readonly canReach: (target: Target) => Promise<boolean>;
  /** A network plugin may apply its policies to a new pod this much later. */
  readonly policyDelayMs: number;
  readonly signal: AbortSignal;
}

const DONE = 204;
const BAD_REQUEST = 400;
const FAILURES_IN_A_ROW = 2;
const PAUSE_MS = 100;

/** Serves the protocol, and resolves once an isolated pod has its files and is told to start. */
export async function runGate(options: GateOptions): Promise<void> {
  const { key, listen, signal } = options;
  let isIsolated = false;

  const answer = async (request: IncomingMessage): Promise<number> => {
    const { pathname, searchParams } = new URL(request.url ?? '', 'https://gate');
    const given = (name: string): string => searchParams.get(name) ?? '';
    if (pathname === '/isolation') {
      isIsolated = await becomesIsolated({ host: given('host'), port: +given('port') }, options);
      return isIsolated ? DONE : NOT_ISOLATED;
    }
    if (!isIsolated) return NOT_ISOLATED;
    if (pathname === '/bundle') return save(request, options.bundleDir, given('path'), 0o755);
    if (pathname === '/files') return save(request, options.filesDir, given('path'), 0o600);
    if (pathname !== '/start') return BAD_REQUEST;
    // The replica's variables name these even when they are empty.
    for (const folder of FILE_FOLDERS)
      await mkdir(resolve(options.filesDir, folder), { recursive: true });
    return DONE;
  };

  const server = createServer({ ...GATE_TLS, pskCallback: () => key, requestTimeout: 0 });
  server.on('request', (request, response) => {
    answer(request).then(
      (status) => {
        const isLast = status === DONE && request.url?.split('?')[0] === '/start';
        if (isLast) response.once('close', () => server.emit('start'));
        response.writeHead(status).end();
      },
      (error: unknown) => response.writeHead(500).end((error as NodeJS.ErrnoException).code),
    );
  });
  try {
    await once(server.listen(listen), 'start', { signal });
  } finally {
    server.close().closeAllConnections();
  }
}

async function becomesIsolated(canary: Target, options: GateOptions): Promise<boolean> {
  const deadline = performance.now() + options.policyDelayMs;
  for (let failures = 0; failures < FAILURES_IN_A_ROW;) {
    failures = (await options.canReach(canary)) ? 0 : failures + 1;
    if (failures > 0) continue;
    if (performance.now() > deadline) return false;
    await sleep(PAUSE_MS);
  }
  return true;
}

async function save(
  content: IncomingMessage,
  folder: string,
  path: string,
  mode: number,
): Promise<number> {
  const file = resolve(folder, path);
  if (!file.startsWith(resolve(folder) + sep)) return BAD_REQUEST;
  await mkdir(dirname(file), { recursive: true });
  await pipeline(content, createWriteStream(file, { mode }));
  return DONE;
}
