import type { DaBlob, DaBox } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { byVariant, instruction, type Variant } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, anyOf, type Rule } from '../permissions/rule.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { emitBlobEvent } from './bundling.js';
import { recordCommitment } from './record-commitment.js';
import { charge, setUsage, usageOf } from './usage.js';

type Retirement = Variant<DaBox, 'RetireBlob'>;

const manager = globalToken('CanManageDa');

function requireBlob(world: World, { storage_ticket }: Retirement): DaBlob {
  const blob = world.rows(tables.daBlobs).get(storage_ticket);
  if (blob) return blob;
  throw new RejectionError('not_found', `no DA blob has the ticket ${storage_ticket}`);
}

/** Retention is a promise to everyone, so not even the owner may cut it short. */
const onceExpired: Rule<Retirement> = (world, body) => {
  const { expires_at_ms } = requireBlob(world, body);
  return allowIf(world.timeMs >= expires_at_ms, () => `asks before its expiry at ${expires_at_ms}`);
};

const retireBlob = instruction<Retirement>('retire this DA blob', {
  allowed: anyOf(onceExpired, manager),
  apply(world, body) {
    const blob = requireBlob(world, body);
    if (blob.location === null) {
      throw new RejectionError('invalid_state', 'no block carries its commitment yet');
    }
    world.rows(tables.daBlobs).delete(blob.storage_ticket);
    charge(world, blob, -1);
    emitBlobEvent(world, 'Retired', blob);
  },
});

const setPolicy = instruction<Variant<DaBox, 'SetPolicy'>>('set the DA policy', {
  allowed: manager,
  apply(world, policy) {
    world.rows(tables.daPolicy).set(SOLE_KEY, policy);
    world.emit({ kind: 'Da', value: { kind: 'PolicyChanged', value: policy } });
  },
});

const setQuota = instruction<Variant<DaBox, 'SetQuota'>>('set a DA quota', {
  allowed: manager,
  apply(world, { account, quota_bytes }) {
    // The quota of an account that has since been removed can still be taken away.
    if (quota_bytes !== null) world.requireAccount(account);
    setUsage(world, account, { ...usageOf(world, account), quota_bytes });
    world.emit({ kind: 'Da', value: { kind: 'QuotaChanged', value: { account, quota_bytes } } });
  },
});

export const daInstructions = byVariant<DaBox>('Da.', {
  RecordCommitment: recordCommitment,
  RetireBlob: retireBlob,
  SetPolicy: setPolicy,
  SetQuota: setQuota,
});
