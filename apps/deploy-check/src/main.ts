import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { Helm } from './helm.js';
import { RehearsedNetwork } from './rehearsal/rehearsed-network.js';
import { REHEARSAL_STAGES, SLOW_STEPS } from './rehearsal/steps.js';
import { STATIC_STEPS } from './static/steps.js';
import { runStep, type Step } from './step.js';

const usual = [...STATIC_STEPS, ...REHEARSAL_STAGES.flat(2)].map(({ name }) => name);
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

async function runLane<Subject>(steps: readonly Step<Subject>[], subject: Subject): Promise<void> {
  for (const step of steps.filter(isChosen)) await runStep(step, subject);
}

async function rehearse(helm: Helm): Promise<void> {
  const stages = [...REHEARSAL_STAGES, [SLOW_STEPS]];
  if (!stages.flat(2).some(isChosen)) return;
  const prepared = await RehearsedNetwork.prepare(helm, folder);
  network = prepared;
  try {
    await runStep({ name: 'install', run: (each) => each.install() }, network);
    for (const lanes of stages) await Promise.all(lanes.map((lane) => runLane(lane, prepared)));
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
const workbench = { helm: await Helm.find(folder, { isBackground: true }), folder };
// The rehearsal waits much of the time, which leaves a processor to the other steps.
await Promise.all([runLane(STATIC_STEPS, workbench).catch(report), rehearse(helm).catch(report)]);
if (process.exitCode === undefined) rmSync(folder, { recursive: true, force: true });
