import { type Command, Option } from 'commander';
import { duration } from '../../terminal/duration.js';
import { oneOf, wholeNumber } from '../../terminal/program.js';
import { actionsOf, JSON_INPUT, MAX_U32, META, ROSE, write } from './declare.js';
import * as filter from './filter-options.js';
import { addGet, addList } from './lists.js';
import { addMetaCommands } from './metadata.js';

const triggers = actionsOf(() => import('../actions/triggers.js'));

const ID = '--id sweep';
const FAMILIES = ['execute', 'time', 'pre-commit', 'data', 'transaction', 'block', 'completed'];
const LISTS = ['instructions', 'instructionsStdin', 'json'];
const PIPED = 'iroha -o ledger transaction ping --msg swept | iroha ledger trigger register';

const naming = (command: Command): Command =>
  command.requiredOption('-i, --id <trigger>', "the trigger's name");

function addRegister(group: Command): void {
  const register = write(
    group,
    'register',
    'store instructions or a program, to run when an event matches a filter',
    `${PIPED} ${ID} --instructions-stdin`,
    `${ID} --instructions sweep.json --time-start 5m --time-period 1h --repeats 24 --max-retries 3 --retry-after 30s`,
    `${ID} --instructions sweep.json --data-asset ${ROSE} --data-asset-account "$BOB" --data-events Added`,
    `${ID} --instructions sweep.json --filter completed --trigger payroll --outcome failure`,
  );
  naming(register)
    .addOption(
      new Option(
        '--instructions <file>',
        'a JSON array of instructions, as -o prints it',
      ).conflicts(['instructionsStdin', 'json']),
    )
    .option('--instructions-stdin', 'the same, on standard input')
    .option(...JSON_INPUT)
    .addOption(
      new Option('-p, --path <file>', 'IVM bytecode, in place of instructions').conflicts(LISTS),
    )
    .addOption(
      new Option('--contract <address>', 'a contract to call instead').conflicts([
        ...LISTS,
        'path',
      ]),
    )
    .option('--entrypoint <name>', 'with --contract: the function to call')
    .option(
      '--args <json>',
      "with --contract: its arguments (default: those of the trigger's call)",
    )
    .option(
      '--run-gas-limit <gas>',
      'the most gas for one run (default for a program: 100000)',
      wholeNumber(1),
    )
    .option('--authority <account>', 'the account that they run as (default: you)')
    .option(
      '-r, --repeats <count>',
      'how often it may run (default: no limit)',
      wholeNumber(1, MAX_U32),
    )
    .option(...META)
    .option(
      '--filter <family>',
      `${FAMILIES.join(', ')} (default: as the flags below imply, or execute)`,
      oneOf(FAMILIES),
    )
    .addOption(
      new Option('--filter-json <json>', 'a whole filter, as `trigger get` shows it').conflicts(
        'filter',
      ),
    );
  register.optionsGroup('With --filter execute:').option(...filter.CALLER);
  filter
    .withTimeOptions(register.optionsGroup('With --filter time:'))
    .option(
      '--max-retries <count>',
      'try a failed run again this often, then remove the trigger',
      wholeNumber(1, MAX_U32),
    )
    .option('--retry-after <duration>', 'the wait before each retry', duration());
  filter.withDataOptions(register.optionsGroup('With --filter data:'));
  register
    .optionsGroup('With --filter transaction or block:')
    .option(...filter.HASH)
    .option(...filter.HEIGHT)
    .option(
      '--status <status>',
      'approved; for a block, committed or applied',
      oneOf(['Approved', ...filter.BLOCK_STATUSES]),
    );
  register
    .optionsGroup('With --filter completed:')
    .option(...filter.TRIGGER)
    .option(...filter.OUTCOME)
    .action(triggers('register'));
}

export function addTriggerCommands(ledger: Command): void {
  const group = ledger.command('trigger').description('instructions that events set off');
  const counted = (name: string, description: string): Command =>
    naming(write(group, name, description, `${ID} --repetitions 5`)).requiredOption(
      '-r, --repetitions <count>',
      'how many',
      wholeNumber(1, MAX_U32),
    );

  addList(group, 'triggers', '--authority "$BOB"');
  addGet(group, 'Trigger', ID, naming);
  addRegister(group);
  naming(write(group, 'unregister', 'remove a trigger', ID)).action(triggers('unregister'));
  naming(
    write(group, 'execute', 'call a trigger; `events trigger-complete` tells how its run went', ID),
  )
    .option('--args <json>', "a value for the call's event")
    .action(triggers('execute'));
  counted('mint', 'add runs to a trigger that was given --repeats').action(triggers('mint'));
  counted('burn', 'take runs from such a trigger').action(triggers('burn'));
  addMetaCommands(group, 'Trigger', ID, naming);
}
