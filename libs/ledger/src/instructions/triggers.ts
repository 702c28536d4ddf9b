import {
  type EventFilter,
  type Instruction,
  type Repeats,
  type SupplyBox,
  type Trigger,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { authorityOfTrigger, theAccountItself, token } from '../permissions/rights.js';
import { allOf, anyOf, on, type Rule } from '../permissions/rule.js';
import { weightOf } from '../state/meter.js';
import type { World } from '../state/world.js';
import { MAX_CAUSE_WEIGHT, MAX_EXECUTABLE_WEIGHT } from '../triggers/limits.js';
import { whyNeverMatched } from '../triggers/never-matched.js';
import { checkProgram, holdsProgram } from '../triggers/programs.js';
import { familyOf, type TriggerState } from '../triggers/records.js';
import { firstInstantMs } from '../triggers/schedule.js';
import { mayWatch } from '../triggers/watching.js';
import { instruction, type Variant } from './instruction.js';

const MAX_REPETITIONS = 0xffffffff;

type Action = Trigger['action'];

const watcher: Rule<Action> = (world, action) =>
  mayWatch(world, action)
    ? 'skip'
    : { deny: () => "would watch others' events with an authority that lacks CanReadLedger" };

export const registerTrigger = instruction<Trigger>('register a trigger with this authority', {
  allowed: allOf(
    on(({ action }) => action.authority, anyOf(theAccountItself, token('CanRegisterTrigger'))),
    on(({ action }) => action, watcher),
  ),
  apply(world, trigger) {
    world.requireAccount(trigger.action.authority);
    checkExecutable(world, trigger.action);
    checkProgram(world, trigger.action);
    const problem = actionProblem(trigger) ?? whyNeverMatched(trigger, world.height);
    if (problem !== undefined) throw new RejectionError('invalid_instruction', problem);
    world.triggers.add(trigger, firstInstantMs(world, trigger.action.filter));
    world.emit({ kind: 'Trigger', value: { kind: 'Created', value: trigger } });
  },
});

function checkExecutable(world: World, { executable }: Action): void {
  const { max_instructions } = world.parameters.get().transaction;
  if (
    (executable.kind !== 'Instructions' || executable.value.length <= max_instructions) &&
    weightOf(executable) <= MAX_EXECUTABLE_WEIGHT
  ) {
    return;
  }
  const message = `a trigger may hold ${max_instructions} instructions, of about ${MAX_EXECUTABLE_WEIGHT} bytes in all`;
  throw new RejectionError('limit_exceeded', message);
}

/** Why the trigger could never do what it seems to. */
function actionProblem({ action: { filter, repeats, retry_policy } }: Trigger): string | undefined {
  if (repeats.kind === 'Exactly' && repeats.value === 0) return 'a trigger needs a repetition';
  if (retry_policy !== null && familyOf(filter) !== 'Schedule') {
    return 'only a schedule can have a retry policy';
  }
  if (firesOnce(filter) && (repeats.kind !== 'Exactly' || repeats.value !== 1)) {
    return 'a schedule with no period fires once, so it needs exactly one repetition';
  }
  const { kind, value } = filter;
  if (kind === 'Time' && value.kind === 'Schedule' && value.value.period_ms === 0) {
    return 'period_ms must be above zero';
  }
  return undefined;
}

function firesOnce({ kind, value }: EventFilter): boolean {
  return kind === 'Time' && value.kind === 'Schedule' && value.value.period_ms === null;
}

type RepetitionChange = Variant<SupplyBox, 'TriggerRepetitions'>;

const modifier: Rule<RepetitionChange> = on(
  ({ destination }) => destination,
  anyOf(authorityOfTrigger, token('CanModifyTrigger')),
);

export const mintRepetitions = instruction<RepetitionChange>('add repetitions to this trigger', {
  allowed: modifier,
  apply(world, { destination: id, object: by }) {
    const trigger = world.triggers.require(id);
    if (firesOnce(trigger.filter)) {
      throw new RejectionError(
        'invalid_instruction',
        `trigger ${id} has no period, so it fires once`,
      );
    }
    world.triggers.put({ ...trigger, repeats: repeatsAfter(trigger, by) });
    world.emit({ kind: 'Trigger', value: { kind: 'Extended', value: { trigger: id, by } } });
  },
});

export const burnRepetitions = instruction<RepetitionChange>('take repetitions from this trigger', {
  allowed: modifier,
  apply(world, { destination: id, object: by }) {
    const trigger = world.triggers.require(id);
    const repeats = repeatsAfter(trigger, -by);
    world.triggers.put({ ...trigger, repeats });
    world.emit({ kind: 'Trigger', value: { kind: 'Shortened', value: { trigger: id, by } } });
    if (repeats.value === 0) world.triggers.remove(id);
  },
});

function repeatsAfter(
  { id, repeats }: TriggerState,
  change: number,
): Extract<Repeats, { kind: 'Exactly' }> {
  if (repeats.kind !== 'Exactly') {
    throw new RejectionError('overflow', `trigger ${id} repeats indefinitely, so it has no count`);
  }
  const value = repeats.value + change;
  if (value >= 0 && value <= MAX_REPETITIONS) return { kind: 'Exactly', value };
  const message = `trigger ${id} has ${repeats.value} repetitions, and may have from 0 to ${MAX_REPETITIONS}`;
  throw new RejectionError('overflow', message);
}

/** The run comes after the block's transactions, and its failure does not undo the call. */
export const executeTrigger = instruction<Variant<Instruction, 'ExecuteTrigger'>>(
  'call this trigger',
  {
    allowed: on(({ trigger }) => trigger, anyOf(authorityOfTrigger, token('CanExecuteTrigger'))),
    apply(world, { trigger, args }, authority) {
      const { filter } = world.triggers.require(trigger);
      if (filter.kind !== 'ExecuteTrigger') {
        const message = `trigger ${trigger} has a ${filter.kind} filter, so it takes no calls`;
        throw new RejectionError('invalid_instruction', message);
      }
      const caller = filter.value.authority ?? authority;
      if (caller !== authority) {
        const message = `trigger ${trigger} takes calls from ${world.address(caller)} only`;
        throw new RejectionError('not_permitted', message);
      }
      if (args.length > MAX_CAUSE_WEIGHT && holdsProgram(world, trigger)) {
        const message = `the arguments of a trigger's program may have ${MAX_CAUSE_WEIGHT} characters`;
        throw new RejectionError('limit_exceeded', message);
      }
      world.triggers.backlog.requireRoom();
      world.emit({
        kind: 'TriggerRun',
        value: { kind: 'Called', value: { trigger, authority, args } },
      });
    },
  },
);
