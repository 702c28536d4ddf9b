import { readFileSync } from 'node:fs';
import { CodedError } from '@iroha-ts/codec';
import { type Hash, hashFromBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type OpenedGenesis, openSignedGenesis } from '@iroha-ts/genesis';
import type { Block } from '@iroha-ts/model';
import {
  ConfigError,
  errorMessage,
  ExitCode,
  FatalError,
  requireSameChain,
} from '@iroha-ts/platform';
import type { SumeragiConfig } from '../config.js';
import type { ChainServices } from './chain-services.js';
import { encodeBlock } from './encoded-block.js';

export interface Genesis {
  readonly block: Block;
  readonly hash: Hash;
}

/** Reads the signed genesis, and checks it against everything that the configuration says of it. */
export function readGenesis({
  chain,
  genesis,
}: Pick<SumeragiConfig, 'chain' | 'genesis'>): OpenedGenesis {
  let opened: OpenedGenesis;
  try {
    opened = openSignedGenesis(readFileSync(genesis.file), genesis.public_key, nativeCrypto);
  } catch (error) {
    const isBadFile =
      error instanceof CodedError || (error as NodeJS.ErrnoException).syscall !== undefined;
    if (!isBadFile) throw error;
    throw new ConfigError(`genesis.file ${genesis.file}: ${errorMessage(error)}`);
  }
  requireSameChain(chain, opened.constants.chain, 'genesis.file');
  if (genesis.expected_hash !== undefined && genesis.expected_hash !== opened.hash) {
    throw wrongGenesis(`genesis.expected_hash is ${genesis.expected_hash}`, opened.hash);
  }
  return opened;
}

/** Commits genesis to an empty Kura, or checks that Kura's chain starts with it. */
export async function ensureGenesis(services: ChainServices, genesis: Genesis): Promise<void> {
  const tip = await services.tip();
  if (tip.height > 0) {
    const stored = hashFromBytes(tip.genesisHash);
    if (stored !== genesis.hash)
      throw wrongGenesis(`Kura's chain has genesis ${stored}`, genesis.hash);
    return;
  }
  const block = encodeBlock(genesis);
  const verdict = await services.execute(block);
  if (verdict.kind === 'invalid')
    throw new ConfigError(`genesis.file cannot be applied: ${verdict.reason}`);
  const { result, nextContext } = verdict;
  const commit = {
    header: block.header,
    result,
    certificate: null,
    next_validators: nextContext.validators,
  };
  await services.commit(block, commit, verdict);
}

function wrongGenesis(other: string, fileHash: Hash): FatalError {
  const message = `${other}, but genesis.file has hash ${fileHash}`;
  return new FatalError('wrong_genesis', message, ExitCode.configuration);
}
