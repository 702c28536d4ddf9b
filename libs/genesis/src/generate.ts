import { algorithmOf, type PublicKey } from '@iroha-ts/crypto';
import {
  type AccountId,
  accountIdOf,
  type AssetAlias,
  type AssetDefinitionId,
  assetIdOf,
  type CryptoSettings,
  DEFAULT_CHAIN_DISCRIMINANT,
  DEFAULT_MAX_TRANSACTION_LIFETIME_MS,
  deriveAssetDefinitionId,
  GLOBAL_TOKENS,
  grantPermission,
  type Instruction,
  mintAsset,
  nposParameter,
  type NposParameters,
  type Numeric,
  type Parameter,
  parseAssetAlias,
  parseDomainId,
  parseNumeric,
  registerAccount,
  registerAssetDefinition,
  registerDomain,
  transferAssetDefinition,
  transferDomain,
} from '@iroha-ts/model';
import { switchToNpos } from './consensus-mode.js';
import { invalidManifest } from './genesis-error.js';
import { cryptoSettings } from './json/crypto-block.js';
import { checkManifestRules } from './manifest-rules.js';
import type { GenesisManifest, TopologyEntry } from './manifest.js';
import { TEST_ACCOUNTS } from './test-accounts.js';

export const DEFAULT_CHAIN = '00000000-0000-0000-0000-000000000000';

const ROSE_ALIAS = parseAssetAlias('rose#wonderland.universal');
export const ROSE: { readonly id: AssetDefinitionId; readonly alias: AssetAlias } = {
  id: deriveAssetDefinitionId(ROSE_ALIAS),
  alias: ROSE_ALIAS,
};

const WONDERLAND = parseDomainId('wonderland.universal');

const PARAMETERS: readonly Parameter[] = [
  { kind: 'Sumeragi', value: { kind: 'BlockTimeMs', value: 100 } },
  { kind: 'Sumeragi', value: { kind: 'CommitTimeMs', value: 1000 } },
  // A larger block's objects outlive the nursery, and a busy leader misses its view.
  { kind: 'Block', value: { kind: 'MaxTransactions', value: 1024 } },
];

export interface GenerateOptions {
  /** The key that will sign. Its account owns what genesis registers, until it is handed over. */
  readonly genesisPublicKey: PublicKey;
  /** `default` has alice, bob and the rose. `empty` has no account, and so no test key. */
  readonly template?: 'default' | 'empty';
  readonly chain?: string;
  readonly chainDiscriminant?: number;
  readonly access?: GenesisManifest['access'];
  /** Its `allowed_signing` adds to the default algorithms and to that of the genesis key. */
  readonly crypto?: Partial<CryptoSettings>;
  readonly topology?: readonly TopologyEntry[];
  /** More accounts for the default template, each with that many roses. */
  readonly fundedAccounts?: readonly { readonly account: AccountId; readonly quantity: Numeric }[];
  /** Runs the chain under NPoS. Without it the chain is permissioned. */
  readonly npos?: NposOptions;
}

/** The stake asset is the rose unless it is named, as it must be for the empty template. */
export interface NposOptions extends Partial<NposParameters> {
  /** Starts permissioned, and switches at this height. */
  readonly activationHeight?: number;
}

export function generateManifest(options: GenerateOptions): GenesisManifest {
  const { genesisPublicKey, template = 'default', topology = [], fundedAccounts = [] } = options;
  const { chain = DEFAULT_CHAIN, chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT } = options;
  if (template === 'empty' && fundedAccounts.length > 0) {
    throw invalidManifest('', 'the empty template has no asset to fund with');
  }
  const { npos } = options;
  if (template === 'empty' && npos && !npos.stake_asset) {
    throw invalidManifest('', 'the empty template has no asset to stake');
  }
  const parameters = [...PARAMETERS, ...(npos ? nposParameters(npos) : [])];
  const instructions = [
    ...(template === 'empty' ? [] : wonderland(accountIdOf(genesisPublicKey), chainDiscriminant)),
    ...fundedAccounts.flatMap(({ account, quantity }) => [
      registerAccount(account),
      mintAsset(assetIdOf(ROSE.id, account), quantity),
    ]),
  ];
  const allowed_signing = [
    ...cryptoSettings().allowed_signing,
    algorithmOf(genesisPublicKey),
    ...(options.crypto?.allowed_signing ?? []),
  ];
  const manifest: GenesisManifest = {
    chain,
    chain_discriminant: chainDiscriminant,
    consensus_mode: npos && npos.activationHeight === undefined ? 'Npos' : 'Permissioned',
    access: options.access ?? 'Public',
    max_transaction_lifetime_ms: DEFAULT_MAX_TRANSACTION_LIFETIME_MS,
    crypto: cryptoSettings({ ...options.crypto, allowed_signing }),
    transactions: [{ parameters, instructions, topology }],
  };
  checkManifestRules(manifest);
  return manifest;
}

function nposParameters({ activationHeight, ...settings }: NposOptions): Parameter[] {
  return [
    ...(activationHeight === undefined ? [] : switchToNpos(activationHeight)),
    nposParameter({ ...settings, stake_asset: settings.stake_asset ?? ROSE.id }),
  ];
}

function wonderland(genesis: AccountId, chainDiscriminant: number): Instruction[] {
  const { alice, bob } = TEST_ACCOUNTS;
  return [
    registerDomain(WONDERLAND),
    registerAccount(alice.id, { home: WONDERLAND }),
    registerAccount(bob.id, { home: WONDERLAND }),
    registerAssetDefinition(ROSE.alias),
    mintAsset(assetIdOf(ROSE.id, alice.id), parseNumeric('13')),
    transferAssetDefinition(genesis, ROSE.id, alice.id),
    transferDomain(genesis, WONDERLAND, alice.id),
    ...GLOBAL_TOKENS.map((token) => grantPermission(token, alice.id, { chainDiscriminant })),
  ];
}
