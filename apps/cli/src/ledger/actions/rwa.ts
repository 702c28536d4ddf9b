import * as model from '@iroha-ts/model';
import { type IdFlags, readParties, readQuantity, type TransferFlags } from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';

interface PartFlags extends IdFlags {
  readonly quantity: string;
}

const readLot = (session: Session, { id }: IdFlags): Promise<model.RwaId> =>
  session.read('--id', model.RwaId, id);

async function readPart(session: Session, flags: PartFlags): Promise<model.RwaParent> {
  return { rwa: await readLot(session, flags), quantity: await readQuantity(session, flags) };
}

export async function register(session: Session): Promise<void> {
  await write(session, model.registerRwa(await session.readInput('the lot', model.NewRwa)));
}

export async function merge(session: Session): Promise<void> {
  const merged = await session.readInput('the merge', model.MergeRwas);
  await write(session, model.mergeRwas(merged.parents, merged.primary_reference, merged));
}

export async function transfer(session: Session, flags: PartFlags & TransferFlags): Promise<void> {
  const { from, to } = await readParties(session, flags);
  const { rwa, quantity } = await readPart(session, flags);
  await write(session, model.transferRwa(from, rwa, quantity, to));
}

export async function forceTransfer(
  session: Session,
  flags: PartFlags & TransferFlags,
): Promise<void> {
  const destination = await session.account('--to', flags.to);
  const { rwa, quantity } = await readPart(session, flags);
  await write(session, model.forceTransferRwa(rwa, quantity, destination));
}

export async function onPart(
  session: Session,
  flags: PartFlags,
  builder: 'redeemRwa' | 'holdRwa' | 'releaseRwa',
): Promise<void> {
  const { rwa, quantity } = await readPart(session, flags);
  await write(session, model[builder](rwa, quantity));
}

export async function onLot(
  session: Session,
  flags: IdFlags,
  builder: 'freezeRwa' | 'unfreezeRwa',
): Promise<void> {
  await write(session, model[builder](await readLot(session, flags)));
}

export async function setControls(session: Session, flags: IdFlags): Promise<void> {
  const rwa = await readLot(session, flags);
  const controls = await session.readInput('the controls', model.RwaControls);
  await write(session, model.setRwaControls(rwa, controls));
}
