import { MAX_REPLICA_DETAIL_BYTES, reportSoracloudReplica } from '@iroha-ts/model';
import { type PlaneContext, TransactionRejected } from '@iroha-ts/planes';
import { errorMessage, sleep } from '@iroha-ts/platform';
import type { ReplicaState } from './assignments.js';
import type { Keeper } from './keeper.js';
import { submitUntilJudged } from './submit.js';

export type Reported = Pick<Keeper, 'state' | 'assignment' | 'changed' | 'signal'>;

/** A replica may send this many reports at once, and then one in each period. */
const BURST = 10;
const PERIOD_MS = 60_000;
/** A state that passes sooner is not worth a block. */
const PASSING_MS = 2000;
const RETRY_MS = 2000;

function fitted({ status, detail, restarts }: ReplicaState): ReplicaState {
  const text = detail?.replace(/[^ -~]+/g, ' ').slice(0, MAX_REPLICA_DETAIL_BYTES) ?? null;
  return { status, detail: text, restarts };
}

/** A crash loop is told once: its count rides along with the next change. */
function isNews(state: ReplicaState, known: ReplicaState): boolean {
  if (state.status !== known.status || state.detail !== known.detail) return true;
  return state.status === 'Healthy' && state.detail === null && state.restarts !== known.restarts;
}

/** Tells the ledger of a replica's changes of state, until its keeper stops. */
export async function keepReporting(
  plane: Pick<PlaneContext, 'submit' | 'log'>,
  keeper: Reported,
): Promise<void> {
  const { signal, changed } = keeper;
  let read = keeper.assignment.reported;
  let known: ReplicaState = read;
  let newsSinceMs: number | undefined;
  /** When every report so far will have been earned back. */
  let restedAtMs = -Infinity;
  while (!signal.aborted) {
    const { service, run, isCandidate, reported } = keeper.assignment;
    if (isNews(reported, read)) known = read = reported;
    const state = fitted(keeper.state);
    if (!isNews(state, known)) {
      newsSinceMs = undefined;
      await changed.wait(signal);
      continue;
    }
    const nowMs = performance.now();
    newsSinceMs ??= nowMs;
    const isSettled = state.status === 'Healthy' || state.status === 'Failed';
    // A rollout waits for these, and a candidate has only so many failures.
    const allowedAtMs = isCandidate && isSettled ? 0 : restedAtMs - (BURST - 1) * PERIOD_MS;
    const waitMs = Math.max(allowedAtMs, isSettled ? 0 : newsSinceMs + PASSING_MS) - nowMs;
    if (waitMs > 0) {
      await changed.wait(signal, waitMs);
      continue;
    }
    restedAtMs = Math.max(restedAtMs, nowMs) + PERIOD_MS;
    const report = reportSoracloudReplica({ service_name: service, run, ...state });
    try {
      await submitUntilJudged(plane, report, signal);
    } catch (error) {
      if (error === signal.reason) return;
      const isFinal = error instanceof TransactionRejected;
      const fields = { hosted: service, cause: errorMessage(error) };
      plane.log[isFinal ? 'info' : 'warn'](fields, "a replica's report was not applied");
      if (!isFinal) {
        await sleep(RETRY_MS, signal);
        continue;
      }
    }
    known = state;
    newsSinceMs = undefined;
  }
}
