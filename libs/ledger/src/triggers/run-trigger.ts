import { safeU64, struct } from '@iroha-ts/codec';
import { preimage, type Rejection } from '@iroha-ts/model';
import { attempt } from '../block/attempt.js';
import { billedInstructions, chargeFee, hasFees } from '../nexus/fees.js';
import type { CallGas } from '../programs/call-gas.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { MAX_RUN_WEIGHT, MAX_UNPAID_RETRIES, RUN_WEIGHT } from './limits.js';
import type { Cause, TriggerState } from './records.js';
import { afterFiring } from './schedule.js';
import { mayWatch } from './watching.js';

/** With three bytes for each character, it stays within the weight that a failure is given. */
const MAX_FAILURE_LENGTH = 384;
const FAILURE_WEIGHT = 3 * MAX_FAILURE_LENGTH;

const runPreimage = preimage('TriggerRun', struct({ height: safeU64, position: safeU64 }));

/** Runs a trigger once, whole or not at all, with its authority's rights. Gives the weight used. */
export function runTrigger(
  world: World,
  trigger: TriggerState,
  gas: CallGas,
  cause: Cause | null,
): number {
  const { meter } = world;
  const position = world.events.length;
  world.beginCall(
    () => world.hasher.hash(runPreimage({ height: world.height, position })),
    gas,
    // The authority may have lost the right since it registered the trigger.
    cause && mayWatch(world, trigger) ? cause : null,
  );
  meter.allow(MAX_RUN_WEIGHT);
  const failure = execute(world, trigger);
  const runWeight = meter.spent + RUN_WEIGHT + trigger.id.length + (failure ? FAILURE_WEIGHT : 0);

  // Pushed unweighed, since no message may decide what else runs.
  const shown = failure && { ...failure, message: shortened(failure.message) };
  const completed = { kind: 'Completed', value: { trigger: trigger.id, failure: shown } } as const;
  world.events.push({ transaction: null, event: { kind: 'TriggerRun', value: completed } });
  meter.allow(Infinity);
  noteRun(world, trigger, failure);
  return runWeight + meter.spent;
}

/** Half of a surrogate pair would not encode. */
function shortened(message: string): string {
  return message.slice(0, MAX_FAILURE_LENGTH).toWellFormed();
}

function execute(world: World, { id, authority }: TriggerState): Rejection | null {
  const executable = world.rows(tables.executables).known(id);
  world.meter.weigh(executable);
  const pay = (): void =>
    chargeFee(world, {
      payer: authority,
      instructions: billedInstructions(world, executable),
      bytes: world.meter.spent,
      gas: world.call.gas.limit,
      choice: (key) => world.metadata.get({ kind: 'Trigger', value: id }, key),
      hasDefault: true,
    });
  return attempt(world, null, executable, authority, hasFees(world) ? pay : undefined);
}

/** Only a run that succeeds uses a repetition. */
function noteRun(world: World, { id, serial }: TriggerState, failure: Rejection | null): void {
  const hasFailed = failure !== null;
  // The run may have changed its own trigger, or removed it.
  let trigger = world.triggers.rows.get(id);
  if (trigger?.serial !== serial) return;
  if (failure?.code === 'fee_unpaid' && !maySurviveUnpaid(trigger)) {
    world.triggers.remove(id);
    return;
  }
  const before = trigger;
  if (!hasFailed && trigger.repeats.kind === 'Exactly') {
    const value = trigger.repeats.value - 1;
    trigger = value > 0 ? { ...trigger, repeats: { kind: 'Exactly', value } } : undefined;
  }
  if (trigger && trigger.next_instant_ms !== null)
    trigger = afterFiring(trigger, hasFailed, world.timeMs);
  if (!trigger) world.triggers.remove(id);
  else if (trigger !== before) world.triggers.put(trigger);
}

/** Otherwise it would use the chain for nothing, for ever. A call is paid for by its caller. */
function maySurviveUnpaid({ filter, retry_policy, retry }: TriggerState): boolean {
  if (filter.kind === 'ExecuteTrigger') return true;
  return retry_policy !== null && (retry?.used ?? 0) < MAX_UNPAID_RETRIES;
}
