import type { Command } from 'commander';
import { repeated, wholeNumber } from '../../terminal/program.js';
import { actionsOf, read, write } from './declare.js';
import { addList } from './lists.js';

const contracts = actionsOf(() => import('../actions/contracts.js'));

const ID = '--id "$CONTRACT"';
const PATH = ['-p, --path <file>', 'IVM bytecode, or a .ko source to compile first'] as const;
const ARGS = ['--args <json>', 'the arguments, as an object by their names'] as const;
const ENTRYPOINT = ['-e, --entrypoint <name>', 'the function to call'] as const;

function withGasLimit(command: Command): Command {
  return command.option(
    '--gas-limit <gas>',
    'the most gas to use (default: what a dry run needs, and half more)',
    wholeNumber(1),
  );
}

const naming = (command: Command): Command =>
  command.requiredOption('-i, --id <contract>', "the contract's address");

const withMandate = (command: Command): Command =>
  withGasLimit(command)
    .option(...ARGS)
    .option(
      '--spend <asset=quantity>',
      'let it take up to this much of yours; may repeat',
      repeated,
    )
    .option('--escrow <id>', 'let it take your steps in this escrow; may repeat', repeated);

/** The commands of the contract group that need a peer. */
export function addContractLedgerCommands(group: Command): void {
  withMandate(
    write(
      group,
      'deploy',
      'store a contract and run its initialiser',
      `--path sale.to --args '{"price": 2}'`,
    ),
  )
    .requiredOption(...PATH)
    .option('--salt <text>', 'tells it from your other contracts with the same code')
    .action(contracts('deploy'));
  withMandate(
    naming(
      write(
        group,
        'call',
        'call a contract in a transaction',
        `${ID} --entrypoint buy --args '{"amount": 5}' --spend 'rose#wonderland.universal=10'`,
      ),
    ),
  )
    .requiredOption(...ENTRYPOINT)
    .action(contracts('call'));
  naming(read(group, 'view', 'call a contract without a transaction', `${ID} --entrypoint price`))
    .requiredOption(...ENTRYPOINT)
    .option(...ARGS)
    .option('--caller <account>', 'who the contract takes to be calling (default: you)')
    .action(contracts('view'));
  withGasLimit(write(group, 'run', 'run a program once, with all your rights', '--path script.to'))
    .requiredOption(...PATH)
    .action(contracts('run'));
  naming(read(group, 'get', 'show a contract, its account and its entry points', ID)).action(
    contracts('get'),
  );
  naming(read(group, 'code', "save a contract's bytecode", `${ID} --out sale.to`))
    .requiredOption('--out <file>', 'where to write it')
    .action(contracts('code'));
  addList(group, 'contracts', '--deployer "$BOB"');
}

export function addExecutorCommands(ops: Command): void {
  const group = ops.command('executor').description("the chain's rules");
  withGasLimit(
    write(
      group,
      'upgrade',
      'install a program that judges every instruction',
      '--path executor.to',
    ),
  )
    .requiredOption(...PATH)
    .action(contracts('upgrade'));
  write(group, 'reset', 'remove that program, so that the built-in rules alone decide', '').action(
    contracts('reset'),
  );
  read(group, 'data-model', 'show the program and the permission tokens that exist', '').action(
    contracts('dataModel'),
  );
  withGasLimit(
    write(group, 'custom', 'send the program a Custom instruction', `--payload '{"cap": 100}'`),
  )
    .requiredOption('--payload <json>', 'what the program takes')
    .action(contracts('custom'));
}
