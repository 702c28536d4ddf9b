import { errorMessage } from '@iroha-ts/platform';
import { Command } from 'commander';
import { provisionCommand } from './provision/command.js';
import { testNetwork, type TestFlags } from './test-network.js';
import { upgradeCommand } from './upgrade/command.js';

const program = new Command('iroha-deploy').description("The Helm chart's Jobs.");

program
  .command('provision')
  .description('Makes the keys, credentials and genesis that a plan needs and that are missing.')
  .requiredOption('--plan <file>', 'the plan, as JSON')
  .option('--namespace <name>', 'keep them in Secrets of this namespace')
  .option('--folder <path>', 'keep them in this folder')
  .action(provisionCommand);

program
  .command('upgrade')
  .description('Replaces outdated pods, one peer at a time.')
  .requiredOption('--namespace <name>', "the release's namespace")
  .requiredOption('--release <name>', "the release's name")
  .requiredOption('--revision <id>', 'wait until the StatefulSets carry this revision')
  .requiredOption('--network <file>', 'the network.json that provision wrote')
  .requiredOption('--peers <json>', "each peer's name, admin_url and stateful_sets")
  .option('--step-timeout <seconds>', 'give up after waiting this long for one step', '900')
  .action(upgradeCommand);

program
  .command('test')
  .description('Checks that peers are ready and hold one chain. With a key, commits a transaction.')
  .argument('<torii-url...>')
  .option('--chain <id>', "the chain's id, needed with a key")
  .option('--key-file <file>', "an account's private key, used if the file exists")
  .action((urls: string[], flags: TestFlags) => testNetwork(urls, flags));

// A container's first process ignores a signal that it has no handler for, so a deleted Job would go on.
process.once('SIGTERM', () => process.exit(143));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`iroha-deploy: ${errorMessage(error)}`);
  process.exitCode = 1;
}
