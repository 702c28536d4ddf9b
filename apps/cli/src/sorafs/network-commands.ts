import { type Command, Option } from 'commander';
import { lazily, METADATA } from '../iroha/global-options.js';
import { read as declare } from '../ledger/commands/declare.js';
import { duration } from '../terminal/duration.js';
import { oneOf, repeated, wholeNumber } from '../terminal/program.js';
import { CHUNK_PLAN, digest, MANIFEST_FILE, refused, SUMMARY_OUT, withTorii } from './flags.js';

const SORANET_FLAGS = [
  '--local-proxy-mode',
  '--local-proxy-norito-spool',
  '--local-proxy-manifest-out',
  '--transport-policy',
  '--transport-policy-override',
  '--anonymity-policy',
  '--anonymity-policy-override',
  '--guard-directory',
  '--rollout-phase',
  '--write-mode',
];

export const STATUS_WORDS = [
  'open',
  'pending',
  'passed',
  'verified',
  'failed',
  'cancelled',
] as const;

const MANIFEST_ID = ['--manifest <digest>', "the manifest's digest", digest] as const;
const PROVIDER_ID = ['--provider <id>', "the provider's id", digest] as const;
const CHALLENGE = '--manifest "$DIGEST" --provider "$PROVIDER" --reason=latency_probe';
const MAX_WAIT_MS = 86_400_000;

export function addNetworkCommands(program: Command, manifest: Command): void {
  addSubmitCommand(manifest);
  addFetchCommands(program);
  addPorCommands(program.command('por').description('proofs that providers hold their content'));
}

export function waitOption(description: string): Option {
  return new Option('--timeout <time>', description)
    .argParser(duration(1, MAX_WAIT_MS))
    .default(300_000, '5m');
}

function addSubmitCommand(manifest: Command): void {
  const submit = declare(
    manifest,
    'submit',
    'pin a manifest, upload its archive, and wait for its replicas',
    '--manifest site.to --torii-url "$TORII_URL" --private-key-file authority.key',
  );
  withTorii(submit)
    .requiredOption(...MANIFEST_FILE)
    .option('--car <file>', 'the archive (default: found beside the manifest or the plan)')
    .option(...CHUNK_PLAN)
    .option(...METADATA)
    .option('--authority <account>', 'fail unless the key is this account')
    .option('--resolve-submitted-epoch [true]', 'a pin is dated by its block', oneOf(['true']))
    .addOption(refused('--submitted-epoch', 'a pin is dated by its block'))
    .addOption(waitOption('how long to wait for the replicas'))
    .option('--no-wait', 'end once the archive is uploaded')
    .option(...SUMMARY_OUT)
    .option('--response-out <file>', 'the pin, as the ledger has it')
    .action(lazily(async () => (await import('./actions/submit.js')).submit));
}

function addFetchCommands(program: Command): void {
  const fetch = declare(
    program,
    'fetch',
    'download content from one or more providers, and check each chunk',
    '--manifest-id "$DIGEST" --provider base-url="$TORII_URL" --output ./site --unpack',
    '--plan plan.json --manifest-id "$DIGEST" --output payload.bin --provider name=primary,provider-id="$PROVIDER",base-url="$TORII_URL",stream-token="$TOKEN"',
  )
    .requiredOption('--manifest-id <digest>', "the manifest's digest", digest)
    .requiredOption(
      '--provider <fields>',
      'base-url=URL and, if wanted, name=, provider-id= and stream-token=; may repeat',
      repeated,
    )
    .option('--plan <file>', 'the chunks (default: those that the manifest fixes)')
    .option('--output <path>', "the files' bytes, joined (default: only check them)")
    .option('--unpack', 'write the files themselves, to a new or empty folder')
    .option('--retry-budget <count>', 'the most attempts at one chunk', wholeNumber(1, 1000))
    .option('--max-peers <count>', 'use only the first providers', wholeNumber(1))
    .option('--parallel <count>', 'chunks at a time', wholeNumber(1, 64), 4)
    .option('--json-out <file>', 'write the result here too')
    .option('--config <file>', 'client settings, to sign reads of a private chain')
    .action(lazily(async () => (await import('./actions/fetch.js')).fetchContent));
  for (const flag of SORANET_FLAGS) fetch.addOption(refused(flag, 'this release has no SoraNet'));

  const token = declare(
    program,
    'token',
    'get a stream token from a provider',
    '--torii-url "$TORII_URL" --manifest-id "$DIGEST" --token-out provider.token',
  );
  withTorii(token)
    .requiredOption('--manifest-id <digest>', "the manifest's digest", digest)
    .option('--ttl <time>', 'how long it lasts (default: as long as allowed)', duration(1000))
    .option('--token-out <file>', 'write the token alone here')
    .action(lazily(async () => (await import('./actions/fetch.js')).streamToken));
}

function addPorCommands(por: Command): void {
  withTorii(declare(por, 'status', 'list challenges', '--manifest "$DIGEST" --status=failed'))
    .option(...MANIFEST_ID)
    .option(...PROVIDER_ID)
    .option('--status <status>', STATUS_WORDS.join(', '), oneOf(STATUS_WORDS))
    .option('--limit <count>', 'the most to show, newest first', wholeNumber(1), 20)
    .option('--format <format>', 'table or json', oneOf(['table', 'json']), 'table')
    .action(lazily(async () => (await import('./actions/por.js')).status));

  const challenging = (name: string, description: string, use: string): Command =>
    withTorii(declare(por, name, description, `${CHALLENGE} ${use}`))
      .requiredOption(...MANIFEST_ID)
      .requiredOption(...PROVIDER_ID)
      .requiredOption('--reason <text>', 'recorded with the challenge')
      .option(...METADATA)
      .option('--samples <count>', 'leaves of 4 KiB to prove (default: 16)', wholeNumber(1, 128));

  challenging('token', 'sign one challenge, for anyone to send', '--token-out challenge.to')
    .requiredOption('--token-out <file>', 'the token')
    .option('--ttl <time>', 'how long it lasts (default: 30m)', duration(1000))
    .action(lazily(async () => (await import('./actions/por.js')).token));
  challenging('trigger', 'challenge a provider', '--auth-token challenge.to --wait')
    .addOption(
      new Option(
        '--auth-token <file>',
        'from `por token` (default: sign with your own key)',
      ).conflicts('metadata'),
    )
    .option('--wait', 'wait for the verdict, and fail unless the provider passes')
    .addOption(waitOption('how long --wait waits'))
    .action(lazily(async () => (await import('./actions/por.js')).trigger));
}
