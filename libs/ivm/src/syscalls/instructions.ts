// Syscalls that change the ledger. Each builds an ordinary instruction, which the host checks.
import { type Hash, HASH_BYTES, hashFromBytes } from '@iroha-ts/crypto';
import {
  type AssetId,
  assetIdOf,
  burnAsset,
  executeTrigger,
  grantRole,
  type Instruction,
  InstructionFrame,
  type Json,
  JSON_NULL,
  mintAsset,
  registerAccount,
  registerDomain,
  registerNft,
  revokeRole,
  setKeyValue,
  transferAsset,
  transferDomain,
  transferNft,
  unregister,
} from '@iroha-ts/model';
import { IvmError, refusingAs } from '../errors.js';
import { codecGas, hashGas } from '../gas.js';
import type { Machine } from '../machine/machine.js';
import { printedJson } from '../values/json-forms.js';
import { action, checkWritable, type Syscall, type Syscalls, unavailable } from './syscall.js';

const INSTRUCTION_GAS = 1000;

function execute(machine: Machine, instruction: Instruction): void {
  checkWritable(machine, 'change the ledger');
  if (!machine.host.execute) throw unavailable('running an instruction');
  machine.gas.charge(INSTRUCTION_GAS);
  machine.host.execute(instruction);
}

function executing(build: (machine: Machine) => Instruction): Syscall {
  return action((machine) => execute(machine, build(machine)));
}

function jsonAt(machine: Machine, register: number): Json {
  return printedJson(machine.gas, machine.get('Json', register));
}

function assetAt(machine: Machine, account: number, definition: number): AssetId {
  return assetIdOf(machine.get('AssetDefinitionId', definition), machine.get('AccountId', account));
}

function rights(kind: 'Grant' | 'Revoke'): Syscall {
  return executing((machine) => {
    const destination = machine.get('AccountId', 10);
    const name = machine.get('Name', 11);
    const payload = machine.size(12) === 0 ? JSON_NULL : jsonAt(machine, 12);
    return {
      kind,
      value: { kind: 'Permission', value: { object: { name, payload }, destination } },
    };
  });
}

/** A Name is hashed into an id, and bytes are the id itself. */
function escrowIdAt(machine: Machine): Hash {
  const isName = machine.pointee(10).type === 'Name';
  const bytes = machine.get('bytes', 10);
  machine.gas.charge(hashGas(bytes.length));
  if (isName) return machine.host.crypto.hashFunction('blake2b-256').hash(bytes);
  if (bytes.length === HASH_BYTES) return hashFromBytes(bytes);
  throw new IvmError('invalid_argument', `an escrow id has 32 bytes, not ${bytes.length}`);
}

/** None for a null pointer, and otherwise the hash of the bytes. */
function evidenceAt(machine: Machine, register: number): Hash[] {
  if (machine.size(register) === 0) return [];
  const bytes = machine.get('bytes', register);
  machine.gas.charge(hashGas(bytes.length));
  return [machine.host.crypto.hashFunction('blake2b-256').hash(bytes)];
}

function escrowStep(
  kind: 'AcceptAssetEscrow' | 'MarkEscrowPaymentSent' | 'ReleaseAssetEscrow' | 'CancelAssetEscrow',
): Syscall {
  return executing((machine) => ({ kind, value: { escrow_id: escrowIdAt(machine) } }));
}

export const instructionSyscalls = {
  REGISTER_DOMAIN: executing((m) => registerDomain(m.get('DomainId', 10))),
  UNREGISTER_DOMAIN: executing((m) => unregister('Domain', m.get('DomainId', 10))),
  TRANSFER_DOMAIN: executing((m) =>
    transferDomain(
      m.host.contractAccount ?? m.host.authority,
      m.get('DomainId', 10),
      m.get('AccountId', 11),
    ),
  ),
  REGISTER_ACCOUNT: executing((m) => registerAccount(m.get('AccountId', 10))),
  UNREGISTER_ACCOUNT: executing((m) => unregister('Account', m.get('AccountId', 10))),
  SET_ACCOUNT_DETAIL: executing((m) =>
    setKeyValue(
      { kind: 'Account', value: m.get('AccountId', 10) },
      m.get('Name', 11),
      jsonAt(m, 12),
    ),
  ),
  UNREGISTER_ASSET: executing((m) => unregister('AssetDefinition', m.get('AssetDefinitionId', 10))),
  MINT_ASSET: executing((m) => mintAsset(assetAt(m, 10, 11), m.get('Numeric', 12))),
  BURN_ASSET: executing((m) => burnAsset(assetAt(m, 10, 11), m.get('Numeric', 12))),
  TRANSFER_ASSET: executing((m) =>
    transferAsset(assetAt(m, 10, 12), m.get('Numeric', 13), m.get('AccountId', 11)),
  ),
  NFT_MINT_ASSET: action((machine) => {
    const [id, owner] = [machine.get('NftId', 10), machine.get('AccountId', 11)];
    const registrar = machine.host.contractAccount ?? machine.host.authority;
    execute(machine, registerNft(id));
    if (owner !== registrar) execute(machine, transferNft(registrar, id, owner));
  }),
  NFT_TRANSFER_ASSET: executing((m) =>
    transferNft(m.get('AccountId', 10), m.get('NftId', 11), m.get('AccountId', 12)),
  ),
  NFT_BURN_ASSET: executing((m) => unregister('Nft', m.get('NftId', 10))),
  DELETE_ROLE: executing((m) => unregister('Role', m.get('Name', 10))),
  GRANT_ROLE: executing((m) => grantRole(m.get('Name', 11), m.get('AccountId', 10))),
  REVOKE_ROLE: executing((m) => revokeRole(m.get('Name', 11), m.get('AccountId', 10))),
  GRANT_PERMISSION: rights('Grant'),
  REVOKE_PERMISSION: rights('Revoke'),
  REMOVE_TRIGGER: executing((m) => unregister('Trigger', m.get('Name', 10))),
  EXECUTE_TRIGGER: executing((m) => executeTrigger(m.get('Name', 10), jsonAt(m, 11))),
  EXECUTE_INSTRUCTION: executing((machine) => {
    const frame = machine.get('bytes', 10);
    machine.gas.charge(codecGas(frame.length));
    machine.reserveTree(frame);
    return refusingAs('invalid_argument', 'not an instruction', () =>
      InstructionFrame.decode(frame),
    );
  }),
  ESCROW_OPEN_OFFER: executing((machine) => ({
    kind: 'OpenAssetEscrow',
    value: {
      escrow_id: escrowIdAt(machine),
      asset_definition: machine.get('AssetDefinitionId', 11),
      amount: machine.get('Numeric', 12),
      evidence_hashes: evidenceAt(machine, 13),
    },
  })),
  ESCROW_ACCEPT: escrowStep('AcceptAssetEscrow'),
  ESCROW_MARK_PAYMENT_SENT: escrowStep('MarkEscrowPaymentSent'),
  ESCROW_RELEASE: escrowStep('ReleaseAssetEscrow'),
  ESCROW_CANCEL: escrowStep('CancelAssetEscrow'),
  ESCROW_OPEN_DISPUTE: executing((machine) => ({
    kind: 'OpenEscrowDispute',
    value: { escrow_id: escrowIdAt(machine), evidence_hashes: evidenceAt(machine, 11) },
  })),
  ESCROW_RESOLVE_DISPUTE: executing((machine) => ({
    kind: 'ResolveEscrowDispute',
    value: {
      escrow_id: escrowIdAt(machine),
      buyer_amount: machine.get('Numeric', 11),
      seller_amount: machine.get('Numeric', 12),
      evidence_hashes: evidenceAt(machine, 13),
    },
  })),
} satisfies Syscalls;
