import type {
  AccountId,
  Instruction,
  RegisterBox,
  RightsBox,
  SupplyBox,
  TransferBox,
} from '@iroha-ts/model';
import { daInstructions } from '../da/instructions.js';
import { anyone } from '../permissions/rule.js';
import { registerServiceKey } from '../planes/service-keys.js';
import { soracloudHandlers } from '../soracloud/handlers.js';
import { sorafsHandlers } from '../sorafs/handlers.js';
import { soradnsInstructions } from '../soradns/instructions.js';
import { judge } from '../programs/executor.js';
import type { World } from '../state/world.js';
import { registerAccount, registerAccountInDomain } from './accounts.js';
import { registerAssetDefinition, transferAssetDefinition } from './asset-definitions.js';
import { burnAsset, mintAsset, transferAsset } from './assets.js';
import { callContract, deployContract } from './contracts.js';
import { registerDomain, transferDomain } from './domains.js';
import * as escrow from './escrow.js';
import {
  byVariant,
  type Handler,
  instruction,
  requireAuthority,
  type Variant,
} from './instruction.js';
import { removeKeyValue, removeMetadata, setKeyValue, setMetadata } from './metadata.js';
import { multisigInstructions } from './multisig.js';
import { registerNft, transferNft } from './nfts.js';
import { setParameter } from './parameters.js';
import { registerPeer } from './peers.js';
import { grantPermission, revokePermission } from './permissions.js';
import * as roles from './roles.js';
import { rwaInstructions } from './rwa.js';
import { expireManifest, publishManifest, revokeManifest } from './space-directory.js';
import { bond, unbond } from './staking.js';
import { burnRepetitions, executeTrigger, mintRepetitions, registerTrigger } from './triggers.js';
import { unregister } from './unregister.js';
import { upgradeExecutor } from './upgrade.js';

const log = instruction<Variant<Instruction, 'Log'>>('log', {
  allowed: anyone,
  apply: (world, { level, msg }, authority) =>
    world.emit({ kind: 'Log', value: { kind: 'Logged', value: { authority, level, msg } } }),
});

/** Every instruction that the ledger runs. Any other is rejected by name. */
const runInstruction: Handler<Instruction> = byVariant<Instruction>('', {
  Register: byVariant<RegisterBox>('Register.', {
    Peer: registerPeer,
    Domain: registerDomain,
    Account: registerAccount,
    AssetDefinition: registerAssetDefinition,
    Nft: registerNft,
    Role: roles.registerRole,
    Trigger: registerTrigger,
  }),
  RegisterAccountInDomain: registerAccountInDomain,
  Unregister: unregister,
  Mint: byVariant<SupplyBox>('Mint.', { Asset: mintAsset, TriggerRepetitions: mintRepetitions }),
  Burn: byVariant<SupplyBox>('Burn.', { Asset: burnAsset, TriggerRepetitions: burnRepetitions }),
  Transfer: byVariant<TransferBox>('Transfer.', {
    Domain: transferDomain,
    AssetDefinition: transferAssetDefinition,
    Asset: transferAsset,
    Nft: transferNft,
  }),
  Grant: byVariant<RightsBox>('Grant.', {
    Permission: grantPermission,
    Role: roles.grantRole,
    RolePermission: roles.grantRolePermission,
  }),
  Revoke: byVariant<RightsBox>('Revoke.', {
    Permission: revokePermission,
    Role: roles.revokeRole,
    RolePermission: roles.revokeRolePermission,
  }),
  SetKeyValue: setKeyValue,
  RemoveKeyValue: removeKeyValue,
  SetAssetKeyValue: (world, { asset, key, value }, authority) =>
    setMetadata(world, { object: { kind: 'Asset', value: asset }, key, value }, authority),
  RemoveAssetKeyValue: (world, { asset, key }, authority) =>
    removeMetadata(world, { object: { kind: 'Asset', value: asset }, key }, authority),
  SetParameter: setParameter,
  ExecuteTrigger: executeTrigger,
  Custom: multisigInstructions(runInstructions),
  Upgrade: upgradeExecutor(runInstructions),
  DeployContract: deployContract(runInstructions),
  CallContract: callContract(runInstructions),
  Log: log,
  Da: daInstructions,
  Rwa: rwaInstructions,
  Bond: bond,
  Unbond: unbond,
  RegisterServiceKey: registerServiceKey,
  OpenAssetEscrow: escrow.open,
  AcceptAssetEscrow: escrow.accept,
  MarkEscrowPaymentSent: escrow.markPaymentSent,
  ReleaseAssetEscrow: escrow.release,
  CancelAssetEscrow: escrow.cancel,
  OpenEscrowDispute: escrow.openDispute,
  ResolveEscrowDispute: escrow.resolveDispute,
  PublishSpaceDirectoryManifest: publishManifest,
  RevokeSpaceDirectoryManifest: revokeManifest,
  ExpireSpaceDirectoryManifest: expireManifest,
  ...soracloudHandlers,
  ...sorafsHandlers,
  ...soradnsInstructions,
});

/** Runs instructions in order, telling `onStart` of each. The caller undoes them if one throws. */
export function runInstructions(
  world: World,
  instructions: readonly Instruction[],
  authority: AccountId,
  onStart?: (index: number) => void,
): void {
  const wasWaived = world.isWaived;
  try {
    instructions.forEach((each, index) => {
      onStart?.(index);
      if (index > 0) requireAuthority(world, authority);
      world.isWaived = world.executor !== undefined && judge(world, each, authority);
      runInstruction(world, each, authority);
    });
  } finally {
    world.isWaived = wasWaived;
  }
}
