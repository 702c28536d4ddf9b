import { type Command, Option } from 'commander';
import { lazily } from '../iroha/global-options.js';
import { examples, oneOf, repeated, wholeNumber } from '../terminal/program.js';
import { addPlanesBenchCommand } from './planes-command.js';
import { addIvmBenchCommand } from './ivm/command.js';

export const WORKLOAD_NAMES = ['transfer', 'metadata', 'trigger', 'mixed'] as const;
export const SUBMISSIONS = ['batch', 'norito', 'scale'] as const;

function ofTemporaryNetwork(flags: string, description: string): Option {
  return new Option(flags, description).conflicts(['dir', 'toriiUrl']);
}

export function addBenchCommand(program: Command): void {
  const bench = program
    .command('bench')
    .description('measure committed transactions a second, and their latency')
    .option('--rate <count>', 'transactions offered a second, over all peers', wholeNumber(1), 500)
    .option('--duration <seconds>', 'how long to measure', wholeNumber(1, 3000), 60)
    .option('--warmup <seconds>', 'load that is not counted', wholeNumber(0, 300), 20)
    .option('--accounts <count>', 'that pay one another', wholeNumber(2, 1_000_000), 10_000)
    .option('--workload <name>', WORKLOAD_NAMES.join(', '), oneOf(WORKLOAD_NAMES), 'transfer')
    .option(
      '--submit <way>',
      'batch, or one request each as norito or scale',
      oneOf(SUBMISSIONS),
      'batch',
    )
    .option('--latency-budget <ms>', 'for p95, which decides the band', wholeNumber(1), 1000)
    .option('--out <folder>', 'write report.json, report.md and chart.svg here')
    .option('--dir <folder>', 'a running local network (default: a temporary one)')
    .addOption(
      new Option('--torii-url <url>', 'a Torii of any network, used as the account of --config')
        .argParser(repeated)
        .conflicts('dir'),
    )
    .addOption(
      ofTemporaryNetwork('--validators <count>', 'of the temporary network (default: 4)').argParser(
        wholeNumber(1),
      ),
    )
    .addOption(ofTemporaryNetwork('--split', 'split the temporary network'))
    .addOption(
      new Option(
        '--growth',
        'time restarts, reads and catching up as the data grows tenfold',
      ).conflicts([
        'warmup',
        'workload',
        'submit',
        'latencyBudget',
        'out',
        'dir',
        'toriiUrl',
        'validators',
        'split',
      ]),
    )
    .addHelpText(
      'after',
      examples(
        'iroha bench',
        'iroha bench --growth --rate 1000 --duration 30',
        'iroha bench --dir ./localnet --rate 1000 --workload mixed --out ./report',
        'iroha bench --config client.toml --torii-url http://127.0.0.1:8180 --torii-url http://127.0.0.1:8181',
      ),
    )
    .action(lazily(async () => (await import('./bench.js')).bench));
  addPlanesBenchCommand(bench);
  addIvmBenchCommand(bench);
}
