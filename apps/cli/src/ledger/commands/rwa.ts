import type { Command } from 'commander';
import { actionsOf, FROM, JSON_INPUT, QUANTITY, TO, write } from './declare.js';
import { addGet, addList } from './lists.js';
import { addMetaCommands } from './metadata.js';

const rwa = actionsOf(() => import('../actions/rwa.js'));

const ID = '--id "$LOT"';
const CONTROLS =
  '{"controller_accounts":["carol@wonderland.universal"],"controller_roles":[],"freeze_enabled":true,"hold_enabled":true,"force_transfer_enabled":false,"redeem_enabled":true}';
const LOT =
  '{"domain":"wonderland.universal","quantity":"100","spec":{"scale":0},"primary_reference":"vault-7","controls":{"redeem_enabled":true}}';
const MERGE =
  '{"parents":[{"rwa":"LOT_A","quantity":"5"},{"rwa":"LOT_B","quantity":"7"}],"primary_reference":"blend-1"}';

const naming = (command: Command): Command =>
  command.requiredOption(
    '-i, --id <lot>',
    'hash$domain.dataspace, as a write printed it in `lots`',
  );

export function addRwaCommands(ledger: Command): void {
  const group = ledger.command('rwa').description('lots of real-world assets');
  const onLot = (name: string, description: string, flags = ''): Command =>
    naming(write(group, name, description, `${ID} ${flags}`));
  const onPart = (name: string, description: string, flags = ''): Command =>
    onLot(name, description, `--quantity 10 ${flags}`).requiredOption(...QUANTITY);

  addList(group, 'rwas', `--owner "$BOB" --where 'quantity>0'`);
  addGet(group, 'Rwa', ID, naming);
  write(group, 'register', 'register the lot on standard input, and print its id', `<<< '${LOT}'`)
    .option(...JSON_INPUT)
    .action(rwa('register'));
  onPart('transfer', 'move a lot, or split a part off as a new lot', '--to "$BOB"')
    .option(...FROM)
    .requiredOption(...TO)
    .action(rwa('transfer'));
  write(group, 'merge', 'make a new lot from parts of your lots', `<<< '${MERGE}'`)
    .option(...JSON_INPUT)
    .action(rwa('merge'));
  onPart('redeem', 'retire a quantity').action(rwa('onPart', 'redeemRwa'));
  onLot('freeze', 'as a controller, stop a lot from moving').action(rwa('onLot', 'freezeRwa'));
  onLot('unfreeze', 'as a controller, lift a freeze').action(rwa('onLot', 'unfreezeRwa'));
  onPart('hold', 'as a controller, stop a quantity from moving').action(rwa('onPart', 'holdRwa'));
  onPart('release', 'as a controller, lift a hold').action(rwa('onPart', 'releaseRwa'));
  onPart('force-transfer', "as a controller, move a quantity of another's lot", '--to "$BOB"')
    .requiredOption(...TO)
    .action(rwa('forceTransfer'));
  onLot('set-controls', 'replace the controls with those on standard input', `<<< '${CONTROLS}'`)
    .option(...JSON_INPUT)
    .action(rwa('setControls'));
  addMetaCommands(group, 'Rwa', ID, naming);
}
