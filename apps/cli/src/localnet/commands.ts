import { type Command, Option } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { examples, wholeNumber } from '../terminal/program.js';

const TARGET_COMMANDS = {
  stop: 'let a process drain and stop',
  kill: 'end a process with SIGKILL',
  start: 'start a process again',
  wipe: "stop a peer or a service and drop its data; 'start' brings it back",
} as const;

export function addLocalnetCommands(program: Command): void {
  const localnet = program.command('localnet').description('run a network on this machine');
  const subcommand = (name: string, description: string): Command =>
    localnet
      .command(name)
      .description(description)
      .addOption(new Option('--dir <folder>', "the network's folder").default('./localnet'));

  // These have no commander defaults, because a resumed network must tell given from left out.
  subcommand('up', 'create a network, or resume the one in the folder')
    .option('--validators <count>', 'peers that vote (default: 4)', wholeNumber(1))
    .option('--observers <count>', 'peers that only follow (default: 0)', wholeNumber(0))
    .option('--torii-replicas <count>', 'Torii processes a peer (default: 1)', wholeNumber(1))
    .option('--base-port <port>', 'the first of 200 loopback ports (default: 8180)', wholeNumber(1))
    .option('--genesis <file>', 'a genesis.json; the validators are put in as its topology')
    .option('--split', 'run one process for each service')
    .option('--no-split', 'go back to one process for each peer')
    .option('--no-planes', 'leave out the services sorafs, da, soradns and soracloud')
    .option('--hosting', "run Soracloud's hosted services, in bubblewrap sandboxes")
    .option('--no-hosting', 'go back to hosting nothing')
    .option('--detach', 'return once every peer is ready, and leave the network running')
    .addHelpText(
      'after',
      examples(
        'iroha localnet up',
        'iroha localnet up --dir /tmp/net --base-port 9180 --validators 7 --split --detach',
      ),
    )
    .action(lazily(async () => (await import('./up.js')).up));

  subcommand('down', 'stop every process and keep the chain')
    .addHelpText('after', examples('iroha localnet down'))
    .action(lazily(async () => (await import('./control.js')).down));
  subcommand('status', 'list the processes')
    .addHelpText('after', examples('iroha localnet status'))
    .action(lazily(async () => (await import('./control.js')).status));
  for (const name of ['stop', 'kill', 'start', 'wipe'] as const) {
    const backends = name === 'wipe' ? '' : ', postgres or nats';
    subcommand(name, TARGET_COMMANDS[name])
      .argument('<target>', `peer2, peer2/executor (with --split)${backends}`)
      .addHelpText(
        'after',
        examples(`iroha localnet ${name} peer2`, `iroha localnet ${name} peer2/executor`),
      )
      .action(lazily(async () => (await import('./control.js'))[name]));
  }
}
