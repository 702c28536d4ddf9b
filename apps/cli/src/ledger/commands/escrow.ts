import type { Command } from 'commander';
import { repeated } from '../../terminal/program.js';
import { actionsOf, QUANTITY, ROSE, write } from './declare.js';
import { addGet, addList } from './lists.js';

const escrow = actionsOf(() => import('../actions/escrow.js'));

const ID = '--id offer-17';
const ID_FLAG = ['-i, --id <escrow>', 'a hash, or a name whose hash is the id'] as const;
const EVIDENCE = ['--evidence <hash>', "a document's hash; may repeat", repeated] as const;

const naming = (command: Command): Command => command.requiredOption(...ID_FLAG);

export function addEscrowCommands(ledger: Command): void {
  const group = ledger.command('escrow').description('funds held for a payment made elsewhere');
  const step = (name: string, description: string, flags = ''): Command =>
    naming(write(group, name, description, `${ID} ${flags}`));

  addList(group, 'escrows', '--seller "$BOB" --status open');
  addGet(group, 'Escrow', ID, naming);
  write(
    group,
    'open',
    'as the seller, put funds in custody',
    `${ID} --definition ${ROSE} --quantity 4`,
  )
    .option(ID_FLAG[0], `${ID_FLAG[1]} (default: a random hash)`)
    .requiredOption('--definition <asset>', "the asset's address or alias")
    .requiredOption(...QUANTITY)
    .option(...EVIDENCE)
    .action(escrow('open'));
  step('accept', 'become the buyer').action(escrow('step', 'acceptEscrow'));
  step('mark-payment-sent', 'as the buyer, say that you have paid').action(
    escrow('step', 'markEscrowPaymentSent'),
  );
  step('release', 'as the seller, give the funds to the buyer').action(
    escrow('step', 'releaseEscrow'),
  );
  step('cancel', 'as the seller, take the funds back before payment').action(
    escrow('step', 'cancelEscrow'),
  );
  step('dispute', 'as either party, leave the outcome to a resolver', '--evidence "$HASH"')
    .option(...EVIDENCE)
    .action(escrow('dispute'));
  step(
    'resolve',
    'with CanResolveEscrowDispute, split the funds',
    '--buyer-amount 3 --seller-amount 1',
  )
    .requiredOption('--buyer-amount <quantity>', "the buyer's share")
    .requiredOption('--seller-amount <quantity>', "the seller's share; the two add up to the whole")
    .option(...EVIDENCE)
    .action(escrow('resolve'));
}
