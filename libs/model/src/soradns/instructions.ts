import type { BoxEntry, Type } from '@iroha-ts/codec';
import * as directory from './directory.js';
import * as names from './names.js';

function entry<T>(id: string, name: string, type: Type<T>): BoxEntry<T> {
  return { id: `iroha_ts.v1.soradns.${id}`, typeName: `iroha_ts::v1::soradns::${name}`, type };
}

export const SORADNS_INSTRUCTIONS = {
  RegisterSoradnsName: entry('register_name', 'RegisterName', names.NameBinding),
  BindSoradnsName: entry('bind_name', 'BindName', names.NameBinding),
  TransferSoradnsName: entry('transfer_name', 'TransferName', names.TransferSoradnsName),
  ReleaseSoradnsName: entry('release_name', 'ReleaseName', names.ReleaseSoradnsName),
  SetSoradnsGar: entry('set_gar', 'SetGar', names.SetSoradnsGar),
  SubmitDirectoryDraft: entry('submit_draft', 'SubmitDraft', directory.SubmitDirectoryDraft),
  ApproveDirectoryDraft: entry('approve_draft', 'ApproveDraft', directory.ApproveDirectoryDraft),
  PublishDirectory: entry('publish', 'Publish', directory.PublishDirectory),
  RevokeResolver: entry('revoke', 'Revoke', directory.RevokeResolver),
  UnrevokeResolver: entry('unrevoke', 'Unrevoke', directory.UnrevokeResolver),
  AddReleaseSigner: entry('add_signer', 'AddSigner', directory.ReleaseSigner),
  RemoveReleaseSigner: entry('remove_signer', 'RemoveSigner', directory.ReleaseSigner),
  SetDirectoryRotationPolicy: entry(
    'set_policy',
    'SetPolicy',
    directory.SetDirectoryRotationPolicy,
  ),
};
