import { randomUUID } from 'node:crypto';
import { escrowIdOf } from '@iroha-ts/client';
import type { Hash } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { type IdFlags, readEach, readQuantity } from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';

interface EvidenceFlags {
  readonly evidence?: readonly string[];
}

interface OpenFlags extends EvidenceFlags {
  readonly id?: string;
  readonly definition: string;
  readonly quantity: string;
}

interface ResolveFlags extends IdFlags, EvidenceFlags {
  readonly buyerAmount: string;
  readonly sellerAmount: string;
}

type Step = 'acceptEscrow' | 'markEscrowPaymentSent' | 'releaseEscrow' | 'cancelEscrow';

/** A hash, or a name whose hash is the id. What looks like a hash cut short is not a name. */
export async function readEscrowId(session: Session, flag: string, text: string): Promise<Hash> {
  const name = text.trim();
  const isHash = /^(hash:|(0x)?[\da-f]{40,}$|$)/i.test(name);
  return isHash ? session.read(flag, model.EscrowId, name) : escrowIdOf(name);
}

const readEvidence = (session: Session, flags: EvidenceFlags): Promise<Hash[]> =>
  readEach(session, '--evidence', model.HashType, flags.evidence);

export async function open(session: Session, flags: OpenFlags): Promise<void> {
  const escrow_id =
    flags.id === undefined
      ? escrowIdOf(randomUUID())
      : await readEscrowId(session, '--id', flags.id);
  const opening = model.openEscrow(
    escrow_id,
    await session.read('--definition', model.AssetDefinitionId, flags.definition),
    await readQuantity(session, flags),
    await readEvidence(session, flags),
  );
  await write(session, opening, { escrow: escrow_id });
}

export async function step(session: Session, flags: IdFlags, builder: Step): Promise<void> {
  await write(session, model[builder](await readEscrowId(session, '--id', flags.id)));
}

export async function dispute(session: Session, flags: IdFlags & EvidenceFlags): Promise<void> {
  const id = await readEscrowId(session, '--id', flags.id);
  await write(session, model.disputeEscrow(id, await readEvidence(session, flags)));
}

export async function resolve(session: Session, flags: ResolveFlags): Promise<void> {
  const id = await readEscrowId(session, '--id', flags.id);
  const shares = {
    buyer: await session.read('--buyer-amount', model.Numeric, flags.buyerAmount),
    seller: await session.read('--seller-amount', model.Numeric, flags.sellerAmount),
  };
  await write(session, model.resolveEscrowDispute(id, shares, await readEvidence(session, flags)));
}
