import type {
  Instruction,
  RegisterBox,
  RightsBox,
  SupplyBox,
  TransferBox,
  UnregisterBox,
} from '@iroha-ts/model';
import { anyone } from '../permissions/rule.js';
import { registerAccount, registerAccountInDomain } from './accounts.js';
import { registerAssetDefinition, transferAssetDefinition } from './asset-definitions.js';
import { burnAsset, mintAsset, transferAsset } from './assets.js';
import { registerDomain, transferDomain } from './domains.js';
import { byVariant, type Handler, instruction } from './instruction.js';
import { setParameter } from './parameters.js';
import { registerPeer, unregisterPeer } from './peers.js';
import { grantPermission, revokePermission } from './permissions.js';
import { bond, unbond } from './staking.js';

/** The message is in the block, which is the whole of its effect. */
const log = instruction('log', { allowed: anyone, apply: () => undefined });

/** Every instruction that the ledger runs. Any other is rejected by name. */
export const runInstruction: Handler<Instruction> = byVariant<Instruction>('', {
  Register: byVariant<RegisterBox>('Register.', {
    Peer: registerPeer,
    Domain: registerDomain,
    Account: registerAccount,
    AssetDefinition: registerAssetDefinition,
  }),
  RegisterAccountInDomain: registerAccountInDomain,
  Unregister: byVariant<UnregisterBox>('Unregister.', { Peer: unregisterPeer }),
  Mint: byVariant<SupplyBox>('Mint.', { Asset: mintAsset }),
  Burn: byVariant<SupplyBox>('Burn.', { Asset: burnAsset }),
  Transfer: byVariant<TransferBox>('Transfer.', {
    Domain: transferDomain,
    AssetDefinition: transferAssetDefinition,
    Asset: transferAsset,
  }),
  Grant: byVariant<RightsBox>('Grant.', { Permission: grantPermission }),
  Revoke: byVariant<RightsBox>('Revoke.', { Permission: revokePermission }),
  SetParameter: setParameter,
  Bond: bond,
  Unbond: unbond,
  Log: log,
});
