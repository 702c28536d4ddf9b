import type { AskResponse, QueryOutcome } from '@iroha-ts/contracts';
import { answerFrameOf, type Query, type QueryBatch } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';
import { collectionOf } from './collections/index.js';
import { readResolverDirectory } from './collections/soradns.js';
import { readCursor } from './cursor.js';
import { ObjectReader } from './objects.js';
import { confinementOf, requireRight, type Standing, standingOf } from './read-rules.js';
import type { Snapshot } from './snapshot.js';
import type { Snapshots } from './snapshots.js';
import { readCatalog, readDirectory, readParameters, readStaking } from './views.js';

/** Well within the time that Torii gives a call. */
const HEIGHT_WAIT_MS = 2000;
/** Anyone can make up a cursor, so it is waited for only as long as replicas usually differ. */
const CURSOR_WAIT_MS = 100;

export async function answerBatch(batch: QueryBatch, snapshots: Snapshots): Promise<AskResponse> {
  const minHeight = Math.max(batch.min_height, ...(await Promise.all(batch.queries.map(heightOf))));
  const waitMs = minHeight > batch.min_height ? CURSOR_WAIT_MS : HEIGHT_WAIT_MS;
  return snapshots.use(minHeight, waitMs, async (snapshot) => {
    const standing = await standingOf(batch.reader, snapshot);
    const outcomes = [];
    for (const query of batch.queries) outcomes.push(await outcomeOf(query, standing, snapshot));
    return { height: snapshot.height, outcomes };
  });
}

/** No page is older than the one before it. A bad cursor is refused later, with its query. */
async function heightOf(query: Query): Promise<number> {
  if (query.kind !== 'List') return 0;
  return readCursor(query.value).then(
    ({ height }) => height,
    () => 0,
  );
}

async function outcomeOf(
  query: Query,
  standing: Standing,
  snapshot: Snapshot,
): Promise<QueryOutcome> {
  try {
    const value = answerFrameOf(query).encode(await answer(query, standing, snapshot));
    return { outcome: { $case: 'answer', value } };
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    const { status, code, message } = error;
    return { outcome: { $case: 'refusal', value: { status, code, message } } };
  }
}

async function answer(query: Query, standing: Standing, snapshot: Snapshot): Promise<unknown> {
  switch (query.kind) {
    case 'Get':
    case 'List': {
      const collection = collectionOf(query.value.collection);
      const reader = new ObjectReader(collection, snapshot, confinementOf(standing));
      return query.kind === 'Get' ? reader.get(query.value.id) : reader.list(query.value);
    }
    case 'Access':
      return { sees_all: confinementOf(standing) === undefined };
    case 'Parameters':
      requireRight(standing, 'settings');
      return readParameters(snapshot);
    case 'Catalog':
      requireRight(standing, 'settings');
      return readCatalog(snapshot);
    case 'Staking':
      requireRight(standing, 'everything');
      return readStaking(snapshot);
    case 'ResolverDirectory':
      requireRight(standing, 'settings');
      return readResolverDirectory(snapshot);
    case 'Directory':
      requireRight(standing, 'everything');
      return readDirectory(query.value, snapshot);
  }
}
