export * from './client.js';
export type { ContractReads, ViewOptions } from './contracts.js';
export type { WaitOptions } from './delivery.js';
export { ClientError, type ClientErrorCode, isTransient, ToriiError } from './errors.js';
export type {
  BlockEventReply,
  ChangeEventReply,
  EventQuery,
  EventReply,
  TimeEventReply,
  TransactionEventReply,
} from './events.js';
export type { Faucet, FaucetReply } from './faucet.js';
export type * from './history.js';
export * from './ledger-reader.js';
export type { Proofs, Verifier } from './proofs.js';
export * from './read-signer.js';
export * from './replies.js';
export type { ReplicaOptions, Sorafs, TokenLimits } from './sorafs.js';
export type { StakingReads } from './staking.js';
export type { SubmitOptions } from './submission.js';
export * from './torii-client.js';
export type { ReadOptions, TransportOptions } from './transport.js';
export {
  deriveSoradnsGatewayHosts,
  type GatewayHostOptions,
  type GatewayHosts,
  hostPatternsCoverDerivedHosts,
} from '@iroha-ts/soradns';
export type { DataAvailability } from './da.js';
export type { BlobOptions } from './submit-blob.js';
