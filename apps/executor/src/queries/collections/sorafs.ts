// Pins, storage providers, replication orders, challenges and quotas.
import { fromJson } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import {
  type AccountId,
  type Challenge,
  CHALLENGE_STATUSES,
  ORDER_STATUSES,
  type Pin,
  PIN_STATUSES,
  type Provider,
  PROVIDER_STATUSES,
  type Quota,
  type ReplicationOrder,
  SorafsId,
} from '@iroha-ts/model';
import { parseCid } from '@iroha-ts/sorafs';
import { asStored, type Collection, tableCollection } from '../collection.js';
import {
  accountField,
  enumField,
  type Field,
  idField,
  integerField,
  textField,
} from '../fields.js';
import { expected, type IdReader, readAccountKey } from '../ids.js';
import type { Snapshot } from '../snapshot.js';
import { INDEXES, type TermIndex } from '../terms.js';

const readId = (text: string, { json }: Snapshot): string => fromJson(SorafsId, text.trim(), json);
const hexField = idField(readId);

/** The digest comes first, because an owner's label may hold a "/". */
const readPinKey: IdReader = async (text, snapshot) => {
  const mark = text.indexOf('/');
  if (mark < 0) throw expected('<manifest digest>/<owner>', text);
  const digest = readId(text.slice(0, mark), snapshot);
  return `${digest}/${await readAccountKey(text.slice(mark + 1), snapshot)}`;
};

export const pins: Collection<Pin> = tableCollection(tables.pins, asStored<Pin>, {
  noun: 'pin',
  readId: readPinKey,
  fields: {
    digest: hexField((it) => it.digest, 'prefix'),
    owner: accountField((it) => it.owner, INDEXES.pins.owner),
    root_cid: idField((text) => parseCid(text))((it) => it.root_cid, INDEXES.pins.root),
    status: enumField(PIN_STATUSES)((it) => it.status, INDEXES.pins.status),
    content_length: integerField((it) => it.content_length),
    car_size: integerField((it) => it.car_size),
    min_replicas: integerField((it) => it.min_replicas),
    registered_at_ms: integerField((it) => it.registered_at_ms),
    expires_at_ms: integerField((it) => it.expires_at_ms),
  },
  own: { fields: ['owner'] },
});

export const providers: Collection<Provider> = tableCollection(
  tables.providers,
  asStored<Provider>,
  {
    noun: 'provider',
    readId,
    fields: {
      id: hexField((it) => it.id, 'key'),
      peer: idField((text) => parsePublicKey(text))((it) => it.peer),
      owner: accountField((it) => it.owner, INDEXES.providers.owner),
      status: enumField(PROVIDER_STATUSES)((it) => it.status),
      capacity_bytes: integerField((it) => it.capacity_bytes),
      used_bytes: integerField((it) => it.used_bytes),
    },
    own: { fields: ['owner'] },
  },
);

interface OfReplica {
  readonly id: string;
  readonly digest: string;
  readonly owner: AccountId;
  readonly provider_id: string;
  readonly status: string;
}

function replicaFields<Item extends OfReplica>(
  indexes: Record<'digest' | 'owner' | 'provider' | 'status', TermIndex>,
  statuses: readonly string[],
): Record<string, Field<Item>> {
  return {
    id: hexField((it) => it.id, 'key'),
    digest: hexField((it) => it.digest, indexes.digest),
    owner: accountField((it) => it.owner, indexes.owner),
    provider_id: hexField((it) => it.provider_id, indexes.provider),
    status: enumField(statuses)((it) => it.status, indexes.status),
  };
}

export const orders: Collection<ReplicationOrder> = tableCollection(
  tables.orders,
  asStored<ReplicationOrder>,
  {
    noun: 'order',
    readId,
    fields: {
      ...replicaFields<ReplicationOrder>(INDEXES.orders, ORDER_STATUSES),
      issued_at_ms: integerField((it) => it.issued_at_ms),
      deadline_ms: integerField((it) => it.deadline_ms),
    },
    own: { fields: ['owner'] },
  },
);

export const challenges: Collection<Challenge> = tableCollection(
  tables.challenges,
  asStored<Challenge>,
  {
    noun: 'challenge',
    readId,
    fields: {
      ...replicaFields<Challenge>(INDEXES.challenges, CHALLENGE_STATUSES),
      reason: textField((it) => it.reason),
      opened_at_ms: integerField((it) => it.opened_at_ms),
      closed_at_ms: integerField((it) => it.closed_at_ms),
    },
    own: { fields: ['owner'] },
  },
);

export const quotas: Collection<Quota> = tableCollection(tables.quotas, asStored<Quota>, {
  noun: 'quota',
  readId: readAccountKey,
  fields: {
    account: accountField((it) => it.account, 'key'),
    used_bytes: integerField((it) => it.used_bytes),
    pins: integerField((it) => it.pins),
  },
  own: { fields: ['account'] },
});
