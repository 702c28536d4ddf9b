import type { AssetPermissionManifest } from '../records/space-directory.js';
import type { Instruction } from './instruction.js';
import type { ExpireManifest } from './space-directory.js';

type Place = Pick<ExpireManifest, 'uaid' | 'dataspace'>;

export function publishSpaceDirectoryManifest(manifest: AssetPermissionManifest): Instruction {
  return { kind: 'PublishSpaceDirectoryManifest', value: { manifest } };
}

/** An epoch is a block height. */
export function revokeSpaceDirectoryManifest(
  { uaid, dataspace }: Place,
  revoked_epoch: number,
  reason: string | null = null,
): Instruction {
  const value = { uaid, dataspace, revoked_epoch, reason };
  return { kind: 'RevokeSpaceDirectoryManifest', value };
}

export function expireSpaceDirectoryManifest(
  { uaid, dataspace }: Place,
  expired_epoch: number,
): Instruction {
  return { kind: 'ExpireSpaceDirectoryManifest', value: { uaid, dataspace, expired_epoch } };
}
