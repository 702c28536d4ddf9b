// The first program in a sandbox. It starts the bundle, and joins the host's socket to the bundle's
// port. It has no more rights than the bundle, and may import nothing but Node's own modules.
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { connect, createServer, Socket } from 'node:net';
import { constants } from 'node:os';
import { dirname } from 'node:path';

export interface Launch {
  readonly command: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly port: number;
  readonly links: readonly { readonly path: string; readonly target: string }[];
  /** A listening Unix socket. Each connection gets one byte once the bundle has accepted it. */
  readonly listenerFd: number;
  /** It gets one byte once the sandbox is ready. A byte from it means SIGTERM, and its end SIGKILL. */
  readonly controlFd: number;
}

/** How long the last responses and output of a bundle that has ended may take to leave. */
const FLUSH_MS = 500;
const POLL_MS = 20;
const BACKLOG = 4096;
const OUTPUT_PIPE = '/dev/shm/output';

const launch = JSON.parse(fs.readFileSync(process.argv[2] ?? '', 'utf8')) as Launch;
const clients = new Set<Socket>();
let isStopping = false;

function link(path: string, target: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  const found = fs.lstatSync(path, { throwIfNoEntry: false });
  if (found?.isSymbolicLink() && fs.readlinkSync(path) === target) return;
  // An earlier version may have kept files there, on the root volume.
  if (found && !found.isSymbolicLink()) fs.renameSync(path, `${path}.${randomUUID()}`);
  const draft = `${path}.${randomUUID()}`;
  fs.symlinkSync(target, draft);
  fs.renameSync(draft, path);
}

/** A pipe to this program's output. That is a socket, which a script cannot open as /dev/stdout. */
function openOutput(): { fd: number; relay: Socket } {
  execFileSync('/usr/bin/mkfifo', [OUTPUT_PIPE]);
  const readingFd = fs.openSync(OUTPUT_PIPE, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const fd = fs.openSync(OUTPUT_PIPE, 'w');
  fs.unlinkSync(OUTPUT_PIPE);
  const relay = new Socket({ fd: 1, readable: false });
  return { fd, relay: new Socket({ fd: readingFd, writable: false }).pipe(relay) };
}

function bridge(client: Socket): void {
  clients.add(client);
  const bundle = connect({ host: '127.0.0.1', port: launch.port, noDelay: true }, () => {
    client.write('.');
    client.pipe(bundle).pipe(client);
  });
  bundle.on('error', () => undefined).on('close', () => client.end().resume());
  client.on('error', () => undefined);
  client.on('close', () => {
    clients.delete(client);
    bundle.destroy();
  });
}

/** Whether any process of the bundle's group was there to take it. */
function signalBundle(signal: NodeJS.Signals | 0): boolean {
  try {
    return child.pid !== undefined && process.kill(-child.pid, signal);
  } catch {
    return false;
  }
}

function finish(code: number): void {
  const deadlineMs = performance.now() + FLUSH_MS;
  const check = (): void => {
    // A shell ends at SIGTERM, while the server that it started is still finishing.
    if (isStopping && (signalBundle(0) || clients.size > 0)) return;
    const isFlushed = clients.size === 0 && output.relay.writableFinished;
    if (isFlushed || performance.now() >= deadlineMs) process.exit(code);
  };
  check();
  setInterval(check, POLL_MS);
}

for (const { path, target } of launch.links) link(path, target);
const output = openOutput();
createServer(bridge).listen({ fd: launch.listenerFd }, BACKLOG);

const control = new Socket({ fd: launch.controlFd });
control.on('error', () => undefined).on('close', () => process.exit(1));
control.on('data', () => {
  isStopping = true;
  signalBundle('SIGTERM');
});
control.write('.');

const [program = '', ...args] = launch.command;
const child = spawn(program, args, {
  env: launch.env,
  stdio: ['ignore', output.fd, output.fd],
  detached: true,
});
fs.closeSync(output.fd);
child.on('exit', (code, signal) => finish(signal ? 128 + constants.signals[signal] : (code ?? 1)));
