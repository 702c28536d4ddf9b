import {
  laneOf,
  PRE_COMMIT_TOPIC,
  type Rejection,
  type Topic,
  topicsOfBlock,
  topicsOfTransaction,
  type Transaction,
  type TriggerRunEvent,
} from '@iroha-ts/model';
import { ENTRY_WEIGHT, weightOf } from '../state/meter.js';
import type { World } from '../state/world.js';
import {
  BLOCK_CAUSES_WEIGHT,
  BLOCK_WEIGHT,
  MAX_CAUSE_WEIGHT,
  MAX_CHAIN_DEPTH,
  MAX_CHAIN_LENGTH,
  MAX_FIRINGS_PER_BLOCK,
  SCHEDULES_BLOCK_WEIGHT,
} from './limits.js';
import { type Match, matchesSince, triggersOn } from './matching.js';
import { gasOfRun, holdsProgram, weightOfGas } from './programs.js';
import type { Cause, TriggerRun, TriggerState } from './records.js';
import { runTrigger } from './run-trigger.js';
import { compareTurns, firingTimeMs } from './schedule.js';
import { dueBy, earliestMs } from './timetable.js';

type ChainPlace = Pick<TriggerRun, 'depth' | 'length'>;

const CHAIN_START: ChainPlace = { depth: 1, length: MAX_CHAIN_LENGTH };
const BLOCK_STATUSES = ['Created', 'Approved', 'Committed', 'Applied'] as const;

/** One block's triggers: it queues what the block's events match, and runs that at the end. */
export class Dispatcher {
  gasUsed = 0;
  private matchedEvents = 0;
  private hasDropped = false;
  private weightLeft = BLOCK_WEIGHT;
  private causesWeightLeft = BLOCK_CAUSES_WEIGHT;

  constructor(private readonly world: World) {}

  noteTransaction({ hash, payload }: Transaction, rejection: Rejection | null): void {
    this.queueMatches();
    const { world } = this;
    if (!world.triggers.hasAny('Pipeline')) return;
    const lane = laneOf(world.catalog.get(), payload.executable);
    const status = rejection ? 'Rejected' : 'Approved';
    this.queueOn(topicsOfTransaction({ hash, height: world.height, lane, status }), {
      kind: 'Transaction',
      value: { hash, is_applied: !rejection },
    });
  }

  /**
   * The order is: what earlier blocks left over, this block's matches, block and pre-commit
   * triggers, schedules, and then what all those runs set off. Genesis checks no permissions, so it
   * runs nothing and leaves its matches to the next block.
   */
  finish(transactionCount: number): void {
    const { world } = this;
    const { backlog } = world.triggers;
    this.queueMatches();
    if (!world.isGenesis) {
      // A block that is made only to work off the backlog must not add to it.
      if (transactionCount > 0 || backlog.storedSize === 0) {
        const cause = { kind: 'Block', value: { height: world.height } } as const;
        this.queueOn(
          BLOCK_STATUSES.flatMap((status) => topicsOfBlock(world.height, status)),
          cause,
        );
        this.queueOn([PRE_COMMIT_TOPIC], cause);
      }
      this.runBacklog(backlog.size);
      this.fireSchedules();
      this.runBacklog(Infinity);
    }
    if (this.hasDropped) this.announce({ kind: 'MatchesDropped' });
    backlog.store();
    this.noteNextFiring();
    const { counts } = world.triggers;
    if (this.gasUsed > 0) counts.set({ ...counts.get(), gas_used: this.gasUsed });
  }

  private queueMatches(): void {
    const { world } = this;
    const first = this.matchedEvents;
    this.matchedEvents = world.events.length;
    const { triggers } = world;
    if (triggers.counts.get().next_serial === 0) return;
    for (const match of matchesSince(world, first, () => this.hasRoom()))
      this.queue(match, CHAIN_START);
  }

  private queueOn(topics: readonly Topic[], cause: Cause): void {
    const byTopic = this.world.triggers.rows.by('topic');
    if (!topics.some((topic) => byTopic.count(topic) > 0) || !this.hasRoom()) return;
    for (const trigger of triggersOn(this.world, topics))
      this.queue({ trigger, isCall: false, cause }, CHAIN_START);
  }

  /** A call was refused if there was no room, so one that was applied is always queued. */
  private queue({ trigger: { id, serial }, isCall, cause }: Match, place: ChainPlace): void {
    if (!isCall && !this.hasRoom()) return;
    const run = { trigger: id, serial, depth: place.depth, length: place.length };
    const { backlog } = this.world.triggers;
    if (!holdsProgram(this.world, id)) {
      backlog.push({ ...run, cause: null });
    } else if (isCall) {
      backlog.push({ ...run, cause });
    } else if (this.causesWeightLeft > 0) {
      const weight = weightOf(cause);
      this.causesWeightLeft -= weight;
      backlog.push({ ...run, cause: weight > MAX_CAUSE_WEIGHT ? null : cause });
    } else {
      this.hasDropped = true;
    }
  }

  private hasRoom(): boolean {
    const { isFull } = this.world.triggers.backlog;
    this.hasDropped ||= isFull;
    return !isFull;
  }

  private runBacklog(count: number): void {
    const { backlog, rows } = this.world.triggers;
    for (let done = 0; done < count && this.weightLeft > 0; done++) {
      const run = backlog.shift();
      if (!run) return;
      const trigger = rows.get(run.trigger);
      this.weightLeft -=
        trigger?.serial === run.serial ? this.run(trigger, run, run.cause) : ENTRY_WEIGHT;
    }
  }

  /** In rounds of one instant each. What is left stays due. */
  private fireSchedules(): void {
    const { timeMs, triggers } = this.world;
    const { rows } = triggers;
    if (
      !triggers.haveSchedulesChanged &&
      (triggers.counts.get().next_firing_ms ?? Infinity) > timeMs
    )
      return;
    let ids = dueBy(rows.by('firing'), timeMs);
    let weightLeft = SCHEDULES_BLOCK_WEIGHT;
    for (let round = 0; round < MAX_FIRINGS_PER_BLOCK && ids.length > 0; round++) {
      const due = ids
        .flatMap((id) => rows.get(id) ?? [])
        .filter((trigger) => firingTimeMs(trigger) <= timeMs)
        .sort(compareTurns);
      for (const { id, serial } of due) {
        if (weightLeft <= 0) return;
        const trigger = rows.get(id);
        if (trigger?.serial !== serial) continue;
        const value = { instant_ms: trigger.next_instant_ms ?? timeMs };
        weightLeft -= this.run(trigger, CHAIN_START, { kind: 'Time', value });
      }
      ids = due.map(({ id }) => id);
    }
  }

  /** Runs a trigger, and shares what is left of its chain among the runs that it sets off. */
  private run(trigger: TriggerState, { depth, length }: ChainPlace, cause: Cause | null): number {
    const { world } = this;
    const first = world.events.length;
    const parameters = world.parameters.get();
    const gas = gasOfRun(world, trigger.id);
    const weight = runTrigger(world, trigger, gas, cause) + weightOfGas(gas.used, parameters);
    this.gasUsed += gas.used;
    const room = depth < MAX_CHAIN_DEPTH ? length - 1 : 0;
    const next: Match[] = [];
    for (const match of matchesSince(world, first, () => next.length <= room)) {
      // Otherwise a trigger that pays into the balance which it watches would feed itself.
      if (match.isCall || match.trigger.serial !== trigger.serial) next.push(match);
    }
    const kept = next.slice(0, room);
    kept.forEach((match, index) => {
      const share = Math.floor(room / kept.length) + (index < room % kept.length ? 1 : 0);
      this.queue(match, { depth: depth + 1, length: share });
    });
    if (next.length > room) this.announce({ kind: 'ChainStopped', value: trigger.id });
    return weight + ENTRY_WEIGHT * next.length;
  }

  private noteNextFiring(): void {
    const { rows, counts, haveSchedulesChanged } = this.world.triggers;
    if (!haveSchedulesChanged) return;
    const next_firing_ms = earliestMs(rows.by('firing'));
    if (next_firing_ms !== counts.get().next_firing_ms)
      counts.set({ ...counts.get(), next_firing_ms });
  }

  private announce(value: TriggerRunEvent): void {
    this.world.events.push({ transaction: null, event: { kind: 'TriggerRun', value } });
  }
}
