import type { SumeragiReportName } from '@iroha-ts/client';
import type { Command } from 'commander';
import { addExecutorCommands } from '../ledger/commands/contracts.js';
import { actionsOf, read } from '../ledger/commands/declare.js';

const reports = actionsOf(() => import('./reports.js'));

function addReport(
  group: Command,
  name: string,
  description: string,
  report: SumeragiReportName,
): void {
  read(group, name, description, '--output-format text').action(reports('show', report));
}

export function addOpsCommands(program: Command): void {
  const ops = program.command('ops').description('inspect a peer');
  const sumeragi = ops.command('sumeragi').description("the peer's live view of consensus");
  addReport(sumeragi, 'status', 'height, view, leader, certificates and queue', 'status');
  addReport(sumeragi, 'phases', 'how long each phase takes', 'phases');
  addReport(sumeragi, 'params', "the chain's consensus parameters", 'params');
  addReport(sumeragi, 'collectors', 'who collects the votes', 'collectors');
  const rbc = sumeragi.command('rbc').description('reliable broadcast of block payloads');
  addReport(rbc, 'status', 'its sessions and counters', 'rbc');

  addExecutorCommands(ops);
}
