// A manifest names the key that is to sign it wherever it hands over a domain or a definition.
// That key is the one owner that it never registers.
import type { PublicKey } from '@iroha-ts/crypto';
import { type AccountId, type Instruction, signatoryOf } from '@iroha-ts/model';
import { type GenesisManifest, instructionsOf } from './manifest.js';

function registeredAccount({ kind, value }: Instruction): AccountId[] {
  if (kind === 'RegisterAccountInDomain') return [value.account.id];
  return kind === 'Register' && value.kind === 'Account' ? [value.value.id] : [];
}

function registeredAccounts(manifest: GenesisManifest): Set<AccountId> {
  return new Set(instructionsOf(manifest).flatMap(registeredAccount));
}

export function intendedGenesisKey(manifest: GenesisManifest): PublicKey | undefined {
  const accounts = registeredAccounts(manifest);
  const owner = instructionsOf(manifest)
    .flatMap(({ kind, value }) =>
      kind === 'Transfer' && value.kind !== 'Asset' ? [value.value.source] : [],
    )
    .find((source) => !accounts.has(source));
  return owner && signatoryOf(owner);
}

/** The same manifest, for `genesis` to sign. */
export function withGenesisAccount(manifest: GenesisManifest, genesis: AccountId): GenesisManifest {
  const accounts = registeredAccounts(manifest);
  const handOver = (instruction: Instruction): Instruction => {
    if (instruction.kind !== 'Transfer') return instruction;
    const { kind, value } = instruction.value;
    if (kind === 'Asset' || accounts.has(value.source)) return instruction;
    const transfer = { kind, value: { ...value, source: genesis } };
    return { kind: 'Transfer', value: transfer as typeof instruction.value };
  };
  const transactions = manifest.transactions.map((transaction) => ({
    ...transaction,
    instructions: transaction.instructions.map(handOver),
  }));
  return { ...manifest, transactions };
}
