import {
  type AccountId,
  addNumeric,
  type AssetEscrow,
  assetIdOf,
  compareNumeric,
  type EscrowEvent,
  type EscrowId,
  type EscrowStatus,
  type EscrowStep,
  formatNumeric,
  type Numeric,
  type OpenAssetEscrow,
  type OpenEscrowDispute,
  type ResolveEscrowDispute,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { enforceManifest } from '../nexus/enforce-manifest.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, anyOf, anyone, type Rule } from '../permissions/rule.js';
import { keylessAccount } from '../state/keyless-account.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { checkPositive, checkQuantity } from './checks.js';
import { instruction } from './instruction.js';

const party =
  (side: 'seller' | 'buyer'): Rule<EscrowStep> =>
  (world, { escrow_id }, authority) =>
    allowIf(requireEscrow(world, escrow_id)[side] === authority, () => `is not its ${side}`);

export const open = instruction<OpenAssetEscrow>('open an escrow', {
  allowed: anyone,
  apply(world, { escrow_id: id, asset_definition, amount, evidence_hashes }, seller) {
    const source = assetIdOf(asset_definition, seller);
    checkPositive(amount);
    if (world.definitions.require(asset_definition).balance_scope_policy !== 'Global') {
      const name = world.definitions.describe(asset_definition);
      const message = `${name} is held by dataspace, and an escrow takes only global balances`;
      throw new RejectionError('invalid_instruction', message);
    }
    checkQuantity(world, source, amount);
    if (world.rows(tables.escrows).has(id)) {
      throw new RejectionError('already_exists', `escrow ${id} already exists`);
    }
    requireWayOut(world);
    enforceManifest(world, source, amount);
    const escrow: AssetEscrow = {
      id,
      seller,
      buyer: null,
      asset_definition,
      amount,
      // It has no account, and every other instruction needs one, so not even the issuer can reach it.
      custody: keylessAccount(world, 'EscrowCustody', id),
      status: 'Open',
      evidence_hashes,
      created_at_ms: world.timeMs,
      accepted_at_ms: null,
      payment_sent_at_ms: null,
      disputed_at_ms: null,
      closed_at_ms: null,
      resolution: null,
    };
    move(world, escrow, seller, escrow.custody, amount);
    record(world, 'Opened', escrow);
  },
});

export const accept = instruction<EscrowStep>('accept this escrow', {
  allowed: (world, { escrow_id }, authority) =>
    allowIf(requireEscrow(world, escrow_id).seller !== authority, () => 'is its seller'),
  apply(world, { escrow_id }, buyer) {
    const escrow = requireIn(world, escrow_id, ['Open']);
    world.requireAccount(buyer);
    record(world, 'Accepted', {
      ...escrow,
      buyer,
      status: 'Accepted',
      accepted_at_ms: world.timeMs,
    });
  },
});

export const markPaymentSent = instruction<EscrowStep>('mark this escrow as paid', {
  allowed: party('buyer'),
  apply(world, { escrow_id }) {
    const escrow = requireIn(world, escrow_id, ['Accepted']);
    const paid = { status: 'PaymentSent', payment_sent_at_ms: world.timeMs } as const;
    record(world, 'PaymentSent', { ...escrow, ...paid });
  },
});

export const release = instruction<EscrowStep>('release this escrow', {
  allowed: party('seller'),
  apply(world, { escrow_id }) {
    const escrow = requireIn(world, escrow_id, ['PaymentSent']);
    move(world, escrow, escrow.custody, buyerOf(escrow), escrow.amount);
    record(world, 'Released', { ...escrow, status: 'Released', closed_at_ms: world.timeMs });
  },
});

export const cancel = instruction<EscrowStep>('cancel this escrow', {
  allowed: party('seller'),
  apply(world, { escrow_id }) {
    const escrow = requireIn(world, escrow_id, ['Open', 'Accepted']);
    move(world, escrow, escrow.custody, escrow.seller, escrow.amount);
    record(world, 'Cancelled', { ...escrow, status: 'Cancelled', closed_at_ms: world.timeMs });
  },
});

export const openDispute = instruction<OpenEscrowDispute>('dispute this escrow', {
  allowed: anyOf(party('seller'), party('buyer')),
  apply(world, { escrow_id, evidence_hashes }) {
    const escrow = requireIn(world, escrow_id, ['Accepted', 'PaymentSent']);
    record(world, 'Disputed', {
      ...escrow,
      status: 'Disputed',
      disputed_at_ms: world.timeMs,
      evidence_hashes: [...escrow.evidence_hashes, ...evidence_hashes],
    });
  },
});

export const resolveDispute = instruction<ResolveEscrowDispute>('resolve an escrow dispute', {
  allowed: globalToken('CanResolveEscrowDispute'),
  apply(world, { escrow_id, buyer_amount, seller_amount, evidence_hashes }, resolver) {
    const escrow = requireIn(world, escrow_id, ['Disputed']);
    const sum = addNumeric(buyer_amount, seller_amount);
    if (!sum || compareNumeric(sum, escrow.amount) !== 0) {
      const message = `the two amounts must add up to ${formatNumeric(escrow.amount)}, which the escrow holds`;
      throw new RejectionError('invalid_instruction', message);
    }
    const shares = [
      [buyerOf(escrow), buyer_amount],
      [escrow.seller, seller_amount],
    ] as const;
    for (const [account, amount] of shares) {
      checkQuantity(world, assetIdOf(escrow.asset_definition, account), amount);
      move(world, escrow, escrow.custody, account, amount);
    }
    const resolved_at_ms = world.timeMs;
    const resolution = { resolver, buyer_amount, seller_amount, evidence_hashes, resolved_at_ms };
    record(world, 'Resolved', {
      ...escrow,
      status: 'Resolved',
      closed_at_ms: world.timeMs,
      resolution,
    });
  },
});

/** Anyone can accept an offer and dispute it. */
function requireWayOut({ grants }: World): void {
  if (grants.isHeld('CanResolveEscrowDispute') || grants.isHeld('CanSetParameters')) return;
  const message =
    'a dispute could never end: no account has CanResolveEscrowDispute, or CanSetParameters to grant it';
  throw new RejectionError('invalid_state', message);
}

function requireEscrow(world: World, id: EscrowId): AssetEscrow {
  const escrow = world.rows(tables.escrows).get(id);
  if (escrow) return escrow;
  throw new RejectionError('not_found', `escrow ${id} does not exist`);
}

function requireIn(world: World, id: EscrowId, statuses: readonly EscrowStatus[]): AssetEscrow {
  const escrow = requireEscrow(world, id);
  if (statuses.includes(escrow.status)) return escrow;
  const message = `escrow ${id} is ${escrow.status}, and this needs ${statuses.join(' or ')}`;
  throw new RejectionError('invalid_state', message);
}

function buyerOf({ id, buyer }: AssetEscrow): AccountId {
  if (buyer === null) throw new Error(`escrow ${id} was accepted and has no buyer`);
  return buyer;
}

function move(
  world: World,
  { asset_definition }: AssetEscrow,
  from: AccountId,
  destination: AccountId,
  quantity: Numeric,
): void {
  if (quantity.mantissa === 0n) return;
  const source = assetIdOf(asset_definition, from);
  world.balances.debit(source, quantity);
  world.balances.credit(assetIdOf(asset_definition, destination), quantity);
  world.emit({
    kind: 'Asset',
    value: { kind: 'Transferred', value: { source, quantity, destination } },
  });
}

function record(world: World, kind: EscrowEvent['kind'], escrow: AssetEscrow): void {
  world.rows(tables.escrows).set(escrow.id, escrow);
  world.emit({ kind: 'Escrow', value: { kind, value: escrow } });
}
