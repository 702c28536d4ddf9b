import type { Executable, PermissionToken } from '@iroha-ts/model';

/**
 * Setting parameters and upgrading the executor are free, so that a fee which nobody can pay, or an
 * executor which stops payments, can be taken back. Gives the token that makes an executable free.
 */
export function governingToken({ kind, value }: Executable): PermissionToken | undefined {
  if (kind !== 'Instructions') return undefined;
  if (value.every((each) => each.kind === 'SetParameter')) return { kind: 'CanSetParameters' };
  if (value.every((each) => each.kind === 'Upgrade')) return { kind: 'CanUpgradeExecutor' };
  return undefined;
}
