import { inspect, parseArgs } from 'node:util';
import { Random } from './random.js';
import { drawScenario } from './scenario.js';
import { simulate } from './simulation.js';

const USAGE = `Usage: npm run simulate -- [--seeds COUNT] [--first SEED]
       npm run simulate -- --seed SEED [--trace]

  --seeds COUNT   run this many seeds (default 1000)
  --first SEED    start from this seed (default 1)
  --seed SEED     replay one seed and print its scenario
  --trace         with --seed, print every step of every peer`;

const MAX_SEED = 2 ** 32 - 1;

type Command =
  | { readonly kind: 'help' }
  | { readonly kind: 'replay'; readonly seed: number; readonly trace: boolean }
  | { readonly kind: 'run'; readonly first: number; readonly count: number };

function parseCommand(args: string[]): Command {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const options = { seeds: text, first: text, seed: text, trace: flag, help: flag };
  const { seeds, first, seed, trace = false, help } = parseArgs({ args, options }).values;
  if (help) return { kind: 'help' };
  if (seed === undefined) {
    if (trace) throw new Error('--trace needs --seed');
    const count = wholeNumber('--seeds', seeds ?? '1000');
    return { kind: 'run', first: wholeNumber('--first', first ?? '1'), count };
  }
  if ((seeds ?? first) !== undefined) throw new Error('--seed excludes --seeds and --first');
  return { kind: 'replay', seed: wholeNumber('--seed', seed), trace };
}

function wholeNumber(option: string, text: string): number {
  const value = /^\d+$/.test(text.trim()) ? Number(text) : 0;
  if (value >= 1 && value <= MAX_SEED) return value;
  throw new Error(
    `${option} takes a whole number from 1 to ${MAX_SEED}, not ${JSON.stringify(text)}`,
  );
}

function replay(seed: number, trace: boolean): number {
  console.log(inspect(drawScenario(new Random(seed)), { depth: null, breakLength: 100 }));
  try {
    const report = simulate(seed, trace ? { trace: console.log } : {});
    console.log(`seed ${seed} passed at height ${report.height}, with tip ${report.tipHash}`);
    return 0;
  } catch (error) {
    console.error(`seed ${seed} failed:`, error);
    return 1;
  }
}

function run(first: number, count: number): number {
  const totals = { blocks: 0, viewChanges: 0, reproposals: 0, convictions: 0, messages: 0 };
  let failures = 0;
  let slowestRecoveryMs = 0;
  for (let seed = first; seed < first + count; seed++) {
    try {
      const report = simulate(seed);
      totals.blocks += report.height - 1;
      totals.viewChanges += report.viewChanges;
      totals.reproposals += report.reproposals;
      totals.convictions += report.convictions;
      totals.messages += report.messages;
      slowestRecoveryMs = Math.max(slowestRecoveryMs, report.recoveryMs);
    } catch (error) {
      failures++;
      console.error(
        `${String(error)}\n  replay it with: npm run simulate -- --seed ${seed} --trace`,
      );
    }
  }
  const { user, system } = process.cpuUsage();
  console.log(
    `${count} seeds, ${failures} failed, ${((user + system) / 1000 / count).toFixed(1)} ms of CPU a seed\n` +
      `${totals.blocks} blocks: ${totals.viewChanges} after a view change, ` +
      `${totals.reproposals} of them proposed again under a lock\n` +
      `${totals.messages} messages, ${totals.convictions} validators convicted by evidence\n` +
      `slowest recovery after healing: ${slowestRecoveryMs / 1000} simulated seconds`,
  );
  return failures > 0 ? 1 : 0;
}

function main(args: string[]): number {
  let command: Command;
  try {
    command = parseCommand(args);
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    return 2;
  }
  if (command.kind === 'replay') return replay(command.seed, command.trace);
  if (command.kind === 'run') return run(command.first, command.count);
  console.log(USAGE);
  return 0;
}

process.exitCode = main(process.argv.slice(2));
