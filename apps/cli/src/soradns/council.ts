import * as model from '@iroha-ts/model';
import { ResolverList } from '@iroha-ts/soradns';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';
import { readDigest, readPublicKey } from './inputs.js';
import { verdictLines } from './verdicts.js';

interface PolicyFlags {
  readonly threshold?: number;
  readonly minInterval?: number;
  readonly maxSkew?: number;
  readonly requireChange?: 'yes' | 'no';
}

export async function signer(
  session: Session,
  flags: { readonly publicKey: string },
  builder: 'addReleaseSigner' | 'removeReleaseSigner',
): Promise<void> {
  await write(session, model[builder](readPublicKey(flags.publicKey)));
}

export async function setPolicy(session: Session, flags: PolicyFlags): Promise<void> {
  const { policy: old } = await session.client.soradns.directory();
  const policy = {
    min_interval_ms: flags.minInterval ?? old.min_interval_ms,
    max_skew_ms: flags.maxSkew ?? old.max_skew_ms,
    require_change: flags.requireChange ? flags.requireChange === 'yes' : old.require_change,
    council_threshold: flags.threshold ?? old.council_threshold,
  };
  await write(session, model.setDirectoryRotationPolicy(policy));
}

export async function listResolvers(session: Session): Promise<void> {
  const list = await session.client.soradns.resolvers();
  session.print(
    session.toJson(ResolverList, list),
    verdictLines([...list.trusted, ...list.refused]),
  );
}

export async function revoke(
  session: Session,
  { id, reason }: Pick<model.RevokeResolver, 'reason'> & { readonly id: string },
): Promise<void> {
  await write(session, model.revokeResolver(readDigest('--id', id), reason));
}

export async function unrevoke(session: Session, { id }: { readonly id: string }): Promise<void> {
  await write(session, model.unrevokeResolver(readDigest('--id', id)));
}
