import * as model from '@iroha-ts/model';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';

interface Flags {
  readonly digest: string;
  readonly provider: string;
  readonly account?: string;
  readonly owner?: string;
  readonly reason?: string;
  readonly bytes?: number;
  readonly samples: number;
}

const digestOf = (session: Session, { digest }: Flags): Promise<string> =>
  session.read('--digest', model.SorafsId, digest.trim());
const providerOf = (session: Session, { provider }: Flags): Promise<string> =>
  session.read('--provider', model.SorafsId, provider.trim());
const ownerOf = async (session: Session, { owner }: Flags): Promise<model.AccountId | null> =>
  owner === undefined ? null : session.account('--owner', owner);

export async function getPin(session: Session, flags: Flags): Promise<void> {
  const owner = await ownerOf(session, flags);
  const digest = await digestOf(session, flags);
  const pin = await session.client.sorafs.pin(digest, owner ? session.address(owner) : undefined);
  session.print(session.toJson(model.Pin, pin));
}

export async function renewPin(session: Session, flags: Flags): Promise<void> {
  await write(session, model.renewPin(await digestOf(session, flags)));
}

export async function retirePin(session: Session, flags: Flags): Promise<void> {
  const digest = await digestOf(session, flags);
  const details = {
    owner: await ownerOf(session, flags),
    reason: await session.optional('--reason', model.SorafsReason, flags.reason),
  };
  await write(session, model.retirePin(digest, details));
}

export async function getProvider(session: Session, flags: Flags): Promise<void> {
  const provider = await session.client.get('providers', await providerOf(session, flags));
  session.print(session.toJson(model.Provider, provider));
}

export async function state(session: Session): Promise<void> {
  session.print(session.toJson(model.StorageState, await session.client.sorafs.state()));
}

export async function setOwner(session: Session, flags: Flags): Promise<void> {
  const owner = await session.account('--owner', flags.owner);
  await write(session, model.registerProviderOwner(await providerOf(session, flags), owner));
}

export async function removeOwner(session: Session, flags: Flags): Promise<void> {
  await write(session, model.unregisterProviderOwner(await providerOf(session, flags)));
}

export async function limit(session: Session, flags: Flags): Promise<void> {
  const provider = await providerOf(session, flags);
  await write(session, model.limitProviderCapacity(provider, flags.bytes ?? null));
}

export async function challenge(session: Session, flags: Flags): Promise<void> {
  const value = {
    digest: await digestOf(session, flags),
    provider_id: await providerOf(session, flags),
    samples: flags.samples,
    reason: await session.read('--reason', model.SorafsReason, flags.reason ?? ''),
  };
  await write(session, model.challengeProvider(value));
}

export async function setQuota(session: Session, flags: Flags): Promise<void> {
  const account = await session.account('--account', flags.account);
  await write(session, model.setSorafsQuota(account, flags.bytes ?? null));
}
