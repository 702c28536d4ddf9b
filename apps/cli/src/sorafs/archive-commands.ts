import type { Command } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { read as declare } from '../ledger/commands/declare.js';
import { repeated } from '../terminal/program.js';
import {
  CHUNK_PLAN,
  MANIFEST_FILE,
  refused,
  SUMMARY_OUT,
  withKey,
  withPinPolicy,
} from './flags.js';

const IDENTITY_FLAGS = ['', '-env', '-file', '-provider'].map((end) => `--identity-token${end}`);

/** The commands that work on files alone. Returns the group `manifest`. */
export function addArchiveCommands(program: Command): Command {
  addCarCommands(program.command('car').description('archives of a file or a folder'));
  const manifest = program.command('manifest').description('what an archive is pinned by');
  addManifestCommands(manifest);
  declare(
    program.command('proof').description('checks of files'),
    'verify',
    'check an archive against its manifest',
    '--manifest site.to --car site.car --chunk-plan plan.json',
  )
    .requiredOption(...MANIFEST_FILE)
    .requiredOption('--car <file>', 'the archive')
    .option(...CHUNK_PLAN)
    .option('--bundle <file>', 'also check these signatures of the manifest')
    .option('--signer <key>', 'a public key that must be in the bundle; may repeat', repeated)
    .option(...SUMMARY_OUT)
    .action(lazily(async () => (await import('./actions/verify.js')).verify));
  return manifest;
}

function addCarCommands(car: Command): void {
  declare(
    car,
    'pack',
    'cut a file or a folder into chunks, and write its archive',
    '--input ./dist --car-out site.car --plan-out plan.json --summary-out site.json',
  )
    .requiredOption('--input <path>', 'a file or a folder')
    .requiredOption('--car-out <file>', 'the archive')
    .option('--plan-out <file>', 'the list of chunks')
    .option('--summary-out <file>', 'what `manifest build` reads')
    .option('--chunker-handle <handle>', 'or sorafs.sf2@1.0.0', 'sorafs.sf1@1.0.0')
    .action(lazily(async () => (await import('./actions/car.js')).pack));
  declare(car, 'unpack', 'check an archive, and write its files', '--car site.car --output ./site')
    .requiredOption('--car <file>', 'the archive')
    .requiredOption('--output <path>', 'a new or empty folder, or a file for an archive of one')
    .option('--manifest <file>', 'the archive must be the one that this describes')
    .action(lazily(async () => (await import('./actions/car.js')).unpack));
}

function addManifestCommands(manifest: Command): void {
  const build = declare(
    manifest,
    'build',
    'describe an archive, and how it is to be kept',
    '--summary site.json --manifest-out site.to --pin-min-replicas=3',
  )
    .requiredOption('--summary <file>', 'as `car pack` wrote it')
    .requiredOption('--manifest-out <file>', 'the manifest')
    .option('--manifest-json-out <file>', 'the same as JSON, to read')
    .option('--metadata <key=value>', 'may repeat', repeated)
    .action(lazily(async () => (await import('./actions/manifest.js')).build));
  withPinPolicy(build, 1);

  const sign = declare(
    manifest,
    'sign',
    "sign a manifest's digest",
    '--manifest site.to --private-key-file signer.key --bundle-out bundle.json',
  )
    .requiredOption(...MANIFEST_FILE)
    .option('--bundle-out <file>', 'the signatures and their keys, as JSON')
    .option('--signature-out <file>', 'this signature alone, in hex')
    .option('--bundle <file>', "keep this bundle's signatures, as a council does")
    .option('--chunk-plan <file>', "record this plan's digest in the bundle")
    .action(lazily(async () => (await import('./actions/manifest.js')).sign));
  withKey(sign);
  for (const flag of IDENTITY_FLAGS) sign.addOption(refused(flag, 'use --private-key-file'));
}
