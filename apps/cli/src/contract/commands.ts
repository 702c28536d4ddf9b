import { type Command, Option } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { addContractLedgerCommands } from '../ledger/commands/contracts.js';
import { examples, wholeNumber } from '../terminal/program.js';

function networkOption(): Option {
  const description = 'the network that account addresses are written for (default: 753)';
  return new Option('--chain-discriminant <number>', description).argParser(wholeNumber(0, 65_535));
}

export function addContractCommands(program: Command): void {
  const contract = program.command('contract').description('compile and use programs');
  contract
    .command('compile')
    .description('compile Kotodama to IVM bytecode')
    .argument('<file>', 'the source, or - for standard input')
    .option('--out <file>', 'where to write the program (default: beside the source, as .to)')
    .addOption(networkOption())
    .addHelpText('after', examples('iroha contract compile examples/token_sale.ko --out sale.to'))
    .action(lazily(async () => (await import('./offline.js')).compileFile));
  contract
    .command('disassemble')
    .description("list a program's entry points, literals and instructions")
    .argument('<file>', 'bytecode, or a .ko source to compile first')
    .addOption(networkOption())
    .addHelpText('after', examples('iroha contract disassemble sale.to'))
    .action(lazily(async () => (await import('./offline.js')).disassembleFile));
  addContractLedgerCommands(contract);
}
