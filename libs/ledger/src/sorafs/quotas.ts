import type { AccountId, Pin, Quota, SorafsBody } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { globalToken } from '../permissions/rights.js';
import { accountKey } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { emit, settingsOf } from './state.js';

function quotaOf(world: World, account: AccountId): Quota {
  const stored = world.rows(tables.quotas).get(accountKey(account));
  return stored ?? { account, used_bytes: 0, pins: 0, limit_bytes: null };
}

function saveQuota(world: World, quota: Quota): void {
  const rows = world.rows(tables.quotas);
  const key = accountKey(quota.account);
  if (quota.pins === 0 && quota.limit_bytes === null) rows.delete(key);
  else rows.set(key, quota);
}

export function chargeQuota(world: World, { owner, car_size, min_replicas }: Pin): void {
  const { quota_bytes, max_pins_per_account } = settingsOf(world);
  const quota = quotaOf(world, owner);
  if (quota.pins >= max_pins_per_account) {
    const message = `an account may have ${max_pins_per_account} pins; retire one first`;
    throw new RejectionError('limit_exceeded', message);
  }
  const limit = quota.limit_bytes ?? quota_bytes;
  const used = BigInt(quota.used_bytes) + BigInt(car_size) * BigInt(min_replicas);
  if (used > BigInt(limit)) {
    throw new RejectionError(
      'limit_exceeded',
      `over quota: ${min_replicas} replicas of ${car_size} bytes do not fit beside the ` +
        `${quota.used_bytes} bytes that ${world.address(owner)} uses of its ${limit}`,
    );
  }
  saveQuota(world, { ...quota, used_bytes: Number(used), pins: quota.pins + 1 });
}

export function refundQuota(world: World, { owner, car_size, min_replicas }: Pin): void {
  const quota = quotaOf(world, owner);
  const used_bytes = quota.used_bytes - car_size * min_replicas;
  saveQuota(world, { ...quota, used_bytes, pins: quota.pins - 1 });
}

/** A limit below what is in use retires nothing. It stops new pins. */
export const setQuota = instruction<SorafsBody<'SetSorafsQuota'>>('set a storage quota', {
  allowed: globalToken('CanManageSorafs'),
  apply(world, { account, limit_bytes }) {
    world.requireAccount(account);
    saveQuota(world, { ...quotaOf(world, account), limit_bytes });
    emit(world, { kind: 'QuotaChanged', value: { account, limit_bytes } });
  },
});
