import { delimiter, dirname, join, relative, resolve } from 'node:path';
import {
  awaitHosts,
  bringUp,
  CLIENT_CONFIG_FILE,
  holdInForeground,
  type NetworkDescription,
  type NetworkShape,
  readDescription,
  type UpResult,
  watchForInterruption,
} from '@iroha-ts/localnet';
import type { GlobalOptions } from '../iroha/global-options.js';
import { reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform, oneLine, print, shellWord, table } from '../terminal/output.js';
import { reportInterruption } from './interrupted.js';
import { locateProgram } from './locate-program.js';

interface UpFlags extends GlobalOptions, Partial<Omit<NetworkShape, 'planes'>> {
  readonly planes: boolean;
  readonly dir: string;
  readonly genesis?: string;
  readonly split?: boolean;
  readonly hosting?: boolean;
  readonly detach?: boolean;
}

/** Short when the path lies under the working folder. */
function pastablePath(path: string): string {
  const short = relative('.', path);
  return shellWord(short === '' || /^(\.\.|-)/.test(short) ? resolve(path) : short);
}

/** After a global install the command is on the user's own PATH, and npx may not find it. */
function ownCommand(): string {
  const folder = dirname(process.argv[1] ?? '');
  const isOnPath = process.env.PATH?.split(delimiter).includes(folder) ?? false;
  return isOnPath && !folder.includes('node_modules') ? 'iroha' : 'npx iroha';
}

function headline({ resumed, started }: UpResult, dir: string): string {
  if (started.length === 0) return `The local network in ${dir} is already running.`;
  return `The local network in ${dir} is ready${resumed ? ' (resumed)' : ''}.`;
}

function explorerNote({ peers }: NetworkDescription): string[] {
  const url = peers[0]?.torii_urls[0];
  return url === undefined ? [] : [`Explorer: ${url}/explorer`, ''];
}

function planesNote(flags: UpFlags, { peers }: NetworkDescription): string[] {
  const resolver = peers[0]?.dns_address;
  if (resolver !== undefined) return [`The resolver of peer0 is at ${resolver}.`, ''];
  if (!flags.planes || (flags.validators === undefined && flags.observers === undefined)) return [];
  return ['This network runs without the planes: its peers and replicas leave too few ports.', ''];
}

function welcome(flags: UpFlags, result: UpResult, network: NetworkDescription): string[] {
  const { alice, bob } = network.accounts;
  const config = pastablePath(join(flags.dir, CLIENT_CONFIG_FILE));
  const peers = network.peers.map((peer) => ['', peer.name, peer.role, ...peer.torii_urls]);
  return [
    headline(result, resolve(flags.dir)),
    '',
    'Torii:',
    ...table(peers),
    '',
    ...explorerNote(network),
    ...planesNote(flags, network),
    `Send a rose from alice to bob${flags.detach ? '' : ', in another terminal'}:`,
    `  ${ownCommand()} --config ${config} ledger asset transfer --definition ${network.rose} ` +
      `--account ${shellWord(alice.id)} --to ${shellWord(bob.id)} --quantity 1`,
    '',
    flags.detach
      ? `Stop it with: ${ownCommand()} localnet down --dir ${pastablePath(flags.dir)}`
      : 'Press Ctrl-C to stop. The chain is kept for the next start.',
  ];
}

/** The manifest with its programs inside it, since the network keeps a copy in its own folder. */
async function readGenesis(path: string): Promise<Uint8Array> {
  const content = await readInputFile(path);
  const { formatManifest, parseManifest } = await import('@iroha-ts/genesis');
  const { programsBeside } = await import('../kagami/program-files.js');
  const manifest = reading('--genesis', () => parseManifest(content, programsBeside(path)));
  return Buffer.from(formatManifest(manifest));
}

export async function up(flags: UpFlags): Promise<void> {
  const { dir } = flags;
  const genesis = flags.genesis === undefined ? undefined : await readGenesis(flags.genesis);
  const signal = watchForInterruption();
  let result: UpResult;
  try {
    result = await bringUp(dir, {
      ...flags,
      genesis,
      planes: flags.planes ? undefined : [],
      signal,
      locate: locateProgram,
      onLaunched: (count) => {
        if (flags.outputFormat !== 'json')
          process.stdout.write(`Waiting for ${count} processes...\n`);
      },
    });
  } catch (error) {
    if (!signal.aborted) throw error;
    reportInterruption(signal);
    return;
  }
  const network = readDescription(dir);
  const unable = await awaitHosts(network, signal);
  const summary = { dir: resolve(dir), ...result, chain: network.chain, peers: network.peers };
  print(flags.outputFormat, summary, welcome(flags, result, network));
  if (unable.length > 0) {
    inform(
      `${unable.join(', ')} cannot host: that needs bubblewrap 0.8 or later and user namespaces. ` +
        `The cause is in the logs in ${pastablePath(join(dir, unable[0] ?? ''))}.`,
    );
  }
  if (flags.detach) return;

  signal.addEventListener('abort', () => inform('Stopping...'));
  const ending = await holdInForeground(dir, {
    signal,
    onChange: (name, running) => inform(oneLine(`${name} has ${running ? 'started' : 'stopped'}.`)),
  });
  inform(
    ending === 'stopped' ? 'Stopped.' : 'Another command has stopped or taken over the network.',
  );
}
