import type { Command } from 'commander';
import { addBenchCommand } from '../bench/command.js';
import { addContractCommands } from '../contract/commands.js';
import { addCryptoCommands } from '../crypto/commands.js';
import { addDaCommands } from '../da/commands.js';
import { addLedgerCommands } from '../ledger/commands/ledger.js';
import { addLocalnetCommands } from '../localnet/commands.js';
import { addOpsCommands } from '../ops/commands.js';
import { addSoracloudCommands } from '../soracloud/commands.js';
import { addSoradnsCommands } from '../soradns/commands.js';
import { addSiteCommands } from '../site/command.js';
import { addStorageCommands } from '../storage/commands.js';
import { createProgram, examples } from '../terminal/program.js';
import { addGlobalOptions } from './global-options.js';

/** A program keeps the options that it has parsed, so each command line needs a new one. */
export function irohaProgram(): Command {
  const program = createProgram('iroha', 'Use an Iroha network, or run one on this machine.');
  addGlobalOptions(program).addHelpText(
    'after',
    examples(
      'iroha localnet up --detach',
      "iroha --config localnet/client.toml ledger asset get --definition 'rose#wonderland.universal'",
      'iroha localnet down',
    ),
  );
  addLedgerCommands(program);
  addContractCommands(program);
  addDaCommands(program);
  addSoradnsCommands(program);
  addSiteCommands(program);
  addStorageCommands(program);
  addSoracloudCommands(program);
  addOpsCommands(program);
  addCryptoCommands(program);
  addLocalnetCommands(program);
  addBenchCommand(program);
  return program;
}
