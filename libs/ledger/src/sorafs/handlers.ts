import { answerChallenge } from './challenges.js';
import { challengeProvider } from './demands.js';
import { registerPin, renewPin, retirePin } from './pins.js';
import { declareCapacity, limitCapacity, registerOwner, unregisterOwner } from './providers.js';
import { setQuota } from './quotas.js';
import { completeOrder, reportLost } from './replicas.js';

export const sorafsHandlers = {
  RegisterPinManifest: registerPin,
  RenewPinManifest: renewPin,
  RetirePinManifest: retirePin,
  SetSorafsQuota: setQuota,
  RegisterProviderOwner: registerOwner,
  UnregisterProviderOwner: unregisterOwner,
  LimitProviderCapacity: limitCapacity,
  ChallengeProvider: challengeProvider,
  RegisterCapacityDeclaration: declareCapacity,
  CompleteReplicationOrder: completeOrder,
  ReportLostReplica: reportLost,
  AnswerChallenge: answerChallenge,
};
