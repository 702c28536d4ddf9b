import {
  boundedString,
  type BoxEntry,
  boxed,
  defineFrame,
  enumeration,
  fromBase64,
  fromJson,
  type Infer,
  lazy,
  named,
  option,
  struct,
  toJson,
  type Type,
  unsupported,
  vec,
  withJson,
  wrapper,
} from '@iroha-ts/codec';
import { Parameter } from '../chain/parameter.js';
import { CallContract, DeployContract } from '../programs/contract.js';
import { DaBox } from '../da/records.js';
import { NewAccount } from '../records/account.js';
import { NewAssetDefinition } from '../records/asset-definition.js';
import { NewDomain } from '../records/domain.js';
import { NewNft } from '../records/nft.js';
import { NewPeer } from '../records/peer.js';
import { NewRole } from '../records/role.js';
import { RegisterServiceKey } from '../records/service-key.js';
import { SORACLOUD_INSTRUCTIONS } from '../soracloud/instructions.js';
import { SORADNS_INSTRUCTIONS } from '../soradns/instructions.js';
import { SORAFS_INSTRUCTIONS } from '../sorafs/instructions.js';
import { type TriggerOf, triggerOf } from '../triggers/trigger.js';
import { Json } from '../values/json.js';
import * as boxes from './boxes.js';
import * as escrow from './escrow.js';
import { RwaBox } from './rwa.js';
import { ExpireManifest, PublishManifest, RevokeManifest } from './space-directory.js';

export const ContractCall = struct({
  contract_address: wrapper(boundedString(255)),
  entrypoint: boundedString(255),
  payload: option(Json),
});
export type ContractCall = Infer<typeof ContractCall>;

/** What a transaction or a trigger runs. It is recursive, so its type cannot be inferred. */
export type Executable =
  | { readonly kind: 'Instructions'; readonly value: readonly Instruction[] }
  | { readonly kind: 'ContractCall'; readonly value: ContractCall }
  | { readonly kind: 'Ivm'; readonly value: Uint8Array };

export const Executable: Type<Executable> = named(
  'Executable',
  enumeration({
    Instructions: vec(lazy('Instruction', (): Type<Instruction> => Instruction)),
    ContractCall,
    Ivm: boxes.IvmBytecode,
    IvmProved: unsupported('IvmProved'),
  }),
);

export function executableOf(work: readonly Instruction[] | Executable): Executable {
  return 'kind' in work ? work : { kind: 'Instructions', value: work };
}

export interface Trigger {
  readonly id: TriggerOf<Executable>['id'];
  readonly action: TriggerOf<Executable>['action'];
}
export const Trigger: Type<Trigger> = triggerOf(Executable);

export const RegisterBox = enumeration({
  Peer: NewPeer,
  Domain: wrapper(NewDomain),
  Account: wrapper(NewAccount),
  AssetDefinition: wrapper(NewAssetDefinition),
  Nft: wrapper(NewNft),
  Role: wrapper(NewRole),
  Trigger: wrapper(Trigger),
});
export type RegisterBox = Infer<typeof RegisterBox>;

/** An instruction of Iroha 3. One with no short id goes by its type name. */
function iroha<T>(id: string | null, path: string, type: Type<T>): BoxEntry<T> {
  const typeName = `iroha_data_model::isi::${path}`;
  return { id: id ?? typeName, typeName, type };
}

const Registry = boxed('instruction', {
  Register: iroha('iroha.register', 'register::RegisterBox', RegisterBox),
  Unregister: iroha('iroha.unregister', 'register::UnregisterBox', boxes.UnregisterBox),
  Mint: iroha('iroha.mint', 'mint_burn::MintBox', boxes.SupplyBox),
  Burn: iroha('iroha.burn', 'mint_burn::BurnBox', boxes.SupplyBox),
  Transfer: iroha('iroha.transfer', 'transfer::TransferBox', boxes.TransferBox),
  Grant: iroha('iroha.grant', 'GrantBox', boxes.RightsBox),
  Revoke: iroha('iroha.revoke', 'RevokeBox', boxes.RightsBox),
  SetKeyValue: iroha('iroha.set_key_value', 'SetKeyValueBox', boxes.SetKeyValueBox),
  RemoveKeyValue: iroha('iroha.remove_key_value', 'RemoveKeyValueBox', boxes.RemoveKeyValueBox),
  SetAssetKeyValue: iroha(null, 'transparent::SetAssetKeyValue', boxes.SetAssetKeyValue),
  RemoveAssetKeyValue: iroha(null, 'transparent::RemoveAssetKeyValue', boxes.RemoveAssetKeyValue),
  SetParameter: iroha('iroha.set_parameter', 'transparent::SetParameter', wrapper(Parameter)),
  ExecuteTrigger: iroha(
    'iroha.execute_trigger',
    'transparent::ExecuteTrigger',
    boxes.ExecuteTrigger,
  ),
  Custom: iroha('iroha.custom', 'transparent::CustomInstruction', boxes.CustomInstruction),
  Upgrade: iroha('iroha.upgrade', 'transparent::Upgrade', boxes.Upgrade),
  Log: iroha('iroha.log', 'transparent::Log', boxes.Log),
  Rwa: iroha('iroha.rwa', 'rwa::RwaInstructionBox', RwaBox),
  RegisterAccountInDomain: {
    id: 'iroha_ts.v1.register_account_in_domain',
    typeName: 'iroha_ts::v1::RegisterAccountInDomain',
    type: boxes.RegisterAccountInDomain,
  },
  Bond: { id: 'iroha_ts.v1.bond', typeName: 'iroha_ts::v1::Bond', type: boxes.StakeChange },
  Unbond: { id: 'iroha_ts.v1.unbond', typeName: 'iroha_ts::v1::Unbond', type: boxes.StakeChange },
  RegisterServiceKey: {
    id: 'iroha_ts.v1.register_service_key',
    typeName: 'iroha_ts::v1::RegisterServiceKey',
    type: RegisterServiceKey,
  },
  DeployContract: {
    id: 'iroha_ts.v1.deploy_contract',
    typeName: 'iroha_ts::v1::DeployContract',
    type: DeployContract,
  },
  CallContract: {
    id: 'iroha_ts.v1.call_contract',
    typeName: 'iroha_ts::v1::CallContract',
    type: CallContract,
  },
  Da: { id: 'iroha_ts.v1.da', typeName: 'iroha_ts::v1::Da', type: DaBox },
  OpenAssetEscrow: iroha(null, 'escrow::OpenAssetEscrow', escrow.OpenAssetEscrow),
  AcceptAssetEscrow: iroha(null, 'escrow::AcceptAssetEscrow', escrow.EscrowStep),
  MarkEscrowPaymentSent: iroha(null, 'escrow::MarkEscrowPaymentSent', escrow.EscrowStep),
  ReleaseAssetEscrow: iroha(null, 'escrow::ReleaseAssetEscrow', escrow.EscrowStep),
  CancelAssetEscrow: iroha(null, 'escrow::CancelAssetEscrow', escrow.EscrowStep),
  OpenEscrowDispute: iroha(null, 'escrow::OpenEscrowDispute', escrow.OpenEscrowDispute),
  ResolveEscrowDispute: iroha(null, 'escrow::ResolveEscrowDispute', escrow.ResolveEscrowDispute),
  PublishSpaceDirectoryManifest: iroha(
    null,
    'space_directory::PublishSpaceDirectoryManifest',
    PublishManifest,
  ),
  RevokeSpaceDirectoryManifest: iroha(
    null,
    'space_directory::RevokeSpaceDirectoryManifest',
    RevokeManifest,
  ),
  ExpireSpaceDirectoryManifest: iroha(
    null,
    'space_directory::ExpireSpaceDirectoryManifest',
    ExpireManifest,
  ),
  ...SORADNS_INSTRUCTIONS,
  ...SORAFS_INSTRUCTIONS,
  ...SORACLOUD_INSTRUCTIONS,
});

/** Such as `{ kind: 'Transfer', value: { kind: 'Asset', value: { source, object, destination } } }`. */
export type Instruction = Infer<typeof Registry>;

/** One instruction alone, as Iroha 3's SDKs and command lines pass it. */
export const InstructionFrame = defineFrame(
  '(alloc::string::String, alloc::vec::Vec<u8>)',
  Registry,
);

/** JSON writes the structured form, and also reads an InstructionFrame in base64. */
export const Instruction: Type<Instruction> = named(
  'Instruction',
  withJson(Registry, {
    toJson: (instruction, context) => toJson(Registry, instruction, context),
    fromJson: (json, context) =>
      typeof json === 'string'
        ? InstructionFrame.decode(fromBase64(json))
        : fromJson(Registry, json, context),
    schema: (schemaOf) => ({
      anyOf: [schemaOf(Registry), { type: 'string', contentEncoding: 'base64' }],
    }),
  }),
);

/** A name for messages and metrics, such as `Transfer.Asset` or `Log`. */
export function instructionName({ kind, value }: Instruction): string {
  return 'kind' in value ? `${kind}.${value.kind}` : kind;
}
