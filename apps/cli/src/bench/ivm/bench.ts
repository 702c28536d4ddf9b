import { GasMeter } from '@iroha-ts/ivm';
import { DEFAULT_PARAMETERS } from '@iroha-ts/model';
import type { GlobalOptions } from '../../iroha/global-options.js';
import { print, table } from '../../terminal/output.js';
import { mixRunner } from './mix.js';
import { opcodeProbes } from './opcode-probes.js';
import type { Probe } from './sandbox.js';
import { syscallProbes } from './syscall-probes.js';

interface Flags extends GlobalOptions {
  readonly gas: number;
  readonly rounds: number;
  readonly all?: boolean;
}

const SHOWN_PROBES = 8;
const TRADES_PER_GAS = 1 / 10;

/** The median CPU time of a unit of work, after a round that lets the engine compile it. */
function nanosecondsEach(rounds: number, work: () => number): number {
  work();
  const times = Array.from({ length: rounds }, () => {
    const before = process.cpuUsage();
    const units = work();
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1000) / units;
  });
  return times.sort((a, b) => a - b)[rounds >> 1] ?? 0;
}

function timeProbe({ name, spend }: Probe, flags: Flags): { name: string; ns_per_gas: number } {
  const nanoseconds = nanosecondsEach(flags.rounds, () => {
    spend(new GasMeter(flags.gas));
    return flags.gas;
  });
  return { name, ns_per_gas: Number(nanoseconds.toFixed(1)) };
}

export function benchIvm(flags: Flags): Promise<void> {
  const all = [...opcodeProbes(), ...syscallProbes()];
  // The engine compiles the interpreter again at each opcode that it has not met.
  for (const { spend } of all) spend(new GasMeter(flags.gas));
  const probes = all
    .map((each) => timeProbe(each, flags))
    .sort((a, b) => b.ns_per_gas - a.ns_per_gas);
  const runMix = mixRunner();
  const trades = Math.ceil(flags.gas * TRADES_PER_GAS);
  const perSecond = 1e9 / nanosecondsEach(flags.rounds, () => runMix(trades));
  const worst = probes[0]?.ns_per_gas ?? 0;
  const { fuel } = DEFAULT_PARAMETERS.smart_contract;
  const report = {
    instructions_per_second: Math.round(perSecond),
    worst_ns_per_gas: worst,
    default_block_gas: fuel,
    worst_block_ms: Math.round((worst * fuel) / 1e6),
    probes: flags.all ? probes : probes.slice(0, SHOWN_PROBES),
  };
  print(flags.outputFormat, report, [
    ...table([
      ['Instructions a second', `${(perSecond / 1e6).toFixed(1)} million`],
      ['Most time for one gas', `${worst} ns`],
      [`Most time for ${fuel} gas`, `${report.worst_block_ms} ms`],
    ]),
    '',
    ...table([
      ['Probe', 'ns a gas'],
      ...report.probes.map((row) => [row.name, `${row.ns_per_gas}`]),
    ]),
  ]);
  return Promise.resolve();
}
