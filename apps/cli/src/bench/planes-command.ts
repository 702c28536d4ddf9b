import type { Command } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { examples, wholeNumber } from '../terminal/program.js';

export function addPlanesBenchCommand(bench: Command): void {
  bench
    .command('planes')
    .description('measure packing and erasure coding on one core, with no network')
    .option('--mebibytes <count>', 'of random bytes for each round', wholeNumber(2, 1024), 128)
    .option('--rounds <count>', 'of which the median counts', wholeNumber(1, 99), 5)
    .addHelpText('after', examples('iroha bench planes', 'iroha bench planes --rounds 9'))
    .action(lazily(async () => (await import('./planes.js')).benchPlanes));
}
