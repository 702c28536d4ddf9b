export * from './api/batch.js';
export * from './api/dry-run.js';
export * from './api/faucet.js';
export * from './api/handlers.js';
export * from './api/history.js';
export * from './api/search.js';
export * from './api/stream-event.js';
export * from './chain/block.js';
export * from './chain/catalog.js';
export * from './chain/chain-parameters.js';
export * from './chain/commit.js';
export * from './chain/constants.js';
export * from './chain/context.js';
export * from './chain/crypto-settings.js';
export * from './chain/events.js';
export * from './chain/evidence.js';
export * from './chain/fees.js';
export * from './chain/genesis-parameters.js';
export * from './chain/manifest.js';
export * from './chain/npos-parameters.js';
export * from './chain/parameter.js';
export * from './chain/report.js';
export * from './chain/validators.js';
export * from './chain/vote.js';
export * from './da/index.js';
export { AccountController } from './ids/account-address.js';
export * from './ids/account-id.js';
export * from './ids/alias.js';
export * from './ids/asset-definition-id.js';
export * from './ids/asset-id.js';
export * from './ids/crypto-types.js';
export * from './ids/dataspace.js';
export {
  checkLabel,
  type DomainContext,
  DomainId,
  domainParts,
  parseDomainId,
  UNIVERSAL_DATASPACE,
} from './ids/domain-id.js';
export { DEFAULT_CHAIN_DISCRIMINANT } from './ids/i105.js';
export { MAX_MULTISIG_MEMBERS, MultisigMember, MultisigPolicy } from './ids/multisig-policy.js';
export { checkName, MAX_NAME_BYTES, Name, parseName, RoleId, TriggerId } from './ids/name.js';
export * from './ids/nft-id.js';
export * from './ids/object-id.js';
export * from './ids/rwa-id.js';
export * from './ids/uaid.js';
export * from './instructions/boxes.js';
export * from './instructions/builders.js';
export * from './instructions/escrow.js';
export * from './instructions/escrow-builders.js';
export * from './instructions/instruction.js';
export * from './instructions/multisig.js';
export * from './instructions/multisig-builders.js';
export * from './instructions/rwa.js';
export * from './instructions/rwa-builders.js';
export * from './instructions/space-directory.js';
export * from './instructions/space-directory-builders.js';
export * from './limits.js';
export * from './programs/index.js';
export * from './proofs/proofs.js';
export * from './proofs/reads.js';
export * from './proofs/state-address.js';
export * from './proofs/verify.js';
export * from './queries/collections.js';
export * from './queries/filter.js';
export * from './queries/page.js';
export * from './queries/query.js';
export * from './queries/selectors.js';
export * from './queries/signed-read.js';
export * from './queries/token.js';
export * from './queries/views.js';
export * from './records/account.js';
export * from './records/asset.js';
export * from './records/asset-definition.js';
export * from './records/domain.js';
export * from './records/escrow.js';
export * from './records/multisig.js';
export * from './records/nft.js';
export * from './records/peer.js';
export * from './records/permission.js';
export * from './records/permission-token.js';
export * from './records/role.js';
export * from './records/rwa.js';
export * from './records/service-key.js';
export * from './records/space-directory.js';
export * from './records/staking.js';
export * from './soradns/builders.js';
export * from './soracloud/index.js';
export * from './soradns/directory.js';
export * from './soradns/name.js';
export * from './soradns/names.js';
export * from './sorafs/index.js';
export * from './transactions/check.js';
export {
  envelopeFromJson,
  envelopeFromNoritoBody,
  envelopeOf,
  envelopeToJson,
  envelopeToNoritoBody,
  IROHA2_DIALECT,
  NATIVE_DIALECT,
  nativeBytes,
  type TransactionEnvelope,
} from './transactions/envelope.js';
export * from './transactions/receipt.js';
export * from './transactions/sender.js';
export * from './transactions/signed-transaction.js';
export * from './transactions/signing.js';
export {
  decodeNativeTransaction,
  type InstructionList,
  type NamedDefinitions,
  type Transaction,
  transactionHash,
} from './transactions/transaction.js';
export * from './triggers/data-filter.js';
export * from './triggers/event-filter.js';
export * from './triggers/event-topics.js';
export * from './triggers/filter-topics.js';
export { Repeats, RetryPolicy, type TriggerOf, triggerOf } from './triggers/trigger.js';
export * from './values/json.js';
export * from './values/metadata.js';
export * from './values/numeric.js';
export * from './versioned.js';
