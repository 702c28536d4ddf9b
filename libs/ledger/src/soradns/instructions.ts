import * as council from './council.js';
import * as directory from './directory.js';
import * as names from './names.js';

export const soradnsInstructions = {
  RegisterSoradnsName: names.registerName,
  BindSoradnsName: names.bindName,
  TransferSoradnsName: names.transferName,
  ReleaseSoradnsName: names.releaseName,
  SetSoradnsGar: names.setGar,
  SubmitDirectoryDraft: directory.submitDraft,
  ApproveDirectoryDraft: directory.approveDraft,
  PublishDirectory: directory.publishDirectory,
  RevokeResolver: council.revokeResolver,
  UnrevokeResolver: council.unrevokeResolver,
  AddReleaseSigner: council.addSigner,
  RemoveReleaseSigner: council.removeSigner,
  SetDirectoryRotationPolicy: council.setPolicy,
};
