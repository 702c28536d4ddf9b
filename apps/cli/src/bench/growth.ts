// How restarts, reads and catching up fare when the chain, and then the state, grow tenfold.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Hash } from '@iroha-ts/crypto';
import { startTarget, stopTarget } from '@iroha-ts/localnet';
import { locateProgram } from '../localnet/locate-program.js';
import { CliError } from '../terminal/cli-error.js';
import { inform } from '../terminal/output.js';
import { fundAccounts, type Funds } from './funds.js';
import type { RunOptions } from './measure.js';
import { offerLoad } from './offer-load.js';
import {
  elapsedMs,
  medianMs,
  type ReadTimes,
  timeHistoryReads,
  timeStateReads,
} from './read-times.js';
import { signLoad } from './signed-load.js';
import { localTarget } from './target.js';
import { withTemporaryNetwork } from './temporary-network.js';
import { WORKLOADS } from './workloads.js';

type GrowthFlags = Pick<RunOptions, 'rate' | 'duration' | 'accounts'>;

interface GrowthReport {
  readonly version: 1;
  readonly transfers: readonly [number, number];
  readonly accounts: readonly [number, number];
  readonly before_ms: ReadTimes;
  readonly after_ms: ReadTimes;
  /** The time in which the missed blocks were made, and that from the start until they were held. */
  readonly catch_up: { readonly made_ms: number; readonly synced_ms: number };
}

const GROWTH = 10;
const RESTARTS = 5;
const LAGGING = { name: 'peer3', index: 3 };
const POLL_MS = 50;

class Growth {
  private readonly hashes: Hash[] = [];

  constructor(
    private readonly dir: string,
    private readonly flags: GrowthFlags,
    private readonly signal: AbortSignal,
  ) {}

  async run(): Promise<GrowthReport> {
    const { signal } = this;
    const { rate, duration, accounts } = this.flags;
    const { issuer } = await localTarget(this.dir);
    const step = rate * duration;
    inform(`Funding ${accounts} accounts...`);
    const funds = await fundAccounts(issuer, accounts, 2 * GROWTH * step, signal);
    await this.transfer(funds);
    const before_ms = {
      ...(await this.timeChain()),
      ...(await timeStateReads(issuer, [funds], signal)),
    };
    for (let steps = 2; steps < GROWTH; steps++) await this.transfer(funds);
    await stopTarget(this.dir, LAGGING.name);
    const made_ms = await this.transfer(funds);
    const synced_ms = await elapsedMs(() => this.rejoin());
    const longer = await this.timeChain();

    inform(`Funding ${(GROWTH - 1) * accounts} more accounts...`);
    const more = await fundAccounts(issuer, (GROWTH - 1) * accounts, 0, signal);
    return {
      version: 1,
      transfers: [step, GROWTH * step],
      accounts: [accounts, GROWTH * accounts],
      before_ms,
      after_ms: { ...longer, ...(await timeStateReads(issuer, [funds, more], signal)) },
      catch_up: { made_ms, synced_ms },
    };
  }

  /** One step of load, through the peers that are running. Gives the time until all was applied. */
  private async transfer(funds: Funds): Promise<number> {
    const { signal } = this;
    const target = await localTarget(this.dir);
    const schedule = {
      rate: this.flags.rate,
      warmupSeconds: 0,
      durationSeconds: this.flags.duration,
    };
    const plan = { ...schedule, chain: target.chain, workload: WORKLOADS.transfer };
    const load = await signLoad({ ...plan, submission: 'batch' }, funds, signal);
    const firstHeight = (await target.issuer.status()).blocks + 1;
    const startedAtMs = performance.now();
    const { applied, offered } = await offerLoad(load, target, {
      ...schedule,
      firstHeight,
      signal,
    });
    const tookMs = performance.now() - startedAtMs;
    if (applied < offered) {
      throw new CliError('not_applied', `only ${applied} of ${offered} were applied; lower --rate`);
    }
    for (const hash of load.indexByHash.keys()) this.hashes.push(hash);
    inform(`  ${this.hashes.length} transfers are applied`);
    return tookMs;
  }

  private async timeChain(): Promise<ReadTimes> {
    const Restart = await medianMs(RESTARTS, async () => {
      await stopTarget(this.dir, LAGGING.name);
      return elapsedMs(() => this.rejoin());
    });
    const { issuer } = await localTarget(this.dir);
    return { Restart, ...(await timeHistoryReads(issuer, this.hashes, this.signal)) };
  }

  /** Starts the stopped peer, and resolves once it is ready and its state is at the tip. */
  private async rejoin(): Promise<void> {
    await startTarget(this.dir, LAGGING.name, locateProgram);
    for (;;) {
      const { issuer, peers } = await localTarget(this.dir);
      const [tip, own] = await Promise.all([issuer.status(), peers[LAGGING.index]?.status()]);
      if (own && own.blocks >= tip.blocks) return;
      await sleep(POLL_MS, undefined, { signal: this.signal });
    }
  }
}

export function growthRows({
  transfers,
  accounts,
  before_ms,
  after_ms,
  catch_up,
}: GrowthReport): string[][] {
  const ms = (value: number): string => `${value.toFixed(value < 100 ? 2 : 0)} ms`;
  const row = (name: string, first: number, second: number): string[] => [
    name,
    ms(first),
    ms(second),
    `${(second / first).toFixed(2)} times`,
  ];
  return [
    ['Transfers', ...transfers.map(String)],
    ['Accounts', ...accounts.map(String)],
    ...Object.entries(before_ms).map(([name, before]) => row(name, before, after_ms[name] ?? NaN)),
    row('Missed blocks: synced, made', catch_up.synced_ms, catch_up.made_ms),
  ];
}

export function measureGrowth(flags: GrowthFlags, signal: AbortSignal): Promise<GrowthReport> {
  return withTemporaryNetwork({ signal }, (dir) => new Growth(dir, flags, signal).run());
}
