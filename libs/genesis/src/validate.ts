import { encodeUtf8 } from '@iroha-ts/codec';
import {
  algorithmOf,
  type CryptoSuite,
  ED25519_SIGNATURE_BYTES,
  privateKeyFromSeed,
  type PublicKey,
} from '@iroha-ts/crypto';
import type { Instruction } from '@iroha-ts/model';
import { intendedGenesisKey } from './genesis-account.js';
import { type GenesisManifest, instructionsOf, withEmptyProofs, withTopology } from './manifest.js';
import { runManifest } from './sign.js';

export interface Validation {
  /** The key that must sign, where the manifest hands over what that key's account owns. */
  readonly genesisPublicKey: PublicKey | undefined;
  /** Whether signing still needs a topology. */
  readonly lacksPeers: boolean;
  /** The peers whose proof of possession signing still needs. */
  readonly unproven: readonly PublicKey[];
}

const STAND_IN_SEED = encodeUtf8('stands in for a key that a manifest does not name yet');

/**
 * Runs a manifest as signing would, with no private key, and throws what signing would throw. A
 * manifest that is still being composed may lack peers and their proofs.
 */
export function validateManifest(
  manifest: GenesisManifest,
  crypto: CryptoSuite,
  genesisPublicKey = intendedGenesisKey(manifest),
): Validation {
  const standIn = (algorithm = manifest.crypto.allowed_signing[0] ?? 'ed25519'): PublicKey =>
    crypto.signer(privateKeyFromSeed(algorithm, STAND_IN_SEED)).publicKey;
  const peers = manifest.transactions.flatMap(({ topology }) => topology);
  const lacksPeers = peers.length === 0 && !instructionsOf(manifest).some(registersPeer);
  const unproven = peers.filter(({ pop }) => pop === null).map(({ peer }) => peer);
  const standIns = lacksPeers ? [standIn('bls_normal')] : [];
  const whole = lacksPeers
    ? withTopology(
        manifest,
        standIns.map((peer) => ({ peer, pop: null })),
      )
    : manifest;
  const signer = {
    publicKey: genesisPublicKey ?? standIn(),
    sign: () => new Uint8Array(ED25519_SIGNATURE_BYTES),
  };
  runManifest(
    withEmptyProofs(whole),
    signer,
    excusing([...unproven, ...standIns], crypto),
    Date.now(),
  );
  return { genesisPublicKey, lacksPeers, unproven };
}

/** A suite for which these peers need only a key that could have a proof. */
function excusing(peers: readonly PublicKey[], crypto: CryptoSuite): CryptoSuite {
  const verifyPossession = (key: PublicKey, proof: Uint8Array): boolean =>
    proof.length === 0 && peers.includes(key)
      ? algorithmOf(key) === 'bls_normal' && crypto.isValidKey(key)
      : crypto.bls.verifyPossession(key, proof);
  return { ...crypto, bls: { ...crypto.bls, verifyPossession } };
}

const registersPeer = ({ kind, value }: Instruction): boolean =>
  kind === 'Register' && value.kind === 'Peer';
