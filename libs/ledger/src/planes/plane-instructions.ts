import type { Plane } from '@iroha-ts/model';

/**
 * All that each plane's service key may do, by `instructionName`. It does so without an account
 * and without a fee, so each of these must bound what it lets one peer write.
 */
export const PLANE_INSTRUCTIONS: Readonly<Record<Plane, readonly string[]>> = {
  sorafs: [
    'RegisterCapacityDeclaration',
    'CompleteReplicationOrder',
    'ReportLostReplica',
    'ChallengeProvider',
    'AnswerChallenge',
  ],

  da: ['Da.RecordCommitment', 'Da.RetireBlob'],

  soradns: [],

  soracloud: [
    'AdvertiseSoracloudHost',
    'WithdrawSoracloudHost',
    'ReportSoracloudReplica',
    'RewrapSoracloudSecret',
  ],
};
