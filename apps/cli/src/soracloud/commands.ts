import { type Command, Option } from 'commander';
import { appCommand } from '../iroha/app-command.js';
import { lazily } from '../iroha/global-options.js';
import { actionsOf, read, write } from '../ledger/commands/declare.js';
import { refused } from '../sorafs/flags.js';
import { duration } from '../terminal/duration.js';
import { oneOf, repeated, wholeNumber } from '../terminal/program.js';

const offline = (): Promise<typeof import('./offline.js')> => import('./offline.js');
const reports = (): Promise<typeof import('./status.js')> => import('./status.js');
const services = actionsOf(() => import('./services.js'));
const bindings = actionsOf(() => import('./bindings.js'));
const deployment = actionsOf(() => import('./deploy/deploy.js'));

const TORII_URL = ['--torii-url <url>', 'a peer (default: that of --config)'] as const;
const MANIFEST = ['--manifest <file>', "the app's manifest", 'app_manifest.json'] as const;
const SERVICE = ['--service-name <name>', 'as its manifest gives it'] as const;
const CONFIG = ['--config-name <name>', 'such as live/public_config'] as const;
const SECRET = ['--secret-name <name>', 'such as live/api_key'] as const;
const KEEP_PINS = ['--keep-pins', 'leave its content pinned in SoraFS'] as const;
const YES = ['--yes', 'agree that its volumes, config and secrets are lost'] as const;
const NETWORK = [
  '--chain-discriminant <number>',
  "of the addresses in a contract's source (default: 753)",
  wholeNumber(0, 65_535),
] as const;
const OF_APP = '--manifest shop/app_manifest.json';
const OF_SERVICE = '--service-name shop_live';
const OF_SECRET = `${OF_SERVICE} --secret-name live/api_key`;

const TIMEOUT = [
  '--timeout <time>',
  'how long to wait for each step (default: until the ledger gives up)',
  duration(1, 86_400_000),
] as const;

export function addSoracloudCommands(program: Command): void {
  const soracloud = appCommand(program).command('soracloud').description('hosted apps');
  // The ledger's commands, whose session these share, would print JSON.
  soracloud.hook('preAction', (_, command) => {
    if (!command.optsWithGlobals().outputFormat) command.setOptionValue('outputFormat', 'text');
  });
  const app = soracloud.command('app').description('a site and its services, as one');
  addOfflineCommands(app);
  addAppCommands(app);
  addServiceCommands(soracloud);
  addBindingCommands(soracloud);
  addHostCommands(soracloud);
}

function addOfflineCommands(app: Command): void {
  read(
    app,
    'init',
    'write a small working app',
    '--template split-app --app-name shop --public-host shop.sora --output-dir shop',
  )
    .option('--template <name>', 'what to write', oneOf(['split-app']), 'split-app')
    .requiredOption('--app-name <name>', 'lower-case letters, digits, _ and -')
    .option('--app-version <version>', 'of the app and of each service', '0.1.0')
    .option('--public-host <name>', "under .sora (default: from the app's name)")
    .option('--output-dir <folder>', "no file in it is replaced (default: the app's name)")
    .action(lazily(async () => (await import('./init.js')).init));
  read(app, 'local-plan', 'show the routes, services and site, with no network', OF_APP)
    .option(...MANIFEST)
    .option(...NETWORK)
    .action(lazily(async () => (await offline()).localPlan));
  read(app, 'doctor', "name every problem in an app's files, with no network", OF_APP)
    .option(...MANIFEST)
    .option(...NETWORK)
    .action(lazily(async () => (await offline()).doctor));
}

function addAppCommands(app: Command): void {
  read(app, 'deploy', 'deploy or upgrade what has changed', OF_APP, `${OF_APP} --dry-run`)
    .option(...MANIFEST)
    .option(...TORII_URL)
    .option('--dry-run', 'say what would change, and change nothing')
    .option('--retire-previous', 'retire your pin of the site that this one replaces')
    .option(...TIMEOUT)
    .action(deployment('deploy'));
  read(app, 'status', 'show it as the ledger has it', OF_APP, '--app-name shop')
    .option(...MANIFEST)
    .addOption(new Option('--app-name <name>', 'in place of a manifest').conflicts('manifest'))
    .option(...TORII_URL)
    .action(lazily(async () => (await reports()).appStatus));
  write(app, 'delete', 'remove it with its site and services', '--app-name shop --yes')
    .requiredOption('--app-name <name>', 'as its manifest gives it')
    .option(...YES)
    .option(...KEEP_PINS)
    .option(...TORII_URL)
    .action(services('deleteApp'));
}

function addServiceCommands(group: Command): void {
  read(group, 'status', 'show one service, or list them all', OF_SERVICE, '')
    .option(...SERVICE)
    .option(...TORII_URL)
    .action(lazily(async () => (await reports()).status));
  write(group, 'rollback', 'go back to an earlier version', `${OF_SERVICE} --target-version 0.1.0`)
    .requiredOption(...SERVICE)
    .option('--target-version <version>', 'default: the one that was active before')
    .option(...TORII_URL)
    .option(...TIMEOUT)
    .action(services('rollback'));
  write(group, 'move', 'take a service off some hosts', `${OF_SERVICE} --avoid "$PEER_KEY"`)
    .requiredOption(...SERVICE)
    .option('--avoid <key>', "a host's peer key; may repeat, and replaces the last list", repeated)
    .option(...TORII_URL)
    .action(services('move'));
  write(group, 'delete', 'remove a service', `${OF_SERVICE} --yes`)
    .requiredOption(...SERVICE)
    .option(...YES)
    .option(...KEEP_PINS)
    .option(...TORII_URL)
    .action(services('deleteService'));
}

function withSecretFile(command: Command, description: string): Command {
  const reason = 'others can see a command line; use --secret-file';
  return command
    .requiredOption(...SERVICE)
    .requiredOption(...SECRET)
    .requiredOption('--secret-file <file>', `${description}; - is standard input`)
    .addOption(refused('--secret', reason))
    .addOption(refused('--secret-value', reason))
    .addOption(refused('--value', reason))
    .option(...TORII_URL);
}

function addBindingCommands(group: Command): void {
  const ofConfig = `${OF_SERVICE} --config-name live/public_config`;
  write(group, 'config-set', 'set a public config entry', `${ofConfig} --value-file config.json`)
    .requiredOption(...SERVICE)
    .requiredOption(...CONFIG)
    .option('--value-file <file>', 'any JSON value; - is standard input')
    .addOption(new Option('--value-json <json>', 'the value itself').conflicts('valueFile'))
    .option(...TORII_URL)
    .action(bindings('setConfig'));
  write(group, 'config-delete', 'remove one that no running version requires', ofConfig)
    .requiredOption(...SERVICE)
    .requiredOption(...CONFIG)
    .option(...TORII_URL)
    .action(bindings('deleteConfig'));

  const ofFile = `${OF_SECRET} --secret-file secrets/api-key`;
  withSecretFile(
    write(group, 'secret-set', "encrypt a secret to the service's hosts, and set it", ofFile),
    'the secret, or an envelope from secret-seal',
  ).action(bindings('setSecret'));
  withSecretFile(
    read(group, 'secret-seal', 'print an envelope, for the owner to give to secret-set', ofFile),
    'the secret',
  ).action(bindings('seal'));
  write(group, 'secret-delete', 'remove one that no running version requires', OF_SECRET)
    .requiredOption(...SERVICE)
    .requiredOption(...SECRET)
    .option(...TORII_URL)
    .action(bindings('deleteSecret'));
}

function addHostCommands(group: Command): void {
  read(group, 'hosts', 'list the hosts, and the room that each has', '')
    .option(...TORII_URL)
    .action(lazily(async () => (await reports()).hosts));
  write(group, 'host-drop', 'with CanManageSoracloud, remove a dead host', '--peer "$PEER_KEY"')
    .requiredOption('--peer <key>', "the host's peer key")
    .option(...TORII_URL)
    .action(services('dropHost'));
}
