import type { PublicKey } from '@iroha-ts/crypto';
import type {
  ChainConstants,
  ConsensusMode,
  CryptoSettings,
  Instruction,
  Parameter,
} from '@iroha-ts/model';
import type { IvmTrigger } from './json/programs.js';

export interface TopologyEntry {
  readonly peer: PublicKey;
  /** The proof of possession. It may be missing until the manifest is signed. */
  readonly pop: Uint8Array | null;
}

/** Runs in this order: parameters, instructions, triggers, topology. */
export interface ManifestTransaction {
  readonly parameters: readonly Parameter[];
  readonly instructions: readonly Instruction[];
  readonly ivm_triggers?: readonly IvmTrigger[];
  readonly topology: readonly TopologyEntry[];
}

/** The content of a genesis.json. */
export interface GenesisManifest {
  readonly chain: string;
  readonly chain_discriminant: number;
  /** Where the manifest's own program files are looked up. */
  readonly ivm_dir?: string;
  /** The bytecode that the block's first transaction installs. */
  readonly executor?: Uint8Array;
  readonly consensus_mode: ConsensusMode;
  readonly access: ChainConstants['access'];
  readonly max_transaction_lifetime_ms: number;
  readonly crypto: CryptoSettings;
  readonly transactions: readonly ManifestTransaction[];
}

export function instructionsOf({ transactions }: GenesisManifest): Instruction[] {
  return transactions.flatMap(({ instructions }) => instructions);
}

/** Replaces the manifest's peers. The new ones are registered last. */
export function withTopology(
  manifest: GenesisManifest,
  topology: readonly TopologyEntry[],
): GenesisManifest {
  const cleared = manifest.transactions.map((transaction) => ({ ...transaction, topology: [] }));
  const last = cleared.pop() ?? { parameters: [], instructions: [] };
  return { ...manifest, transactions: [...cleared, { ...last, topology }] };
}

/** For looking at a manifest before its peers' proofs are known. No such block could be signed. */
export function withEmptyProofs(manifest: GenesisManifest): GenesisManifest {
  const transactions = manifest.transactions.map((transaction) => ({
    ...transaction,
    topology: transaction.topology.map(({ peer, pop }) => ({ peer, pop: pop ?? new Uint8Array() })),
  }));
  return { ...manifest, transactions };
}
