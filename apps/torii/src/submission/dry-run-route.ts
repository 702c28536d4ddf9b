import { status } from '@grpc/grpc-js';
import {
  DryRunOutcome,
  eventName,
  MAX_DRY_RUN_BYTES,
  type Rehearsal,
  RehearsalFrame,
  SignedTransaction,
} from '@iroha-ts/model';
import { HttpError, RpcError } from '@iroha-ts/platform';
import type { LiveStateRpc } from '../chain/live-entries.js';
import { JSON_TYPE, mediaTypeOf, NORITO } from '../http/media-types.js';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from '../limits/read-limit.js';
import type { Routes } from '../routing/routes.js';
import { decodeOffer, offerOfBody } from './decode-body.js';
import { tooLarge } from './refusals.js';

export interface DryRunModules {
  readonly live: LiveStateRpc;
  readonly limit: ReadLimit;
}

export function addDryRunRoute(routes: Routes, { live, limit }: DryRunModules): void {
  routes.add(
    {
      method: 'POST',
      path: '/v1/pipeline/transactions/dry-run',
      tag: 'Transactions',
      summary: 'Show what a transaction would do, without submitting it',
      description: 'Its signature and its age are not checked, and it sets off no triggers.',
      body: {
        mediaTypes: [JSON_TYPE, NORITO],
        description: 'A transaction',
        schema: SignedTransaction,
      },
      maxBodyBytes: 4 * MAX_DRY_RUN_BYTES,
      reply: DryRunOutcome,
      errors: { 413: 'It is too large, or does too much, for a dry run' },
    },
    async ({ body, context, request }) => {
      const isJson = mediaTypeOf(request.headers['content-type'] ?? '') === JSON_TYPE;
      const { envelope } = decodeOffer(offerOfBody(body, isJson), context.constants);
      if (envelope.length > MAX_DRY_RUN_BYTES) {
        throw tooLarge(`a dry run takes a transaction of at most ${MAX_DRY_RUN_BYTES} bytes`);
      }
      const { rehearsal } = await limit.run(() => live.dryRun({ envelope }, CALL).catch(asRefusal));
      return outcomeOf(RehearsalFrame.decode(rehearsal));
    },
  );
}

function outcomeOf({ height, rejection, gas_used, events }: Rehearsal): DryRunOutcome {
  const [fee = null] = events.flatMap(({ kind, value: event }) =>
    kind === 'Asset' && event.kind === 'FeePaid'
      ? { asset: event.value.source.definition, quantity: event.value.quantity }
      : [],
  );
  return {
    status: rejection ? 'Rejected' : 'Applied',
    height,
    rejection,
    fee,
    gas_used,
    events: events.map((data) => ({ event: eventName(data), data })),
  };
}

/** Of work that the executor does for a reader, on the state in its memory. */
export function asRefusal(error: unknown): never {
  if (!(error instanceof RpcError)) throw error;
  const { code, message } = error;
  if (code === 'too_many_dry_runs' || code === 'too_many_views')
    throw new HttpError(429, code, message, {}, { 'retry-after': '1' });
  if (error.status !== status.INVALID_ARGUMENT) throw error;
  throw new HttpError(code === 'dry_run_too_large' ? 413 : 400, code, message);
}
