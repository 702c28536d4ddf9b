import type { Command } from 'commander';

/** The group `iroha app`, which the first of its commands creates. */
export function appCommand(program: Command): Command {
  return (
    program.commands.find((command) => command.name() === 'app') ??
    program.command('app').description('the service planes: sites, storage, names and hosted apps')
  );
}
