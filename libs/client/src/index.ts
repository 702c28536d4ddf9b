// The whole public interface. A released name stays, so each is listed here and in exports.json.

// Clients
export { type BuildOptions, Client, type ClientOptions, requireApplied } from './client.js';
export type { WaitOptions } from './delivery.js';
export type { ListOptions, PageOptions } from './ledger-reader.js';
export { readSigner, type ReadSignerOptions } from './read-signer.js';
export type { SubmitOptions } from './submission.js';
export {
  type PollOptions,
  type Submittable,
  type SumeragiReportName,
  ToriiClient,
  type ToriiClientOptions,
} from './torii-client.js';
export type { ReadOptions, TransportOptions } from './transport.js';
export type { UpdateOptions } from './update-app.js';

// A client's groups of methods
export type { Apps } from './apps.js';
export type { ContractReads, ViewOptions } from './contracts.js';
export type { DataAvailability } from './da.js';
export type { Faucet } from './faucet.js';
export type { History, HistoryQuery, TransactionQuery } from './history.js';
export type { Proofs, Verifier } from './proofs.js';
export type { DeployRequest, Soracloud } from './soracloud.js';
export type { SoradnsReads } from './soradns.js';
export type { ReplicaOptions, Sorafs, TokenLimits } from './sorafs.js';
export type { StakingReads } from './staking.js';
export type { BlobOptions } from './submit-blob.js';

// Errors
export { CodecError, CodedError } from '@iroha-ts/codec';
export { CryptoError } from '@iroha-ts/crypto';
export { ProofError } from '@iroha-ts/model';
export { ClientError, type ClientErrorCode, isTransient, ToriiError } from './errors.js';

// Keys
export {
  type Algorithm,
  type CryptoSuite,
  formatPrivateKey,
  parsePrivateKey,
  parsePublicKey,
  portableCrypto,
  type PrivateKey,
  privateKeyFromSeed,
  type PublicKey,
  type Signer,
} from '@iroha-ts/crypto';
export {
  generateKeyPair,
  type KeyPair,
  provePossession,
  publicKeyOf,
  signMessage,
  verifySignature,
} from './keys.js';

// Ids
export { type Hash, parseHash } from '@iroha-ts/crypto';
export {
  type AccountId,
  accountIdOf,
  type AssetAlias,
  type AssetDefinitionId,
  type AssetId,
  assetIdOf,
  type AssetScope,
  codeHashOf,
  type ContractAddress,
  contractAddressOf,
  DEFAULT_CHAIN_DISCRIMINANT,
  deriveAssetDefinitionId,
  deriveRwaId,
  type DomainId,
  type EscrowId,
  formatAccountId,
  formatAssetDefinitionId,
  formatAssetId,
  multisigAccountId,
  type Name,
  type NftId,
  normalizeSoradnsName as parseSoradnsName,
  type ObjectId,
  parseAccountId,
  parseAssetAlias,
  parseAssetDefinitionId,
  parseAssetId,
  parseDomainId,
  parseName,
  parseNftId,
  parseRwaId,
  parseUaid,
  type RoleId,
  type RwaId,
  type SoradnsName,
  type TriggerId,
} from '@iroha-ts/model';
export { escrowIdOf } from './escrow-id.js';

// Quantities, metadata and permissions
export {
  addNumeric,
  compareNumeric,
  formatNumeric,
  type Json,
  jsonOf,
  type Metadata,
  metadataOf,
  type Numeric,
  parseNumeric,
  type Permission,
  permissionOfToken,
  type PermissionToken,
  subtractNumeric,
  valueOfJson,
} from '@iroha-ts/model';

// Builders: the core
export {
  type AccountOptions,
  bond,
  burnAsset,
  burnRepetitions,
  executeTrigger,
  grantPermission,
  grantRole,
  grantRolePermission,
  logMessage,
  mintAsset,
  mintRepetitions,
  registerAccount,
  registerAssetDefinition,
  registerDomain,
  registerNft,
  registerPeer,
  registerRole,
  registerServiceKey,
  registerTrigger,
  removeKeyValue,
  revokePermission,
  revokeRole,
  revokeRolePermission,
  setKeyValue,
  setParameter,
  transferAsset,
  transferAssetDefinition,
  transferDomain,
  transferNft,
  type TriggerOptions,
  unbond,
  unregister,
} from '@iroha-ts/model';

// Builders: programs, multisig, escrow, RWAs and the space directory
export {
  acceptEscrow,
  approveMultisig,
  callContract,
  cancelEscrow,
  customInstruction,
  deployContract,
  disputeEscrow,
  expireSpaceDirectoryManifest,
  forceTransferRwa,
  freezeRwa,
  holdRwa,
  markEscrowPaymentSent,
  mergeRwas,
  openEscrow,
  programExecutable,
  proposeMultisig,
  publishSpaceDirectoryManifest,
  redeemRwa,
  registerMultisig,
  registerRwa,
  releaseEscrow,
  releaseRwa,
  resolveEscrowDispute,
  revokeSpaceDirectoryManifest,
  setRwaControls,
  transferRwa,
  unfreezeRwa,
  upgradeExecutor,
} from '@iroha-ts/model';

// Builders: SoraFS, DA and SoraDNS
export {
  addReleaseSigner,
  answerChallenge,
  approveDirectoryDraft,
  bindSoradnsName,
  challengeProvider,
  completeReplicationOrder,
  declareProviderCapacity,
  limitProviderCapacity,
  publishDirectory,
  recordDaCommitment,
  registerPin,
  registerProviderOwner,
  registerSoradnsName,
  releaseSoradnsName,
  removeReleaseSigner,
  renewPin,
  reportLostReplica,
  retireDaBlob,
  retirePin,
  revokeResolver,
  setDaPolicy,
  setDaQuota,
  setDirectoryRotationPolicy,
  setSoradnsGar,
  setSorafsQuota,
  submitDirectoryDraft,
  transferSoradnsName,
  unregisterProviderOwner,
  unrevokeResolver,
} from '@iroha-ts/model';

// Transactions
export {
  buildPayload,
  type Executable,
  instructionName,
  instructionsHash,
  type Mandate,
  type MultisigSpec,
  type Parameter,
  signMultisigTransaction,
  signTransaction,
  type Transaction,
} from '@iroha-ts/model';

// What Torii answers
export type {
  AppRead,
  BatchReply,
  CatalogView,
  CollectionName,
  Filter,
  HistoryPage,
  ItemOf,
  ParametersView,
  Portfolio,
  ProvenView,
  QueryPage,
  SearchMatch,
  StakingSummary,
  SubmissionReceipt,
  UaidBindings,
  UpdateReceipt,
  UpdateTerms,
  ViewOutcome,
} from '@iroha-ts/model';
export type { FaucetReply } from './faucet.js';
export type { BlockSummaryReply, TransactionRecordReply, TransactionReply } from './history.js';
export {
  type BlockReply,
  type DryRunReply,
  isFinal,
  type NamedEventReply,
  type PeerStatus,
  type RejectionReply,
  type StatusKind,
  type TransactionStatus,
} from './replies.js';

// Events
export { blockEventFilter, dataEventFilter, transactionEventFilter } from './event-filters.js';
export type {
  BlockEventReply,
  ChangeEventReply,
  EventQuery,
  EventReply,
  TimeEventReply,
  TransactionEventReply,
} from './events.js';

// Proofs, checked with no client
export {
  addressOfAccount as stateAddressOfAccount,
  addressOfBalance as stateAddressOfBalance,
  addressOfContractState as stateAddressOfContractState,
  followValidatorChange,
  type ProvenBlock,
  type ProvenEntry,
  type ProvenReads,
  type ProvenTransaction,
  type StateAddress,
  verifyCommit,
  verifyEntryProof,
  verifyReadProof,
  verifyTransactionProof,
} from '@iroha-ts/model';

// JSON, and the types that it can be told to read or write. Each is a TypeScript type too.
export {
  fromJson,
  type JsonContext,
  JsonNumber,
  type JsonValue,
  parseJson,
  parseJsonFile,
  printJson,
  stringifyJson,
  toJson,
} from '@iroha-ts/codec';
export {
  Account,
  AssetDefinition,
  AssetEscrow,
  AssetPermissionManifest,
  Balance,
  BlockCommit,
  Contract,
  DataEvent,
  Domain,
  EventFilter,
  Instruction,
  NameRecord,
  Nft,
  Pin,
  Rwa,
  StateEntryProof,
  TransactionPayload,
  TransactionProof,
  Trigger,
  TrustAnchor,
} from '@iroha-ts/model';

// SoraFS content
export {
  type Archive,
  buildManifest as buildPinManifest,
  decodeManifest as decodePinManifest,
  encodeManifest as encodePinManifest,
  type Manifest as PinManifest,
  manifestDigest as pinManifestDigest,
  packInMemory as packArchive,
  type PinPolicy,
  unpackInMemory as unpackArchive,
} from '@iroha-ts/sorafs';

// Soracloud
export {
  advertiseSoracloudHost,
  type ContainerManifest,
  deploySoracloudService,
  dropSoracloudHost,
  moveSoracloudService,
  removeSoracloudApp,
  removeSoracloudService,
  reportSoracloudReplica,
  type RevisionSpec,
  rewrapSoracloudSecret,
  rollbackSoracloudService,
  type RouteTable,
  type ServiceManifest,
  setSoracloudApp,
  setSoracloudConfig,
  setSoracloudSecret,
  type SoracloudApp,
  type SoracloudHost,
  type SoracloudRevision,
  type SoracloudService,
  type SoracloudStatus,
  withdrawSoracloudHost,
} from '@iroha-ts/model';
export {
  bindRevision as bindSoracloudRevision,
  manifestNotes as soracloudManifestNotes,
  manifestProblems as soracloudManifestProblems,
  readContainerManifest,
  readServiceManifest,
} from '@iroha-ts/soracloud';

// SoraDNS
export {
  deriveSoradnsGatewayHosts,
  type GatewayHostOptions,
  type GatewayHosts,
  hostPatternsCoverDerivedHosts,
  openDirectory,
  signGar,
  verifyGar,
} from '@iroha-ts/soradns';
export { fetchDirectoryFile } from './soradns.js';
