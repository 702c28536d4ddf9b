// Config entries and secrets. The ledger sees a secret only as its envelope.
import { utf8Length } from '@iroha-ts/codec';
import {
  type Json,
  MAX_BINDING_BYTES,
  MAX_BINDINGS,
  SECRET_TAG_BYTES,
  type SecretEnvelope,
  type SecretRecipient,
  type ServiceConfig,
  serviceEntryKey,
  SORACLOUD_SCHEMA_VERSION,
  type SoracloudBody,
  type SoracloudRevision,
  type SoracloudService,
  type WrappedKey,
} from '@iroha-ts/model';
import { keysFor, nestedNames, owesKey } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { instruction, unsupported } from '../instructions/instruction.js';
import { actingService, byPlane } from '../planes/service-keys.js';
import type { Table } from '../state/table.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import {
  checkCount,
  emit,
  namesOf,
  ownerOfService,
  requireService,
  runningRevisions,
  saveService,
} from './state.js';

type Entry = Omit<ServiceConfig, 'value'>;

interface Kind<Content> {
  readonly noun: string;
  readonly nouns: string;
  readonly table: Table<Entry & Content, 'service'>;
  readonly required: 'required_config_names' | 'required_secret_names';
  readonly event: 'ConfigChanged' | 'SecretChanged';
}

const CONFIG: Kind<{ readonly value: Json }> = {
  noun: 'config entry',
  nouns: 'config entries',
  table: tables.soracloudConfigs,
  required: 'required_config_names',
  event: 'ConfigChanged',
};

const SECRET: Kind<{ readonly envelope: SecretEnvelope }> = {
  noun: 'secret',
  nouns: 'secrets',
  table: tables.soracloudSecrets,
  required: 'required_secret_names',
  event: 'SecretChanged',
};

export const setConfig = instruction<SoracloudBody<'SetSoracloudConfig'>>(
  "set this service's config",
  {
    allowed: ownerOfService,
    apply(world, { service_name, name, value }) {
      const service = requireService(world, service_name);
      saveService(
        world,
        value === null
          ? remove(world, CONFIG, service, name)
          : putConfig(world, service, name, value),
      );
    },
  },
);

export const setSecret = instruction<SoracloudBody<'SetSoracloudSecret'>>(
  "set this service's secret",
  {
    allowed: ownerOfService,
    apply(world, { service_name, name, envelope }) {
      const service = requireService(world, service_name);
      saveService(
        world,
        envelope ? putSecret(world, service, name, envelope) : remove(world, SECRET, service, name),
      );
    },
  },
);

export const rewrapSecret = instruction<SoracloudBody<'RewrapSoracloudSecret'>>(
  "pass on a secret's key",
  {
    allowed: byPlane('soracloud'),
    apply(world, { service_name, name, generation, keys }) {
      const { peer } = actingService(world);
      const recipients = recipientsOf(world, requireService(world, service_name));
      const [rows, id] = [world.rows(tables.soracloudSecrets), serviceEntryKey(service_name, name)];
      const secret = rows.get(id);
      if (secret?.generation !== generation) {
        const message = `${service_name} has no secret ${name} of generation ${generation}`;
        throw new RejectionError('not_found', message);
      }
      const sender = recipients.find(({ host }) => host === peer);
      if (!sender || keysFor(secret.envelope, sender).length === 0) {
        const message = `${peer} is not a host of ${service_name} that has the key of ${name}`;
        throw new RejectionError('not_permitted', message);
      }
      if (keys.length === 0 || keys.some(({ wrapped_by }) => wrapped_by !== peer)) {
        const message = 'a host passes on one key or more, each in its own name';
        throw new RejectionError('invalid_instruction', message);
      }
      const inUse = new Set(recipients.map(({ encryption_key }) => encryption_key));
      const kept = secret.envelope.keys.filter(({ encryption_key }) => inUse.has(encryption_key));
      let envelope = { ...secret.envelope, keys: kept };
      for (const key of keys) {
        if (!recipients.some((recipient) => isFor(key, recipient))) {
          const message = `${key.host} is not a host of ${service_name} with that encryption key`;
          throw new RejectionError('not_found', message);
        }
        if (!owesKey(envelope, peer, key)) {
          throw new RejectionError('already_exists', `host ${key.host} already has that key`);
        }
        envelope = { ...envelope, keys: [...envelope.keys, key] };
      }
      world.meter.weighRewrite(envelope);
      rows.set(id, { ...secret, envelope: detached(envelope) });
    },
  },
);

/** The caller stores the service that this gives, as for `putSecret`. */
export function putConfig(
  world: World,
  service: SoracloudService,
  name: string,
  value: Json,
): SoracloudService {
  checkCount(utf8Length(value), MAX_BINDING_BYTES, 'a config entry', 'bytes');
  // Hosts restart replicas for a change, and a deploy that is run again gives the same values.
  const old = world.rows(tables.soracloudConfigs).get(serviceEntryKey(service.service_name, name));
  return old?.value === value ? service : put(world, CONFIG, service, name, { value });
}

export function putSecret(
  world: World,
  service: SoracloudService,
  name: string,
  envelope: SecretEnvelope,
): SoracloudService {
  const { schema_version, ciphertext, keys } = envelope;
  if (schema_version !== SORACLOUD_SCHEMA_VERSION) {
    throw unsupported(`secret envelopes of version ${schema_version}`);
  }
  if (ciphertext.length < SECRET_TAG_BYTES || keys.some(({ wrapped_by }) => wrapped_by !== null)) {
    const message = `the envelope of ${name} is cut short, or has keys that a host passed on`;
    throw new RejectionError('invalid_instruction', message);
  }
  const recipients = recipientsOf(world, service);
  if (recipients.length === 0) {
    const message = `${service.service_name} has no host to seal the secret ${name} to`;
    throw new RejectionError('invalid_state', message);
  }
  const isExact = recipients.every((recipient) => keys.some((key) => isFor(key, recipient)));
  if (!isExact || keys.length !== recipients.length) {
    const hosts = recipients.map(({ host }) => host).join(', ');
    const message = `the secret ${name} is not sealed to the present keys of exactly the hosts of ${service.service_name}; seal it again, to ${hosts}`;
    throw new RejectionError('invalid_state', message);
  }
  return put(world, SECRET, service, name, { envelope: detached(envelope) });
}

/** Fails closed: all that the revision requires is set, and a host can open each secret. */
export function requireBindings(
  world: World,
  service: SoracloudService,
  { service_name, version, container }: SoracloudRevision,
): void {
  for (const { noun, table, required } of [CONFIG, SECRET]) {
    const rows = world.rows<unknown, 'service'>(table);
    const missing = container[required].find((it) => !rows.has(serviceEntryKey(service_name, it)));
    if (missing === undefined) continue;
    const message = `${service_name} ${version} requires the ${noun} ${missing}, which is not set`;
    throw new RejectionError('not_found', message);
  }
  const recipients = recipientsOf(world, service);
  for (const id of world.keys(tables.soracloudSecrets, 'service', service_name)) {
    const { name, envelope } = world.rows(tables.soracloudSecrets).known(id);
    if (recipients.some((recipient) => keysFor(envelope, recipient).length > 0)) continue;
    const message = `no host of ${service_name} has the key of the secret ${name}; set it again`;
    throw new RejectionError('invalid_state', message);
  }
}

function put<Content>(
  world: World,
  kind: Kind<Content>,
  before: SoracloudService,
  name: string,
  content: Content,
): SoracloudService {
  const service = announce(world, kind, before, name, false);
  const { service_name, owned_by, bindings_generation: generation } = service;
  const entry = { service_name, name, owned_by, generation, updated_at_ms: world.timeMs };
  const rows = world.rows(kind.table);
  world.spendIfStored(MAX_BINDING_BYTES);
  rows.set(serviceEntryKey(service_name, name), { ...entry, ...content });
  const names = world.keys(kind.table, 'service', service_name).map((id) => rows.known(id).name);
  checkCount(names.length, MAX_BINDINGS, 'a service', kind.nouns);
  const clash = nestedNames(names);
  if (clash !== undefined) throw new RejectionError('already_exists', clash);
  return service;
}

function remove<Content>(
  world: World,
  kind: Kind<Content>,
  service: SoracloudService,
  name: string,
): SoracloudService {
  const { service_name } = service;
  const [rows, id] = [world.rows(kind.table), serviceEntryKey(service_name, name)];
  if (!rows.has(id)) {
    throw new RejectionError('not_found', `${service_name} has no ${kind.noun} ${name}`);
  }
  const user = runningRevisions(world, service).find(({ container }) =>
    container[kind.required].includes(name),
  );
  if (user) {
    const message = `${service_name} ${user.version} requires the ${kind.noun} ${name}`;
    throw new RejectionError('in_use', message);
  }
  rows.delete(id);
  return announce(world, kind, service, name, true);
}

function announce(
  world: World,
  { event }: Pick<Kind<unknown>, 'event'>,
  service: SoracloudService,
  name: string,
  is_deleted: boolean,
): SoracloudService {
  emit(world, { kind: event, value: { ...namesOf(service), name, is_deleted } });
  return { ...service, bindings_generation: service.bindings_generation + 1 };
}

function recipientsOf(world: World, { hosts }: SoracloudService): SecretRecipient[] {
  const rows = world.rows(tables.soracloudHosts);
  return hosts.map(({ host }) => ({ host, encryption_key: rows.known(host).encryption_key }));
}

function isFor(key: WrappedKey, { host, encryption_key }: SecretRecipient): boolean {
  return key.host === host && key.encryption_key === encryption_key;
}

/** A copy, so that the record does not keep its whole transaction in memory. */
function detached({ schema_version, nonce, ciphertext, keys }: SecretEnvelope): SecretEnvelope {
  return {
    schema_version,
    nonce: new Uint8Array(nonce),
    ciphertext: new Uint8Array(ciphertext),
    keys: keys.map((key) => ({ ...key, wrapped: new Uint8Array(key.wrapped) })),
  };
}
