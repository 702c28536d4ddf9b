import { string } from '@iroha-ts/codec';
import {
  type AccountId,
  Challenge,
  Pin,
  Provider,
  Quota,
  ReplicationOrder,
  SorafsSettings,
} from '@iroha-ts/model';
import { accountKey } from '../state/keys.js';
import { defineTable, fixed, type IndexRule, moving } from '../state/table.js';
import { termsOfTime } from '../triggers/timetable.js';
import { bucketOf } from './buckets.js';

export interface PinName {
  readonly digest: string;
  readonly owner: AccountId;
}

export function pinKey({ digest, owner }: PinName): string {
  return `${digest}/${accountKey(owner)}`;
}

function byTime<Value>(timeOf: (value: Value) => number | null): IndexRule<Value> {
  return moving((_, value) => {
    const timeMs = timeOf(value);
    return timeMs === null ? [] : termsOfTime(timeMs);
  });
}

function where<Value>(
  holds: (value: Value) => boolean,
  termOf: (value: Value) => string,
): IndexRule<Value> {
  return moving((_, value) => (holds(value) ? [termOf(value)] : []));
}

/** The term under which a table lists all its keys. */
export const ALL = '';

const isLive = (pin: Pin): boolean => pin.status !== 'Retired';

function endOf({ status, upload_by_ms, expires_at_ms }: Pin): number | null {
  const ends = [upload_by_ms, expires_at_ms].filter((end) => end !== null);
  return status === 'Retired' || ends.length === 0 ? null : Math.min(...ends);
}

export const sorafsTables = {
  /** One entry, once the custom parameter is set: its payload, decoded. */
  sorafsSettings: defineTable(48, 'SoraFS settings', SorafsSettings),
  /** By `pinKey`. A retired pin is history, and holds nothing back. */
  pins: defineTable(49, 'pins', Pin).indexed({
    all: fixed(() => [ALL]),
    account: where(isLive, ({ owner }) => accountKey(owner)),
    digest: where(isLive, ({ digest }) => digest),
    root: fixed((_, { root_cid }) => [root_cid]),
    retired: where<Pin>(
      (pin) => !isLive(pin),
      ({ owner }) => accountKey(owner),
    ),
    short: moving((_, { status, replicas, min_replicas, digest }) =>
      status === 'Active' && replicas.length < min_replicas ? [ALL, bucketOf(digest)] : [],
    ),
    due: byTime(endOf),
    forgotten: byTime<Pin>(({ retirement }) => retirement?.forget_at_ms ?? null),
  }),
  /** By id. */
  providers: defineTable(50, 'storage providers', Provider).indexed({
    all: fixed(() => [ALL]),
    account: moving((_, { owner }) => (owner === null ? [] : [accountKey(owner)])),
    due: byTime<Provider>(({ due_at_ms }) => due_at_ms),
  }),
  /** By id. */
  orders: defineTable(51, 'replication orders', ReplicationOrder).indexed({
    pin: fixed((_, order) => [pinKey(order)]),
    /** The provider's id, and then a bucket. */
    provider: fixed((id, { provider_id }) => [provider_id + bucketOf(id)]),
    /** These two are for the provider's own service. */
    holder: fixed((_, { provider_id }) => [provider_id]),
    issued: where<ReplicationOrder>(
      ({ status }) => status === 'Issued',
      ({ provider_id }) => provider_id,
    ),
    due: byTime<ReplicationOrder>(({ deadline_ms }) => deadline_ms),
  }),
  /** By id. */
  challenges: defineTable(52, 'challenges', Challenge).indexed({
    pin: fixed((_, challenge) => [pinKey(challenge)]),
    open: where<Challenge>(
      ({ status }) => status === 'Open',
      ({ provider_id }) => provider_id,
    ),
    due: byTime<Challenge>((it) =>
      it.status === 'Open' ? (it.deadline_ms ?? it.opened_at_ms) : null,
    ),
  }),
  /** By `accountKey`, for an account with a live pin or a limit of its own. */
  quotas: defineTable(53, 'storage quotas', Quota).indexed({ account: fixed((key) => [key]) }),
  /** One entry, while pins that are short of replicas are being offered new room: the last key done. */
  pinSweep: defineTable(54, 'pin sweep', string),
} as const;
