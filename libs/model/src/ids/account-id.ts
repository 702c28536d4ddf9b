import { CodedError, fromHex, mapped, named, toUpperHex, withText } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { AccountController, decodeAddress, encodeAddress } from './account-address.js';
import { decodeI105, encodeI105, invalidAddress } from './i105.js';
import {
  checkPolicy,
  compareMemberKeys,
  MULTISIG_VERSION,
  type MultisigMember,
} from './multisig-policy.js';

/**
 * ASCII letters and digits, the same on every network: the key's multihash text, or for a multisig
 * account `ms` and its address bytes in hex. State keys hold this text, so it never changes.
 * People see `formatAccountId`.
 */
export type AccountId = string & { readonly __brand: 'AccountId' };

const MULTISIG_PREFIX = 'ms';

export function accountIdOf(key: PublicKey): AccountId {
  return key as string as AccountId;
}

/** The members may come in any order. */
export function multisigAccountId(
  threshold: number,
  members: readonly MultisigMember[],
): AccountId {
  const sorted = members.toSorted((a, b) => compareMemberKeys(a.public_key, b.public_key));
  const value = checkPolicy({ version: MULTISIG_VERSION, threshold, members: sorted });
  return idOfController({ kind: 'Multisig', value });
}

/** The one key of an account, or undefined if it is a multisig account. */
export function signatoryOf(id: AccountId): PublicKey | undefined {
  return id.startsWith(MULTISIG_PREFIX) ? undefined : (id as string as PublicKey);
}

export function controllerOf(id: AccountId): AccountController {
  const key = signatoryOf(id);
  if (key !== undefined) return { kind: 'Single', value: key };
  return decodeAddress(fromHex(id.slice(MULTISIG_PREFIX.length)));
}

function idOfController(controller: AccountController): AccountId {
  if (controller.kind === 'Single') return accountIdOf(controller.value);
  return (MULTISIG_PREFIX + toUpperHex(encodeAddress(controller))) as AccountId;
}

/** Reads an I105 address. One for another network is an error. */
export function parseAccountId(text: string, discriminant: number): AccountId {
  const bytes = decodeI105(text, discriminant);
  try {
    return idOfController(decodeAddress(bytes));
  } catch (error) {
    if (!(error instanceof CodedError) || error.code === 'unsupported') throw error;
    throw invalidAddress(text, error.message);
  }
}

/** The I105 address, in full-width kana. */
export function formatAccountId(id: AccountId, discriminant: number): string {
  return encodeI105(encodeAddress(controllerOf(id)), discriminant);
}

export const AccountId = named(
  'AccountId',
  withText(mapped(AccountController, { decode: idOfController, encode: controllerOf }), {
    parse: (text, { chainDiscriminant }) => parseAccountId(text, chainDiscriminant),
    format: (id, { chainDiscriminant }) => formatAccountId(id, chainDiscriminant),
    schema: { description: 'An I105 account address.' },
  }),
);
