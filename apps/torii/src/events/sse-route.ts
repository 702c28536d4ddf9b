import { type EventFilter, GENESIS_HEIGHT, StreamEvent } from '@iroha-ts/model';
import { CodedError, type JsonContext } from '@iroha-ts/codec';
import type { Logger } from '@iroha-ts/platform';
import type { OutgoingHttpHeaders } from 'node:http';
import type { Counter } from 'prom-client';
import type { AccessGuard } from '../access/access-guard.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import { END_OF_BLOCK, parsePosition, type Position } from '../chain/position.js';
import { parseParameter } from '../http/parameters.js';
import type { RouteDeclaration } from '../routing/declaration.js';
import { integer, parsed, text } from '../routing/parameter.js';
import type { Call, Routes, ValuesOf } from '../routing/routes.js';
import { condition, parseFilters, SIMPLE_FIELDS } from './parse-filters.js';
import { Selection } from './selection.js';
import { type SseTiming, SseWriter } from './sse-writer.js';
import {
  deliveries,
  type Delivery,
  type EventModules,
  type SubscriptionRequest,
} from './subscription.js';

export interface SseModules extends EventModules {
  readonly chain: ChainFollower;
  readonly guard: AccessGuard;
  readonly timing: SseTiming;
  readonly dropped: Counter;
  readonly draining: AbortSignal;
  readonly log: Logger;
}

const START = {
  from_height: integer('Starts with this block, and not with the next one.', GENESIS_HEIGHT),
  after: parsed(
    'Resumes after this event id. The header Last-Event-ID overrides it.',
    parsePosition,
  ),
};

const PARAMETERS = {
  filter: text(
    'An EventFilter as JSON, an {op, args} expression, or a list of them: any may match.',
  ),
  tx_hash: text('Only this transaction. Its status so far comes first.'),
  tx_status: text('Only transactions that are Queued, Expired, Approved or Rejected.'),
  tx_block_height: text('Only the transactions in this block.'),
  block_status: text('Only the Committed or the Applied event of each block.'),
  block_height: text('Only the Committed and Applied events of this block.'),
  ...START,
};
type SseCall = Call<ValuesOf<typeof START>>;

const STREAM = {
  method: 'GET',
  reply: {
    mediaTypes: ['text/event-stream'],
    description: 'Server-Sent Events',
    schema: StreamEvent,
  },
  errors: { 410: 'This peer started from a snapshot, and lacks those events' },
} as const;

export function addSseRoute(routes: Routes, modules: SseModules): void {
  const stream = streamer(modules);
  routes.add(
    {
      ...STREAM,
      path: '/v1/events/sse',
      tag: 'Events',
      summary: 'Follow events, from now or from where a stream broke off',
      parameters: PARAMETERS,
    },
    (call) => stream(call, filtersOf(call.parameters, call.json)),
  );
}

/** A stream of one kind of event. It starts and resumes as the general one does. */
export function addFilteredSseRoute(
  routes: Routes,
  modules: SseModules,
  route: Pick<RouteDeclaration, 'path' | 'tag' | 'summary'>,
  filter: EventFilter,
): void {
  const stream = streamer(modules);
  routes.add({ ...STREAM, ...route, parameters: START }, (call) => stream(call, [filter]));
}

function streamer(modules: SseModules): (call: SseCall, filters: EventFilter[]) => Promise<void> {
  const writers = new Set<SseWriter>();
  modules.draining.addEventListener('abort', () => {
    for (const writer of writers) writer.end('service_unavailable');
  });
  return (call, filters) => modules.feed.subscribe(() => serve(modules, call, filters, writers));
}

async function serve(
  modules: SseModules,
  call: SseCall,
  filters: EventFilter[],
  writers: Set<SseWriter>,
): Promise<void> {
  const { request, reply } = call;
  const source = permitted(modules, call, await requestOf(modules, call, filters));
  // Until the first delivery, a failure can still be an HTTP status.
  let delivery = (await source.next()).value;
  void reply.hijack();
  const writer = new SseWriter(
    reply.raw,
    modules.timing,
    reply.getHeaders() as OutgoingHttpHeaders,
  );
  writers.add(writer);
  try {
    await writer.send(delivery);
    while (writer.isOpen && !modules.draining.aborted && request.method === 'GET') {
      delivery = (await source.next()).value;
      await writer.send(delivery);
    }
    writer.end('service_unavailable');
  } catch (error) {
    if (!(error instanceof CodedError)) modules.log.error({ err: error }, 'an event stream failed');
    writer.end(error instanceof CodedError ? String(error.code) : 'internal_error');
  } finally {
    writers.delete(writer);
    if (writer.hasStalled) modules.dropped.inc();
  }
}

/** Any block may revoke the reader's right, so it is checked again before that block is shown. */
async function* permitted(
  modules: SseModules,
  { reader }: SseCall,
  request: SubscriptionRequest,
): AsyncGenerator<Delivery, never> {
  const source = deliveries(modules, request);
  for (let checkedHeight = 0; ;) {
    const { value: delivery } = await source.next();
    const { height } = modules.chain;
    if (height > checkedHeight) await modules.guard.requireSeesAll(reader);
    checkedHeight = height;
    yield delivery;
  }
}

/** A value that is wrong by itself is blamed on its own parameter. */
function filtersOf(parameters: ValuesOf<typeof PARAMETERS>, json: JsonContext): EventFilter[] {
  for (const field of SIMPLE_FIELDS) {
    const value = parameters[field];
    if (value !== undefined) parseParameter(field, () => condition(field, value));
  }
  return parseParameter('filter', () => parseFilters(parameters.filter, parameters, json));
}

async function requestOf(
  { chain }: SseModules,
  call: SseCall,
  filters: EventFilter[],
): Promise<SubscriptionRequest> {
  const { parameters, json, request } = call;
  const lastId = request.headers['last-event-id']?.toString().trim();
  const resumed = lastId
    ? parseParameter('Last-Event-ID', () => parsePosition(lastId))
    : parameters.after;
  const startsAfter = async (): Promise<Position> => {
    // Another replica may already have shown a later height than the one that is cached here.
    const next = parameters.from_height ?? (await chain.refresh()).height + 1;
    return { height: next - 1, index: END_OF_BLOCK };
  };
  const after = resumed ?? (await startsAfter());
  return { selection: new Selection(filters), after, isResumed: resumed !== undefined, json };
}
