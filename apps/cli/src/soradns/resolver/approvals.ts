import { parsePublicKey } from '@iroha-ts/crypto';
import type { LatestDirectory } from '@iroha-ts/soradns';
import { CliError, reading } from '../../terminal/cli-error.js';

export interface TrustFlags {
  readonly signer?: readonly string[];
  readonly threshold?: number;
}

/**
 * Anyone can make a record whose signatures verify, so only keys that the user knows can tell it
 * from the chain's. The record must have passed `checkRecord`.
 */
export function requireApprovals(
  { approvals }: Pick<LatestDirectory, 'approvals'>,
  { signer = [], threshold }: TrustFlags,
): void {
  if (signer.length === 0 && threshold === undefined) return;
  const keys = new Set(signer.map((text) => reading('--signer', () => parsePublicKey(text))));
  const needed = threshold ?? Math.floor(keys.size / 2) + 1;
  if (needed > keys.size) {
    throw new CliError('bad_argument', `--threshold ${needed} needs as many keys in --signer`);
  }
  const given = [...keys].filter((key) => approvals.some((it) => it.public_key === key)).length;
  if (given >= needed) return;
  const message = `the record has ${given} of the ${needed} approvals that it needs from the keys in --signer`;
  throw new CliError('bad_file', message);
}
