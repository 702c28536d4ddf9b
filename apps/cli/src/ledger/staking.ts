import { toJson } from '@iroha-ts/codec';
import { parsePublicKey, type PublicKey } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { reading } from '../terminal/cli-error.js';
import { Session } from './session.js';

interface ChangeFlags extends GlobalOptions {
  readonly peer: string;
  readonly quantity: string;
}

interface ListFlags extends GlobalOptions {
  readonly account?: string;
  readonly peer?: string;
  readonly limit?: number;
  readonly offset?: number;
}

const peerOf = (text: string): PublicKey => reading('--peer', () => parsePublicKey(text));

async function change(build: typeof model.bond, flags: ChangeFlags): Promise<void> {
  const quantity = reading('--quantity', () => model.parseNumeric(flags.quantity));
  const instruction = build(peerOf(flags.peer), quantity);
  await (await Session.open(flags)).write(instruction);
}

export const bond = (flags: ChangeFlags): Promise<void> => change(model.bond, flags);
export const unbond = (flags: ChangeFlags): Promise<void> => change(model.unbond, flags);

export async function list(flags: ListFlags): Promise<void> {
  const { limit, offset } = flags;
  const peer = flags.peer === undefined ? undefined : peerOf(flags.peer);
  const session = await Session.open(flags);
  const account =
    flags.account === undefined ? undefined : session.account('--account', flags.account);
  const page = await session.client.staking.stakes({ account, peer, limit, offset });
  session.print(toJson(model.StakePage, page, session.client.context), [
    ...page.items.map((stake) => stakeLine(session, stake)),
    `${page.items.length} of ${page.total} stakes at height ${page.height}`,
  ]);
}

function stakeLine(session: Session, { account, peer, bonded, unbonding }: model.Stake): string {
  const returns = unbonding.map(
    ({ quantity, release_height }) =>
      `, ${model.formatNumeric(quantity)} returns at height ${release_height}`,
  );
  const held = `${model.formatNumeric(bonded)} bonded${returns.join('')}`;
  return `${session.address(account)} behind ${peer}: ${held}`;
}

export async function status(flags: GlobalOptions): Promise<void> {
  const session = await Session.open(flags);
  const summary = await session.client.staking.summary();
  const { mode, epoch, height, peers } = summary;
  const term = epoch && `, epoch ${epoch.index} (${epoch.first_height} to ${epoch.last_height})`;
  session.print(toJson(model.StakingSummary, summary, session.client.context), [
    `${mode} at height ${height}${term ?? ''}`,
    ...peers.map(peerLine),
  ]);
}

function peerLine({ peer, bonded, unbonding, weight, slashed_at }: model.PeerStake): string {
  const facts = [
    weight === null ? 'not validating' : `weight ${weight}`,
    `${model.formatNumeric(bonded)} bonded`,
    `${model.formatNumeric(unbonding)} unbonding`,
    ...(slashed_at === null ? [] : [`slashed at height ${slashed_at}`]),
  ];
  return `${peer}: ${facts.join(', ')}`;
}
