import { randomInt } from 'node:crypto';
import { Command, InvalidArgumentError } from 'commander';
import { watchForInterruption } from '@iroha-ts/localnet';
import { runChaos } from './chaos.js';

function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text.trim()))
    throw new InvalidArgumentError('Expected a whole number above zero.');
  return Number(text);
}

const { faults, seed, rate } = new Command('npm run chaos --')
  .description(
    'Kills, pauses, wipes and partitions four real validators under load, then audits them.',
  )
  .option('--faults <count>', 'how many faults', wholeNumber, 200)
  .option(
    '--seed <number>',
    'fixes the order of the kinds of fault',
    wholeNumber,
    randomInt(1, 1e9),
  )
  .option('--rate <count>', 'transfers offered a second', wholeNumber, 40)
  .parse()
  .opts<{ faults: number; seed: number; rate: number }>();

console.log(`${faults} faults, seed ${seed}`);
try {
  const signal = watchForInterruption();
  const result = await runChaos({
    faults,
    seed,
    transfersPerSecond: rate,
    log: console.log,
    signal,
  });
  const outcomes = Object.entries(result.outcomes).map(([kind, count]) => `${count} ${kind}`);
  console.log(
    `${result.height} blocks; ${result.sent} sent, ${result.accepted} accepted: ${outcomes.join(', ')}`,
  );
  for (const violation of result.violations) console.error(violation);
  console.log(`${result.violations.length} violations`);
  process.exitCode = result.violations.length === 0 ? 0 : 1;
} catch (error) {
  console.error(`chaos: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
