import type { SumeragiReportName } from '@iroha-ts/client';
import type { Command } from 'commander';
import { type GlobalOptions, lazily } from '../iroha/global-options.js';
import { examples } from '../terminal/program.js';

function showing(name: SumeragiReportName): (this: Command) => Promise<void> {
  return lazily(async () => {
    const { showReport } = await import('./reports.js');
    return (flags: GlobalOptions) => showReport(flags, name);
  });
}

export function addOpsCommands(program: Command): void {
  const sumeragi = program
    .command('ops')
    .description('inspect a peer')
    .command('sumeragi')
    .description("the peer's live view of consensus")
    .addHelpText('after', examples('iroha --output-format text ops sumeragi status'));
  sumeragi
    .command('status')
    .description('height, view, leader, certificates and queue')
    .action(showing('status'));
  sumeragi.command('phases').description('how long each phase takes').action(showing('phases'));
  sumeragi
    .command('params')
    .description("the chain's consensus parameters")
    .action(showing('params'));
  sumeragi
    .command('collectors')
    .description('who collects the votes')
    .action(showing('collectors'));
  sumeragi
    .command('rbc')
    .description('reliable broadcast of block payloads')
    .command('status')
    .description('its sessions and counters')
    .action(showing('rbc'));
}
