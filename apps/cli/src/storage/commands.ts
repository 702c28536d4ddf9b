import type { Command } from 'commander';
import { appCommand } from '../iroha/app-command.js';
import { actionsOf, read, write } from '../ledger/commands/declare.js';
import { addList } from '../ledger/commands/lists.js';
import { wholeNumber } from '../terminal/program.js';

const storage = actionsOf(() => import('./actions.js'));

const DIGEST = ['--digest <hex>', "the manifest's digest"] as const;
const PROVIDER = ['--provider <hex>', "the provider's id"] as const;
const OF_PIN = '--digest "$DIGEST"';
const OF_PROVIDER = '--provider "$PROVIDER"';

export function addStorageCommands(program: Command): void {
  const sorafs = appCommand(program).command('sorafs').description('pins and storage providers');
  addPinCommands(sorafs.command('pin').description('content that providers keep'));
  addProviderCommands(sorafs.command('provider').description('the peers that store content'));

  const orders = sorafs.command('replication').description('who is to hold each pin');
  addList(orders, 'orders', OF_PIN);

  const challenges = sorafs.command('challenge').description('proofs that providers hold content');
  addList(challenges, 'challenges', '--status failed');
  write(challenges, 'open', 'make a provider prove its replica', `${OF_PIN} ${OF_PROVIDER}`)
    .requiredOption(...DIGEST)
    .requiredOption(...PROVIDER)
    .option('--samples <count>', 'how many leaves to sample', wholeNumber(1, 128), 32)
    .option('--reason <text>', 'why, for the record', 'requested')
    .action(storage('challenge'));

  const quotas = sorafs.command('quota').description('how much each account may pin');
  addList(quotas, 'quotas', '');
  write(
    quotas,
    'set',
    "with CanManageSorafs, set an account's limit",
    '--account "$BOB" --bytes 1000000',
  )
    .requiredOption('--account <account>', 'its address, label or public key')
    .option('--bytes <count>', "the limit (default: the chain's)", wholeNumber(0))
    .action(storage('setQuota'));
}

function addPinCommands(group: Command): void {
  addList(group, 'pins', '--status active');
  read(group, 'get', 'show one', OF_PIN)
    .requiredOption(...DIGEST)
    .option('--owner <account>', 'whose pin (default: any)')
    .action(storage('getPin'));
  write(group, 'renew', "start your pin's retention again", OF_PIN)
    .requiredOption(...DIGEST)
    .action(storage('renewPin'));
  write(group, 'retire', 'end a pin, so that its content is collected', OF_PIN)
    .requiredOption(...DIGEST)
    .option('--owner <account>', "with CanManageSorafs, another account's pin")
    .option('--reason <text>', 'why, for the record')
    .action(storage('retirePin'));
}

function addProviderCommands(group: Command): void {
  addList(group, 'providers', '');
  read(group, 'get', 'show one, with its owner', OF_PROVIDER)
    .requiredOption(...PROVIDER)
    .action(storage('getProvider'));
  read(group, 'state', "show this peer's store and provider id", '').action(storage('state'));
  write(group, 'set-owner', 'give it an owner', `${OF_PROVIDER} --owner "$BOB"`)
    .requiredOption(...PROVIDER)
    .requiredOption('--owner <account>', 'its address, label or public key')
    .action(storage('setOwner'));
  write(group, 'remove-owner', 'leave it without an owner', OF_PROVIDER)
    .requiredOption(...PROVIDER)
    .action(storage('removeOwner'));
  write(group, 'limit', 'cap what it is ordered to hold', `${OF_PROVIDER} --bytes 1000000`)
    .requiredOption(...PROVIDER)
    .option('--bytes <count>', 'the cap (default: none)', wholeNumber(0))
    .action(storage('limit'));
}
