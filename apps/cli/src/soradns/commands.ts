// `iroha app soradns`: names, their GARs, and the rules of resolver directories.
import { type Command, Option } from 'commander';
import { appCommand } from '../iroha/app-command.js';
import { lazily } from '../iroha/global-options.js';
import { actionsOf, read, TO, write } from '../ledger/commands/declare.js';
import { addList } from '../ledger/commands/lists.js';
import { duration } from '../terminal/duration.js';
import { oneOf, repeated, wholeNumber } from '../terminal/program.js';

const names = actionsOf(() => import('./names.js'));
const gars = actionsOf(() => import('./gars.js'));
const council = actionsOf(() => import('./council.js'));

const DOCS = '--name docs.sora';
const NAME = ['-n, --name <name>', 'such as docs.sora'] as const;
const MANIFEST = ['--manifest <digest>', "a pinned manifest's digest"] as const;
const KEY = ['--public-key <key>', 'an Ed25519 key, such as ed0120...'] as const;
const RESOLVER = ['-i, --id <resolver>', "the resolver's id, in hex"] as const;

export function addSoradnsCommands(program: Command): void {
  const group = appCommand(program).command('soradns').description('names, and who resolves them');
  addNameCommands(group.command('name').description('registered names'));
  addGarCommands(group.command('gar').description("a name's policy for gateways"));
  addCouncilCommands(group);
}

function addNameCommands(group: Command): void {
  const change = (name: string, description: string, flags = ''): Command =>
    write(group, name, description, `${DOCS} ${flags}`).requiredOption(...NAME);

  addList(group, 'names', '--owner "$BOB"');
  read(group, 'get', 'show one', DOCS)
    .requiredOption(...NAME)
    .action(names('get'));
  read(group, 'hosts', "derive a name's gateway hosts, with no network", DOCS)
    .requiredOption(...NAME)
    .option('--pretty-suffix <suffix>', 'of the gateway (default: gw.sora.name)')
    .action(lazily(async () => (await import('./names.js')).hosts));
  change('register', 'take a name, or a sub-name of one that you own')
    .option(...MANIFEST)
    .action(names('bind', 'registerSoradnsName'));
  change('bind', 'serve another manifest under a name', '--manifest "$DIGEST"')
    .requiredOption(...MANIFEST)
    .action(names('bind', 'bindSoradnsName'));
  change('unbind', 'serve nothing under a name').action(names('bind', 'bindSoradnsName'));
  change('transfer', 'give a name to another account', '--to "$BOB"')
    .requiredOption(...TO)
    .action(names('transfer'));
  change('release', 'give up a name, or end a sub-name of one that you own').action(
    names('release'),
  );
}

function addGarCommands(group: Command): void {
  write(group, 'set', 'sign a GAR and put it in force', `${DOCS} --csp "default-src 'self'"`)
    .requiredOption(...NAME)
    .option(MANIFEST[0], 'bind the name to this manifest in the same transaction')
    .option('--csp <policy>', 'the Content-Security-Policy of every answer')
    .option('--hsts <policy>', 'the Strict-Transport-Security of its own hosts')
    .option('--host <pattern>', 'a host to allow beyond the usual ones; may repeat', repeated)
    .option('--ttl <time>', 'how long caches may keep a file, such as 5m', duration(0))
    .option('--valid-for <time>', 'such as 90d (default: until it is removed)', duration(1000))
    .option('--legal-hold', 'have gateways answer 451')
    .option('--key-file <file>', 'the Ed25519 key that signs (default: your own)')
    .action(gars('set'));
  write(
    group,
    'import',
    'put in force a GAR that was signed elsewhere',
    '--jws docs.gar.jws --public-key "$KEY"',
  )
    .requiredOption('--jws <file>', 'the compact JWS')
    .requiredOption(...KEY)
    .action(gars('setSigned'));
  write(group, 'remove', "remove a name's GAR", DOCS)
    .requiredOption(...NAME)
    .action(gars('remove'));
  read(
    group,
    'verify',
    "check a GAR's signature and dates, with no network",
    '--jws docs.gar.jws --public-key "$KEY"',
  )
    .requiredOption('--jws <file>', 'the compact JWS')
    .requiredOption(...KEY)
    .action(lazily(async () => (await import('./gars.js')).verify));
}

function addCouncilCommands(soradns: Command): void {
  const signers = soradns.command('signer').description('who approves resolver directories');
  write(signers, 'add', 'with CanManageSoradns, add a release signer', '--public-key "$KEY"')
    .requiredOption(...KEY)
    .action(council('signer', 'addReleaseSigner'));
  write(signers, 'remove', 'remove one, with its draft and its approvals', '--public-key "$KEY"')
    .requiredOption(...KEY)
    .action(council('signer', 'removeReleaseSigner'));

  const policy = soradns.command('policy').description('when a directory may be published');
  write(
    policy,
    'set',
    'with CanManageSoradns, change parts of it',
    '--threshold 2 --min-interval 1h',
  )
    .option('--threshold <count>', 'how many signers must approve', wholeNumber(1, 32))
    .option('--min-interval <time>', 'between two publications', duration(0))
    .option('--max-skew <time>', "between a draft's date and its block", duration(0))
    .option('--require-change <yes|no>', 'whether its resolvers must differ', oneOf(['yes', 'no']))
    .action(council('setPolicy'));

  const resolvers = soradns.command('resolver').description('the resolvers of the directory');
  read(resolvers, 'list', 'show which the gateway trusts, and why it refuses others', '').action(
    council('listResolvers'),
  );
  write(resolvers, 'revoke', 'with CanManageSoradns, bar a resolver at once', '--id "$ID"')
    .requiredOption(...RESOLVER)
    .addOption(
      new Option('--reason <reason>', 'OperatorRequest, GovernanceAction or IntegrityViolation')
        .argParser(oneOf(['OperatorRequest', 'GovernanceAction', 'IntegrityViolation']))
        .default('GovernanceAction'),
    )
    .action(council('revoke'));
  write(resolvers, 'unrevoke', 'lift a revocation', '--id "$ID"')
    .requiredOption(...RESOLVER)
    .action(council('unrevoke'));
}
