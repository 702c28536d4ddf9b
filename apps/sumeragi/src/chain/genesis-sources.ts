// A peer can be told of its chain three times: by its settings, a manifest and the signed block.
// It starts only if they agree.
import { readFileSync } from 'node:fs';
import { CodedError } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  cryptoDisagreement,
  type Disagreement,
  GenesisError,
  type GenesisManifest,
  manifestDisagreement,
  type OpenedGenesis,
  openGenesisBlock,
  openSignedGenesis,
  parseManifest,
} from '@iroha-ts/genesis';
import {
  BlockBodyFrame,
  BlockCommitFrame,
  type CryptoSettings,
  GENESIS_HEIGHT,
} from '@iroha-ts/model';
import {
  ConfigError,
  errorMessage,
  ExitCode,
  FatalError,
  requireSameChain,
} from '@iroha-ts/platform';
import type { SumeragiConfig } from '../config.js';
import type { ChainServices } from './chain-services.js';

type GenesisConfig = Pick<SumeragiConfig, 'chain' | 'genesis'> &
  Partial<Pick<SumeragiConfig, 'crypto'>>;
type BlockStore = Pick<ChainServices, 'tip' | 'blocks'>;

const MANIFEST = 'genesis.manifest_json';

/** Reads the signed genesis, and checks it against everything that the configuration says of it. */
export function readGenesis(config: GenesisConfig): OpenedGenesis {
  const { file, public_key } = config.genesis;
  if (file === undefined) {
    throw new ConfigError(
      'genesis.file is missing (set it in the file, or as IROHA_GENESIS__FILE)',
    );
  }
  const manifest = readManifest(config);
  const opened = blaming(`genesis.file ${file}`, () =>
    openSignedGenesis(readFileSync(file), public_key, nativeCrypto),
  );
  return agreed(config, manifest, opened, 'genesis.file');
}

/**
 * Checks the files at once, and gives the way to the first block. With a manifest and no signed
 * file, that is the block which Kura holds.
 */
export function genesisSource(config: GenesisConfig): (kura: BlockStore) => Promise<OpenedGenesis> {
  const manifest = config.genesis.file === undefined ? readManifest(config) : undefined;
  if (manifest === undefined) {
    const opened = readGenesis(config);
    return () => Promise.resolve(opened);
  }
  return async (kura) => {
    const { height } = await kura.tip();
    const limits = { maxCount: 1, maxBytes: 0 };
    const [stored] = height === 0 ? [] : await kura.blocks(GENESIS_HEIGHT, limits, 'body');
    if (!stored) {
      throw wrongGenesis(
        "Kura holds no chain, and a manifest is not signed: a peer's first start needs genesis.file",
      );
    }
    const { header } = BlockCommitFrame.decode(stored.commit);
    const block = { header, body: BlockBodyFrame.decode(stored.body) };
    try {
      const opened = openGenesisBlock(block, config.genesis.public_key, nativeCrypto);
      return agreed(config, manifest, opened, "Kura's first block");
    } catch (error) {
      throw error instanceof GenesisError
        ? wrongGenesis(`Kura's first block: ${error.message}`)
        : error;
    }
  };
}

function readManifest(config: GenesisConfig): GenesisManifest | undefined {
  const path = config.genesis.manifest_json;
  if (path === undefined) return undefined;
  // Programs are not compared with the block, so a peer needs no copy of their files.
  const manifest = blaming(`${MANIFEST} ${path}`, () =>
    parseManifest(readFileSync(path), () => new Uint8Array()),
  );
  requireSameChain(config.chain, manifest.chain, MANIFEST);
  requireSameCrypto(config, manifest.crypto, MANIFEST);
  return manifest;
}

function agreed(
  config: GenesisConfig,
  manifest: GenesisManifest | undefined,
  opened: OpenedGenesis,
  holder: string,
): OpenedGenesis {
  requireSameChain(config.chain, opened.constants.chain, holder);
  const { expected_hash } = config.genesis;
  if (expected_hash !== undefined && expected_hash !== opened.hash) {
    throw wrongGenesis(
      `genesis.expected_hash is ${expected_hash}, but ${holder} has hash ${opened.hash}`,
    );
  }
  requireSameCrypto(config, opened.constants, holder);
  refuse(manifest && manifestDisagreement(manifest, opened, nativeCrypto), MANIFEST, holder);
  return opened;
}

function requireSameCrypto(
  { crypto }: GenesisConfig,
  actual: CryptoSettings,
  holder: string,
): void {
  if (crypto === undefined) return;
  const { default_hash, allowed_signing, allowed_curve_ids, sm2_distid_default, curves } = crypto;
  const stated = { default_hash, allowed_signing, allowed_curve_ids, sm2_distid_default };
  const found = cryptoDisagreement(stated, actual) ?? cryptoDisagreement(curves, actual);
  refuse(found, 'the configuration', holder);
}

function refuse(found: Disagreement | undefined, source: string, holder: string): void {
  if (found === undefined) return;
  throw wrongGenesis(
    `${found.field} is ${found.stated} in ${source}, but ${found.actual} in ${holder}`,
  );
}

/** Turns a file that cannot be read, or makes no sense, into the fault of the setting. */
function blaming<T>(setting: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const isBadFile =
      error instanceof CodedError || (error as NodeJS.ErrnoException).syscall !== undefined;
    throw isBadFile ? new ConfigError(`${setting}: ${errorMessage(error)}`) : error;
  }
}

export function wrongGenesis(message: string): FatalError {
  return new FatalError('wrong_genesis', message, ExitCode.configuration);
}
