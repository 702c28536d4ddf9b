import type { Command } from 'commander';
import { lazily } from '../../iroha/global-options.js';
import { examples, wholeNumber } from '../../terminal/program.js';

export function addIvmBenchCommand(bench: Command): void {
  bench
    .command('ivm')
    .description('measure IVM instructions a second, and the most time that a unit of gas can buy')
    .option('--gas <count>', 'for one round of each probe', wholeNumber(300_000, 1e9), 1_000_000)
    .option('--rounds <count>', 'of each probe; the median counts', wholeNumber(1, 99), 5)
    .option('--all', 'list every probe, and not only the slowest')
    .addHelpText('after', examples('iroha bench ivm', 'iroha bench ivm --all --gas 10000000'))
    .action(lazily(async () => (await import('./bench.js')).benchIvm));
}
