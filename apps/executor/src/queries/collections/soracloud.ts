import { encodeUtf8, fromJson, type Type } from '@iroha-ts/codec';
import { parsePublicKey, portableCrypto } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import {
  type AccountId,
  BindingName,
  type ConfigStatus,
  EXECUTION_PLANES,
  normalizeSoradnsName,
  ROLLOUT_STATUSES,
  type RouteTable,
  SECRET_TAG_BYTES,
  type SecretStatus,
  type ServiceConfig,
  type ServiceSecret,
  ServiceVersion,
  type SoracloudApp,
  type SoracloudHost,
  SoracloudName,
  type SoracloudRevision,
  type SoracloudService,
} from '@iroha-ts/model';
import { keysFor } from '@iroha-ts/soracloud';
import { asStored, type Collection, known, tableCollection } from '../collection.js';
import { accountField, enumField, type Field, idField, integerField } from '../fields.js';
import { type IdReader, pairOf } from '../ids.js';
import type { Entry, Snapshot } from '../snapshot.js';
import { INDEXES, type TermIndex } from '../terms.js';
import { holdsToken } from './grants.js';

const readerOf =
  (type: Type<string>): IdReader =>
  (text, { json }) =>
    fromJson(type, text, json);

const readName = readerOf(SoracloudName);
const readPeer = (text: string): string => parsePublicKey(text);
const own = { fields: ['owned_by'] };

export const apps: Collection<SoracloudApp> = tableCollection(
  tables.soracloudApps,
  asStored<SoracloudApp>,
  {
    noun: 'app',
    readId: readName,
    fields: {
      app_name: idField(readName)((it) => it.app_name, 'key'),
      owned_by: accountField((it) => it.owned_by, INDEXES.soracloudApps.owner),
      host: idField(normalizeSoradnsName)((it) => it.host),
    },
    own,
  },
);

export const routes: Collection<RouteTable> = tableCollection(
  tables.soracloudRoutes,
  asStored<RouteTable>,
  {
    noun: 'route_table',
    readId: normalizeSoradnsName,
    fields: {
      host: idField(normalizeSoradnsName)((it) => it.host, 'key'),
      owned_by: accountField((it) => it.owned_by, INDEXES.soracloudRoutes.owner),
      app_name: idField(readName)((it) => it.app_name),
    },
    own,
  },
);

export const services: Collection<SoracloudService> = tableCollection(
  tables.soracloudServices,
  asStored<SoracloudService>,
  {
    noun: 'service',
    readId: readName,
    fields: {
      service_name: idField(readName)((it) => it.service_name, 'key'),
      app_name: idField(readName)((it) => it.app_name, INDEXES.soracloudServices.app),
      owned_by: accountField((it) => it.owned_by, INDEXES.soracloudServices.owner),
      execution_plane: enumField(EXECUTION_PLANES)((it) => it.execution_plane),
      rollout_status: enumField(ROLLOUT_STATUSES)((it) => it.rollout.status),
    },
    own,
  },
);

function fieldsOfEntry<Item extends { service_name: string; owned_by: AccountId }>({
  owner,
}: Record<'owner', TermIndex>): Record<string, Field<Item>> {
  return {
    service_name: idField(readName)((it) => it.service_name, 'prefix'),
    owned_by: accountField((it) => it.owned_by, owner),
  };
}

export const revisions: Collection<SoracloudRevision> = tableCollection(
  tables.soracloudRevisions,
  asStored<SoracloudRevision>,
  {
    noun: 'revision',
    readId: pairOf('<service>/<version>', readName, readerOf(ServiceVersion)),
    fields: {
      ...fieldsOfEntry(INDEXES.soracloudRevisions),
      created_at_ms: integerField((it) => it.created_at_ms),
    },
    own,
  },
);

const readBindingId = pairOf('<service>/<name>', readName, readerOf(BindingName));

function configStatus({ value: { value, ...entry } }: Entry<ServiceConfig>): ConfigStatus {
  const bytes = encodeUtf8(value);
  const value_hash = portableCrypto.hashFunction('blake2b-256').hash(bytes);
  return { ...entry, value_bytes: bytes.length, value_hash };
}

export const configs: Collection<ConfigStatus> = tableCollection(
  tables.soracloudConfigs,
  (entries: Entry<ServiceConfig>[]) => entries.map(configStatus),
  { noun: 'config', readId: readBindingId, fields: fieldsOfEntry(INDEXES.soracloudConfigs), own },
);

async function secretStatuses(
  entries: Entry<ServiceSecret>[],
  snapshot: Snapshot,
): Promise<SecretStatus[]> {
  const names = [...new Set(entries.map(({ value }) => value.service_name))];
  const records = await snapshot.getAll(tables.soracloudServices, names);
  const adverts = await snapshot.whole(tables.soracloudHosts);
  return entries.map(({ value: { envelope, ...entry } }) => {
    const assigned = known(records.get(entry.service_name), entry.service_name).hosts.map(
      ({ host }) => ({ host, encryption_key: known(adverts.get(host), host).encryption_key }),
    );
    const served = assigned.filter((recipient) => keysFor(envelope, recipient).length > 0);
    return {
      ...entry,
      value_bytes: envelope.ciphertext.length - SECRET_TAG_BYTES,
      hosts: served.map(({ host }) => host),
      awaiting_hosts: assigned.filter((it) => !served.includes(it)).map(({ host }) => host),
    };
  });
}

export const secrets: Collection<SecretStatus> = tableCollection(
  tables.soracloudSecrets,
  secretStatuses,
  { noun: 'secret', readId: readBindingId, fields: fieldsOfEntry(INDEXES.soracloudSecrets), own },
);

/** Whoever may deploy has to know the hosts, to seal secrets to them. */
async function hostsKnownTo(account: AccountId, snapshot: Snapshot): Promise<string[]> {
  const mayDeploy = await holdsToken(account, { kind: 'CanDeploySoracloud' }, snapshot);
  return mayDeploy ? [...(await snapshot.whole(tables.soracloudHosts)).keys()] : [];
}

export const hosts: Collection<SoracloudHost> = tableCollection(
  tables.soracloudHosts,
  asStored<SoracloudHost>,
  {
    noun: 'host',
    readId: readPeer,
    fields: { peer: idField(readPeer)((it) => it.peer, 'key') },
    own: { fields: ['peer'], values: hostsKnownTo },
  },
);
