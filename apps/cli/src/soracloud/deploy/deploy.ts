import { requireApplied } from '@iroha-ts/client';
import { type Instruction, registerPin } from '@iroha-ts/model';
import { estimateGas } from '../../ledger/gas.js';
import { requireAcceptable } from '../../ledger/rehearsal.js';
import type { Session } from '../../ledger/session.js';
import { sign } from '../../ledger/signing.js';
import { submit } from '../../ledger/write.js';
import { pinContent } from '../../sorafs/pinning.js';
import { inform, oneLine, print } from '../../terminal/output.js';
import { awaitRollout } from '../rollout.js';
import { Findings } from '../workspace/findings.js';
import { readApp } from '../workspace/local-app.js';
import { manifestFileOf } from '../workspace/manifest-file.js';
import { type Plan, planDeploy } from './plan.js';
import { reportOf } from './report.js';
import { instructionsFor, type ServiceChange } from './service-change.js';

interface DeployFlags {
  readonly manifest: string;
  readonly dryRun?: boolean;
  readonly retirePrevious?: boolean;
  readonly timeout?: number;
}

const isHosted = (change: ServiceChange): boolean => change.contract === undefined;

/**
 * Each run does only what the ledger lacks, so it is safe after a failure at any step. No
 * rehearsal can tell whether a hosted service will be healthy, so the contracts and the site move
 * last, together, and a page never appears before the services that it calls.
 */
export async function deploy(session: Session, flags: DeployFlags): Promise<void> {
  const { client, config, context } = session;
  const [file, findings] = [manifestFileOf(flags.manifest), new Findings()];
  const { privateKey } = config.client;
  const app = findings.demand(file, await readApp(findings, file, { ...context, privateKey }));

  const plan = await planDeploy(client, app, flags);
  for (const warning of plan.warnings) inform(oneLine(`warning: ${warning}`));
  const deployment = new Deployment(session, app.manifest.app_name, plan, flags.timeout);
  await deployment.rehearse();
  if (!flags.dryRun) await deployment.run();

  const { json, lines } = reportOf(app, plan, config.client.toriiUrl, flags.dryRun ?? false);
  print(session.options.outputFormat, json, lines);
}

class Deployment {
  constructor(
    private readonly session: Session,
    private readonly appName: string,
    private readonly plan: Plan,
    private readonly timeoutMs: number | undefined,
  ) {}

  /** Finds what the ledger would refuse before anything is pinned or changed. */
  async rehearse(): Promise<void> {
    const { uploads, opening, services } = this.plan;
    const pinning = uploads
      .filter(({ isRegistered }) => !isRegistered)
      .map(({ content }) => registerPin(content.manifest, content.archive));
    const steps = services.filter(isHosted).map((change) => () => this.instructionsOf([change]));
    for (const step of [...steps, () => this.lastStep()]) {
      const instructions = [...pinning, ...opening, ...(await step())];
      if (instructions.length === 0) continue;
      await requireAcceptable(this.session.client, await this.sign(instructions));
    }
  }

  async run(): Promise<void> {
    const { session, plan, timeoutMs } = this;
    for (const { folder, content } of plan.uploads) {
      inform(oneLine(`Pinning ${folder}`));
      await pinContent(session.client, content, { metadata: await session.metadata(), timeoutMs });
    }
    await this.send(plan.opening);

    const hosted = plan.services.filter(isHosted);
    for (const change of hosted) await this.send(await this.instructionsOf([change]));
    for (const { name, version } of hosted.filter(({ action }) => action !== 'keep')) {
      inform(`Waiting for ${name} ${version} to pass its health check`);
      await awaitRollout(session.client, name, version, timeoutMs);
    }
    await this.send(await this.lastStep());
  }

  private async lastStep(): Promise<Instruction[]> {
    const contracts = this.plan.services.filter((change) => !isHosted(change));
    return [...(await this.instructionsOf(contracts)), ...this.plan.closing];
  }

  private async instructionsOf(changes: readonly ServiceChange[]): Promise<Instruction[]> {
    const lists = changes.map((change) =>
      instructionsFor(this.session.client, this.appName, change),
    );
    return (await Promise.all(lists)).flat();
  }

  private async sign(instructions: readonly Instruction[]): ReturnType<typeof sign> {
    const needsGas = instructions.some(({ kind }) => kind === 'DeployContract');
    const gasLimit = needsGas ? await estimateGas(this.session, instructions) : undefined;
    return sign(this.session, instructions, gasLimit);
  }

  private async send(instructions: readonly Instruction[]): Promise<void> {
    if (instructions.length === 0) return;
    requireApplied(await submit(this.session, await this.sign(instructions)));
  }
}
