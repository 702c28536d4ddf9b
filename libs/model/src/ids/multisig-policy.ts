import {
  checked,
  CodecError,
  compareBytes,
  compareUtf8,
  type Infer,
  nonZero,
  struct,
  u16,
  u8,
  vec,
} from '@iroha-ts/codec';
import { algorithmOf, type PublicKey, publicKeyBytes } from '@iroha-ts/crypto';
import { PublicKeyType } from './crypto-types.js';

export const MAX_MULTISIG_MEMBERS = 64;
export const MULTISIG_VERSION = 1;

export const MultisigMember = struct({ public_key: PublicKeyType, weight: nonZero(u16) });
export type MultisigMember = Infer<typeof MultisigMember>;

const Fields = struct({
  version: u8,
  threshold: nonZero(u16),
  members: vec(MultisigMember, { max: MAX_MULTISIG_MEMBERS }),
});

/** Members whose weights reach the threshold sign for the account. */
export const MultisigPolicy = checked(Fields, checkPolicy);
export type MultisigPolicy = Infer<typeof Fields>;

/** The order of members: by algorithm name, then by key bytes. */
export function compareMemberKeys(left: PublicKey, right: PublicKey): number {
  return (
    compareUtf8(algorithmOf(left), algorithmOf(right)) ||
    compareBytes(publicKeyBytes(left), publicKeyBytes(right))
  );
}

/** One set of members and weights has one valid form, so that it is one account. */
export function checkPolicy(policy: MultisigPolicy): MultisigPolicy {
  const reason = policyProblem(policy);
  if (reason !== undefined) throw new CodecError('invalid_value', `the multisig policy ${reason}`);
  return policy;
}

function policyProblem({ version, threshold, members }: MultisigPolicy): string | undefined {
  if (version !== MULTISIG_VERSION) return `has version ${version}; expected ${MULTISIG_VERSION}`;
  if (members.length === 0 || members.length > MAX_MULTISIG_MEMBERS) {
    return `needs 1 to ${MAX_MULTISIG_MEMBERS} members, but has ${members.length}`;
  }
  if (!isWeight(threshold)) return `has the threshold ${threshold}; expected 1 to 65535`;
  let total = 0;
  let previous: PublicKey | undefined;
  for (const { public_key, weight } of members) {
    if (!isWeight(weight)) return `has the weight ${weight}; expected 1 to 65535`;
    const order = previous === undefined ? -1 : compareMemberKeys(previous, public_key);
    if (order === 0) return 'lists a member twice';
    if (order > 0) return 'does not list its members in order';
    total += weight;
    previous = public_key;
  }
  return threshold > total ? `needs the weight ${threshold}, but has only ${total}` : undefined;
}

function isWeight(value: number): boolean {
  return Number.isInteger(value) && value >= 1 && value <= 0xffff;
}
