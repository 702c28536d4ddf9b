import type { AccountId, Instruction } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { Rule } from '../permissions/rule.js';
import type { World } from '../state/world.js';

/** Runs one instruction, or throws a RejectionError. The caller undoes partial writes. */
export type Handler<Body> = (world: World, body: Body, authority: AccountId) => void;

/** Runs instructions with an account's rights. */
export type RunAs = (
  world: World,
  instructions: readonly Instruction[],
  authority: AccountId,
) => void;

/** The body of one variant of a box. */
export type Variant<Box extends Tagged, Kind extends Box['kind']> = Extract<
  Box,
  { kind: Kind }
>['value'];

interface Tagged {
  readonly kind: string;
  readonly value: unknown;
}

/**
 * `action` completes "is not permitted to ...". Genesis skips `allowed`, and so does an instruction
 * that the executor's program allows, so it must hold no invariant.
 */
export function instruction<Body>(
  action: string,
  { allowed, apply }: { readonly allowed: Rule<Body>; readonly apply: Handler<Body> },
): Handler<Body> {
  return (world, body, authority) => {
    const verdict = world.isGenesis || world.isWaived ? 'allow' : allowed(world, body, authority);
    if (verdict !== 'allow') {
      const reason = verdict === 'skip' ? 'no rule allows it' : `it ${verdict.deny()}`;
      const message = `${world.address(authority)} is not permitted to ${action}: ${reason}`;
      throw new RejectionError('not_permitted', message);
    }
    apply(world, body, authority);
  };
}

/** Picks the handler of a variant. One with none is unsupported, and is named after `prefix`. */
export function byVariant<Box extends Tagged>(
  prefix: string,
  handlers: { readonly [Kind in Box['kind']]?: Handler<Variant<Box, Kind>> },
): Handler<Box> {
  const byKind = new Map(Object.entries(handlers as Record<string, Handler<unknown>>));
  return (world, { kind, value }, authority) => {
    const handler = byKind.get(kind);
    if (!handler) throw unsupported(`the instruction ${prefix}${kind}`);
    handler(world, value, authority);
  };
}

/** What an account registered after removing itself would have no owner. */
export function requireAuthority(world: World, authority: AccountId): void {
  if (world.isGenesis || world.call.service || world.accounts.has(authority)) return;
  const message = `the account ${world.address(authority)} no longer exists`;
  throw new RejectionError('unknown_authority', message);
}

export function unsupported(feature: string): RejectionError {
  return new RejectionError('unsupported', `this release does not support ${feature}`);
}
