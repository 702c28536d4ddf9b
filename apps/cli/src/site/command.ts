import type { Command } from 'commander';
import { appCommand } from '../iroha/app-command.js';
import { lazily } from '../iroha/global-options.js';
import { read as declare } from '../ledger/commands/declare.js';
import { withPinPolicy } from '../sorafs/flags.js';
import { waitOption } from '../sorafs/network-commands.js';

export function addSiteCommands(program: Command): void {
  const site = appCommand(program).command('site').description('folders served under a name');
  const publish = declare(
    site,
    'publish',
    'pack a folder, pin it, wait for its replicas, and point a name at it',
    './dist --name docs.sora',
    './dist --name docs.sora --pin-min-replicas 4 --retire-previous',
  )
    .argument('<folder>', 'every file in it becomes public')
    .requiredOption('--name <name>', 'under .sora; registered for you if it is free');
  withPinPolicy(publish, 3)
    .option('--retire-previous', 'retire your pin of what the name pointed at before')
    .addOption(waitOption('how long to wait for the replicas'))
    .action(lazily(async () => (await import('./publish-action.js')).publish));
}
