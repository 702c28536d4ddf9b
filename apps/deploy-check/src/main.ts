import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { Helm } from './helm.js';
import { RehearsedNetwork } from './rehearsal/rehearsed-network.js';
import { REHEARSAL_STEPS, SLOW_STEPS } from './rehearsal/steps.js';
import { STATIC_STEPS } from './static/steps.js';
import { runStep } from './step.js';

const usual = [...STATIC_STEPS, ...REHEARSAL_STEPS].map(({ name }) => name);
const slow = SLOW_STEPS.map(({ name }) => name);
const names = [...usual, ...slow, 'all'];
const program = new Command('check:deploy')
  .description('Checks the chart and the image, and rehearses them as local processes.')
  .argument('[steps...]', `some of ${names.join(', ')} (default: not ${slow.join(' or ')})`)
  .parse();
const unknown = program.args.find((name) => !names.includes(name));
if (unknown !== undefined) program.error(`there is no step ${unknown}: use ${names.join(', ')}`);
const chosen = program.args.length === 0 ? usual : program.args;
const isChosen = ({ name }: { name: string }): boolean =>
  chosen.includes('all') || chosen.includes(name);

const folder = mkdtempSync(join(tmpdir(), 'iroha-deploy-'));
let network: RehearsedNetwork | undefined;
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => void Promise.resolve(network?.stop()).finally(() => process.exit(1)));
}

async function checkFiles(helm: Helm): Promise<void> {
  for (const step of STATIC_STEPS.filter(isChosen)) await runStep(step, { helm, folder });
}

async function rehearse(helm: Helm): Promise<void> {
  const steps = [...REHEARSAL_STEPS, ...SLOW_STEPS].filter(isChosen);
  if (steps.length === 0) return;
  network = await RehearsedNetwork.prepare(helm, folder);
  try {
    await runStep({ name: 'install', run: (each) => each.install() }, network);
    for (const step of steps) await runStep(step, network);
    network.cluster.throwIfFailed();
  } finally {
    await network.stop();
  }
}

function report(error: unknown): void {
  console.error(error);
  console.error(`The check failed. Its files and logs are in ${folder}`);
  process.exitCode = 1;
}

const helm = await Helm.find(folder);
// The rehearsal waits much of the time, which leaves a processor to the other steps.
await Promise.all([checkFiles(helm).catch(report), rehearse(helm).catch(report)]);
if (process.exitCode === undefined) rmSync(folder, { recursive: true, force: true });
