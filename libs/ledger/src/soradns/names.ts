import { quote } from '@iroha-ts/codec';
import {
  checkRegistrableName,
  type GarRecord,
  type NameBinding,
  type NameRecord,
  parentOfName,
  type ReleaseSoradnsName,
  type SetSoradnsGar,
  type SoradnsName,
  type SoradnsNameEvent,
  type TransferSoradnsName,
} from '@iroha-ts/model';
import {
  canonicalLabelOf,
  garStatus,
  SoradnsError,
  uncoveredHost,
  verifyGar,
} from '@iroha-ts/soradns';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { instruction } from '../instructions/instruction.js';
import { outsideDomains } from '../permissions/rights.js';
import { allowIf, anyOf, on, type Rule } from '../permissions/rule.js';
import { detachAppOf } from '../soracloud/apps.js';
import { KEY_CHECK_WEIGHT } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { requirePinnedRoot } from './pinned.js';

interface Named {
  readonly name: SoradnsName;
}

const ownerOfName: Rule<Named> = (world, { name }, authority) =>
  allowIf(requireName(world, name).owned_by === authority, () => `does not own the name ${name}`);

function parentOf({ name }: Named): Named | null {
  const parent = parentOfName(name);
  return parent === null ? null : { name: parent };
}

const ownerOfNameOrAbove: Rule<Named> = (world, named, authority) =>
  anyOf(ownerOfName, on(parentOf, ownerOfNameOrAbove))(world, named, authority);

const registrar: Rule<Named> = (world, named, authority) => {
  const parent = parentOf(requireRegistrable(named));
  return parent ? ownerOfName(world, parent, authority) : outsideDomains(world, named, authority);
};

export const registerName = instruction<NameBinding>('register this name', {
  allowed: registrar,
  apply(world, binding, authority) {
    const { name, manifest_digest } = binding;
    const parent = parentOf(requireRegistrable(binding));
    if (parent) requireName(world, parent.name);
    if (world.rows(tables.names).has(name)) {
      throw new RejectionError('already_exists', `the name ${name} is already registered`);
    }
    if (manifest_digest !== null) requirePinnedRoot(world, manifest_digest);
    const canonical_label = canonicalLabelOf(name);
    world.rows(tables.nameLabels).set(canonical_label, name);
    const record = { name, canonical_label, owned_by: authority, manifest_digest, gar: null };
    store(world, 'Registered', { ...record, registered_at_ms: world.timeMs });
  },
});

export const bindName = instruction<NameBinding>('bind this name', {
  allowed: ownerOfName,
  apply(world, { name, manifest_digest }) {
    const record = requireName(world, name);
    // Dropping the GAR unasked would serve the new content without its owner's policy.
    if (record.gar && manifest_digest !== record.manifest_digest) {
      const message = `${name} has a GAR for its present manifest: remove it, bind, and set a new one`;
      throw new RejectionError('invalid_state', message);
    }
    if (manifest_digest !== null) requirePinnedRoot(world, manifest_digest);
    store(world, 'Bound', { ...record, manifest_digest });
  },
});

/**
 * The owner of a name above may take it back. Releasing would not do: its holder could add sub-names
 * faster than they were released, and so keep a host under another's name for ever.
 */
export const transferName = instruction<TransferSoradnsName>('transfer this name', {
  allowed: ownerOfNameOrAbove,
  apply(world, { name, destination }) {
    world.requireAccount(destination);
    const record = requireName(world, name);
    if (record.owned_by !== destination) detachAppOf(world, name);
    store(world, 'OwnerChanged', { ...record, owned_by: destination });
  },
});

export const releaseName = instruction<ReleaseSoradnsName>('release this name', {
  allowed: ownerOfNameOrAbove,
  apply(world, { name }) {
    const record = requireName(world, name);
    const children = world.rows(tables.names).by('parent').count(name);
    if (children > 0) {
      const message = `${name} cannot be released: it still has sub-names (${children})`;
      throw new RejectionError('in_use', message);
    }
    detachAppOf(world, name);
    world.rows(tables.names).delete(name);
    world.rows(tables.nameLabels).delete(record.canonical_label);
    announce(world, 'Released', record);
  },
});

/** The owner vouches for the key, so an account with no Ed25519 key of its own can have a GAR. */
export const setGar = instruction<SetSoradnsGar>("set this name's GAR", {
  allowed: ownerOfName,
  apply(world, { name, gar }) {
    const record = requireName(world, name);
    if (gar) store(world, 'GarSet', { ...record, gar: verified(world, record, gar) });
    else if (record.gar) store(world, 'GarRemoved', { ...record, gar: null });
    else throw new RejectionError('not_found', `${name} has no GAR`);
  },
});

function verified(
  world: World,
  { name, manifest_digest }: NameRecord,
  { jws, public_key }: Omit<GarRecord, 'payload'>,
): GarRecord {
  const refuse = (reason: string): never => {
    throw new RejectionError('invalid_instruction', reason);
  };
  if (manifest_digest === null) {
    throw new RejectionError('invalid_state', `${name} is bound to no manifest`);
  }
  world.spendIfStored(KEY_CHECK_WEIGHT + jws.length);
  let payload;
  try {
    payload = verifyGar(jws, public_key, world.crypto);
  } catch (error) {
    if (!(error instanceof SoradnsError)) throw error;
    return refuse(error.message);
  }
  if (payload.name !== name) refuse(`the GAR is for ${payload.name}, not for ${name}`);
  const root = requirePinnedRoot(world, manifest_digest);
  if (payload.manifest_cid !== root) {
    refuse(`the GAR is for the content ${quote(payload.manifest_cid)}, and ${name} has ${root}`);
  }
  if ((payload.manifest_digest ?? manifest_digest) !== manifest_digest) {
    refuse(`the GAR is for another manifest than ${manifest_digest}`);
  }
  const uncovered = uncoveredHost(payload);
  if (uncovered !== undefined) refuse(`the GAR's host_patterns lack ${uncovered}`);
  if (garStatus(payload, world.timeMs) === 'expired') refuse('the GAR has already expired');
  return { jws, public_key, payload };
}

function requireRegistrable({ name }: Named): Named {
  return { name: rejectingAs('invalid_instruction', () => checkRegistrableName(name)) };
}

function requireName(world: World, name: SoradnsName): NameRecord {
  const record = world.rows(tables.names).get(name);
  if (record) return record;
  throw new RejectionError('not_found', `the name ${name} is not registered`);
}

function store(
  world: World,
  kind: SoradnsNameEvent['kind'],
  changed: Omit<NameRecord, 'updated_at_ms'>,
): void {
  const record = { ...changed, updated_at_ms: world.timeMs };
  world.meter.weighRewrite(record);
  world.rows(tables.names).set(record.name, record);
  announce(world, kind, record);
}

function announce(world: World, kind: SoradnsNameEvent['kind'], record: NameRecord): void {
  const { name, owned_by, manifest_digest } = record;
  world.emit({ kind: 'SoradnsName', value: { kind, value: { name, owned_by, manifest_digest } } });
}
