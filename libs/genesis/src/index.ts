export { cryptoDisagreement, type Disagreement, manifestDisagreement } from './agreement.js';
export {
  DEFAULT_CHAIN,
  generateManifest,
  type GenerateOptions,
  type NposOptions,
  ROSE,
} from './generate.js';
export { withGenesisAccount } from './genesis-account.js';
export { GenesisError, type GenesisErrorCode } from './genesis-error.js';
export { formatManifest, MAX_MANIFEST_BYTES, parseManifest } from './json/manifest-json.js';
export type { ProgramReader } from './json/programs.js';
export {
  type GenesisManifest,
  type ManifestTransaction,
  type TopologyEntry,
  withTopology,
} from './manifest.js';
export { type NormalizedGenesis, normalizeManifest } from './normalize.js';
export { type SignedManifest, signManifest, type SignOptions } from './sign.js';
export {
  type OpenedGenesis,
  openGenesisBlock,
  openSignedGenesis,
  startsLikeSignedGenesis,
} from './signed-genesis.js';
export { TEST_ACCOUNTS, TEST_GENESIS_KEY, type TestKey } from './test-accounts.js';
export { validateManifest, type Validation } from './validate.js';
