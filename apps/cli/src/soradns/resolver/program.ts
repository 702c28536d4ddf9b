import { type Command, Option } from 'commander';
import { lazily, METADATA } from '../../iroha/global-options.js';
import { actionsOf, read } from '../../ledger/commands/declare.js';
import { duration, instant } from '../../terminal/duration.js';
import { createProgram, oneOf, repeated, wholeNumber } from '../../terminal/program.js';

const releases = actionsOf(() => import('./releases.js'));
const attestations = (name: 'create' | 'endorse' | 'show' | 'verify'): ReturnType<typeof lazily> =>
  lazily(async () => (await import('./attestations.js'))[name]);
const bundles = (name: 'build' | 'fetchLatest' | 'verify'): ReturnType<typeof lazily> =>
  lazily(async () => (await import('./directories.js'))[name]);

const RAD = ['--rad <file>', 'an attestation'] as const;
const RADS = ['--rad <file>', 'an attestation; may repeat', repeated] as const;
const SIGNER = [
  '--key-file <file>',
  "a release signer's key (default: the configured one)",
] as const;
const DRAFT = ['--id <directory>', "the draft's directory id"] as const;
const RECORD_URL = ['--record-url <url>', "a gateway's /v1/soradns/directory/latest"] as const;
const A = 'resolver-a.norito';

export function resolverProgram(): Command {
  const program = createProgram(
    'soradns_resolver',
    "Attest SoraDNS resolvers, and release and verify their directories. The resolver itself is irohad's soradns service.",
  );
  program
    .option('-c, --config <file>', 'client settings, for the commands that use the ledger')
    .option(...METADATA)
    .option('--output-format <format>', 'json or text', oneOf(['json', 'text']));
  addRadCommands(program.command('rad').description('resolver attestation documents'));
  addDirectoryCommands(
    program.command('directory').description('the resolvers that a chain trusts'),
  );
  return program;
}

function addRadCommands(rad: Command): void {
  const example = `--fqdn resolver-a.sora --dns 192.0.2.1:53 --key-file operator.key --output ${A}`;
  read(rad, 'create', "as a resolver's operator, make and sign its attestation", example)
    .requiredOption('--fqdn <name>', "the resolver's name")
    .requiredOption('--key-file <file>', "the operator's private key")
    .requiredOption('--output <file>', 'where to write it')
    .option('--dns <host:port>', 'its UDP and TCP endpoint')
    .option('--doh <url>', 'its DNS over HTTPS endpoint')
    .option('--resolver-id <hex>', "default: a hash of the operator's key and the name")
    .option('--valid-from <time>', 'such as 2030-01-01T00:00:00Z (default: now)', instant)
    .option('--valid-for <time>', 'such as 90d (default: 30d)', duration(1000, 3e11))
    .action(attestations('create'));
  read(
    rad,
    'endorse',
    "as a release signer, add governance's signature",
    `--rad ${A} --key-file signer.key`,
  )
    .requiredOption(...RAD)
    .requiredOption('--key-file <file>', "a release signer's private key")
    .option('--output <file>', 'default: the same file')
    .action(attestations('endorse'));
  read(rad, 'show', 'print one, without judging it', `--rad ${A}`)
    .requiredOption(...RAD)
    .option('--chain-discriminant <number>', "for the operator's address", wholeNumber(0, 65_535))
    .action(attestations('show'));
  read(
    rad,
    'verify',
    'check signatures, dates, and the place in a directory',
    `--rad state/rad/${A}`,
  )
    .requiredOption(...RADS)
    .option(
      '--bundle <folder>',
      "a fetched directory (default: the one that holds the file's rad/)",
    )
    .option(RECORD_URL[0], `${RECORD_URL[1]}, to judge by in place of the fetched record`)
    .addOption(
      new Option('--skip-anchor', 'for one that is in no directory yet').conflicts([
        'bundle',
        'recordUrl',
      ]),
    )
    .action(attestations('verify'));
}

function addDirectoryCommands(directory: Command): void {
  const urls =
    '--record-url "$TORII_URL/v1/soradns/directory/latest" --directory-url "$TORII_URL/soradns/directory/latest.car"';
  read(
    directory,
    'fetch',
    'fetch and verify the latest one',
    `${urls} --output state`,
    '--config client.toml',
  )
    .option(RECORD_URL[0], `${RECORD_URL[1]} (default: the configured Torii's)`)
    .addOption(new Option('--record-file <file>', 'the record, as a file').conflicts('recordUrl'))
    .option('--directory-url <url>', 'its CAR (default: from where the record is)')
    .addOption(
      new Option('--directory-file <file>', 'its CAR, as a file').conflicts('directoryUrl'),
    )
    .option('--signer <key>', 'a release signer that you trust; may repeat', repeated)
    .option(
      '--threshold <count>',
      'how many of those must have approved it (default: most of them)',
      wholeNumber(1, 32),
    )
    .option('--output <folder>', 'where to put it', 'soradns-directory')
    .action(bundles('fetchLatest'));
  read(directory, 'verify', 'check a fetched one, and every resolver in it', '--bundle state')
    .option('--bundle <folder>', 'what fetch wrote', '.')
    .action(bundles('verify'));
  read(directory, 'build', "work out a directory's id and archive, with no network", `--rad ${A}`)
    .requiredOption(...RADS)
    .option('--previous-root <hex>', 'the id of the directory that it follows')
    .option('--car-out <file>', 'where to write its archive')
    .action(bundles('build'));
  read(
    directory,
    'submit',
    'build one, pin it in SoraFS, and submit and approve its draft',
    `--rad ${A}`,
  )
    .requiredOption(...RADS)
    .option(...SIGNER)
    .option('--min-replicas <count>', 'of its pin', wholeNumber(1, 16), 3)
    .action(releases('submit'));
  read(directory, 'approve', 'fetch a draft, verify its resolvers, and approve it', '--id "$ID"')
    .requiredOption(...DRAFT)
    .option(...SIGNER)
    .action(releases('approve'));
  read(directory, 'publish', 'publish a draft that has enough approvals', '--id "$ID"')
    .requiredOption(...DRAFT)
    .action(releases('publish'));
  read(
    directory,
    'status',
    'show the signers, the policy, the drafts and the latest one',
    '',
  ).action(releases('status'));
}
