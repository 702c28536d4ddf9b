import type { PublicKey } from '@iroha-ts/crypto';
import type { AccountId } from '../ids/account-id.js';
import type { Instruction } from '../instructions/instruction.js';
import type {
  BuiltDirectory,
  DirectoryApproval,
  DirectoryRotationPolicy,
  RevokeResolver,
} from './directory.js';
import type { SoradnsName } from './name.js';
import type { SetSoradnsGar } from './names.js';

export function registerSoradnsName(
  name: SoradnsName,
  manifest_digest: string | null = null,
): Instruction {
  return { kind: 'RegisterSoradnsName', value: { name, manifest_digest } };
}

/** Null serves nothing under the name. */
export function bindSoradnsName(name: SoradnsName, manifest_digest: string | null): Instruction {
  return { kind: 'BindSoradnsName', value: { name, manifest_digest } };
}

export function transferSoradnsName(name: SoradnsName, destination: AccountId): Instruction {
  return { kind: 'TransferSoradnsName', value: { name, destination } };
}

export function releaseSoradnsName(name: SoradnsName): Instruction {
  return { kind: 'ReleaseSoradnsName', value: { name } };
}

/** Null removes the name's GAR. */
export function setSoradnsGar(name: SoradnsName, gar: SetSoradnsGar['gar']): Instruction {
  return { kind: 'SetSoradnsGar', value: { name, gar } };
}

export function submitDirectoryDraft(record: BuiltDirectory, manifest_digest: string): Instruction {
  return { kind: 'SubmitDirectoryDraft', value: { record, manifest_digest } };
}

export function approveDirectoryDraft(
  directory_id: string,
  { public_key, signature }: DirectoryApproval,
): Instruction {
  return { kind: 'ApproveDirectoryDraft', value: { directory_id, public_key, signature } };
}

/** `expected_prev` is the directory that it replaces, or null for a chain's first. */
export function publishDirectory(directory_id: string, expected_prev: string | null): Instruction {
  return { kind: 'PublishDirectory', value: { directory_id, expected_prev } };
}

export function revokeResolver(resolver_id: string, reason: RevokeResolver['reason']): Instruction {
  return { kind: 'RevokeResolver', value: { resolver_id, reason } };
}

export function unrevokeResolver(resolver_id: string): Instruction {
  return { kind: 'UnrevokeResolver', value: { resolver_id } };
}

export function addReleaseSigner(public_key: PublicKey): Instruction {
  return { kind: 'AddReleaseSigner', value: { public_key } };
}

export function removeReleaseSigner(public_key: PublicKey): Instruction {
  return { kind: 'RemoveReleaseSigner', value: { public_key } };
}

export function setDirectoryRotationPolicy(policy: DirectoryRotationPolicy): Instruction {
  return { kind: 'SetDirectoryRotationPolicy', value: { policy } };
}
