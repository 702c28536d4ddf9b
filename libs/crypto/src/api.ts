// Everything but the suites, which bring the curve libraries with them.
export {
  type Algorithm,
  ALGORITHMS,
  CURVE_IDS,
  parseAlgorithm,
  SIGNING_ALGORITHMS,
} from './algorithm.js';
export type { Blake3Hasher } from './blake3.js';
export { CryptoError, type CryptoErrorCode } from './crypto-error.js';
export {
  formatHashLiteral,
  type Hash,
  HASH_ALGORITHMS,
  HASH_BYTES,
  type HashAlgorithm,
  hashFromBytes,
  type HashFunction,
  hashToBytes,
  parseHash,
  writeHash,
} from './hash.js';
export { type MerkleProof, merkleProof, merkleRoot, verifyMerkleProof } from './merkle.js';
export {
  formatPrivateKey,
  generatePrivateKey,
  parsePrivateKey,
  parsePrivateKeyOf,
  PrivateKey,
  privateKeyFromSeed,
} from './private-key.js';
export {
  algorithmOf,
  parsePublicKey,
  type PublicKey,
  publicKeyBytes,
  publicKeyFrom,
} from './public-key.js';
export {
  DEFAULT_SM2_ID,
  joinSm2Key,
  MAX_SM2_ID_BYTES,
  sm2IdProblem,
  splitSm2Key,
} from './sm2-key.js';
export {
  STATE_TREE_TAGS,
  type StateClaim,
  statePath,
  type StateProof,
  verifyStateProof,
} from './state-proof.js';
export {
  BLS_SIGNATURE_BYTES,
  type BlsOperations,
  type CryptoSuite,
  ED25519_SIGNATURE_BYTES,
  type Signer,
} from './suite.js';
