import { parsePrivateKey, type PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  formatManifest,
  generateManifest,
  type GenesisManifest,
  parseManifest,
  signManifest,
  TEST_GENESIS_KEY,
  withTopology,
} from '@iroha-ts/genesis';
import type { AccountId, Instruction } from '@iroha-ts/model';
import { blamingGenesis } from '../errors.js';
import type { PlannedPeer } from './peer-config.js';

export interface LocalGenesis {
  /** The text of the manifest that was signed. */
  readonly manifest: string;
  readonly signed: Uint8Array;
  readonly publicKey: PublicKey;
  readonly chain: string;
  readonly chainDiscriminant: number;
}

function registeredAccount({ kind, value }: Instruction): AccountId[] {
  if (kind === 'RegisterAccountInDomain') return [value.account.id];
  return kind === 'Register' && value.kind === 'Account' ? [value.value.id] : [];
}

/**
 * A manifest names the key that is to sign it wherever it hands over a domain or a definition.
 * That is the one owner that it never registers, and here the test key takes its place.
 */
function withTestGenesisKey(manifest: GenesisManifest): GenesisManifest {
  const accounts = new Set(
    manifest.transactions.flatMap(({ instructions }) => instructions.flatMap(registeredAccount)),
  );
  const handOver = (instruction: Instruction): Instruction => {
    if (instruction.kind !== 'Transfer') return instruction;
    const { kind, value } = instruction.value;
    if (kind === 'Asset' || accounts.has(value.source)) return instruction;
    const transfer = { kind, value: { ...value, source: TEST_GENESIS_KEY.id } };
    return { kind: 'Transfer', value: transfer as typeof instruction.value };
  };
  const transactions = manifest.transactions.map((transaction) => ({
    ...transaction,
    instructions: transaction.instructions.map(handOver),
  }));
  return { ...manifest, transactions };
}

/** Signs the given manifest, or the default one, with the network's validators as its topology. */
export function signLocalGenesis(
  file: Uint8Array | undefined,
  peers: readonly PlannedPeer[],
): LocalGenesis {
  const topology = peers
    .filter(({ role }) => role === 'validator')
    .map(({ publicKey, pop }) => ({ peer: publicKey, pop }));
  const template =
    file === undefined
      ? generateManifest({ genesisPublicKey: TEST_GENESIS_KEY.publicKey })
      : withTestGenesisKey(parseManifest(file));
  const manifest = withTopology(template, topology);
  const key = parsePrivateKey(TEST_GENESIS_KEY.privateKey);
  const { bytes, publicKey } = blamingGenesis(() => signManifest(manifest, key, nativeCrypto));
  return {
    manifest: formatManifest(manifest),
    signed: bytes,
    publicKey,
    chain: manifest.chain,
    chainDiscriminant: manifest.chain_discriminant,
  };
}
