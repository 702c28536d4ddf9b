import type { Command } from 'commander';
import { createProgram, examples } from '../terminal/program.js';
import { addArchiveCommands } from './archive-commands.js';
import { addNetworkCommands } from './network-commands.js';

export function sorafsProgram(): Command {
  const program = createProgram('sorafs_cli', 'Pack, pin, fetch and check SoraFS content.');
  program.addHelpText(
    'after',
    examples(
      'sorafs_cli car pack --input ./dist --car-out site.car --summary-out site.json',
      'sorafs_cli manifest build --summary site.json --manifest-out site.to',
      'sorafs_cli manifest submit --manifest site.to --config localnet/client.toml',
    ),
  );
  addNetworkCommands(program, addArchiveCommands(program));
  return program;
}
