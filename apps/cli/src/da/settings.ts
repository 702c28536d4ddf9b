import * as model from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';

interface QuotaFlags {
  readonly account?: string;
  readonly bytes?: number;
}

export async function getPolicy(session: Session): Promise<void> {
  session.print(session.toJson(model.DaPolicy, await session.client.da.policy()));
}

export async function setPolicy(session: Session): Promise<void> {
  const value = await session.readInput('the policy', model.DaPolicy);
  await write(session, model.setDaPolicy(value));
}

export async function getQuota(session: Session, flags: QuotaFlags): Promise<void> {
  const quota = await session.client.da.quota(await session.account('--account', flags.account));
  session.print(session.toJson(model.DaQuota, quota));
}

export async function setQuota(session: Session, flags: QuotaFlags): Promise<void> {
  const account = await session.account('--account', flags.account);
  await write(session, model.setDaQuota(account, flags.bytes ?? null));
}
