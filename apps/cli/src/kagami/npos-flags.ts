import type { NposOptions } from '@iroha-ts/genesis';
import {
  type AssetDefinitionId,
  type ConsensusMode,
  deriveAssetDefinitionId,
  parseAssetDefinitionId,
} from '@iroha-ts/model';
import { CliError, reading } from '../terminal/cli-error.js';

export interface NposFlags {
  readonly consensusMode?: ConsensusMode;
  readonly nextConsensusMode?: ConsensusMode;
  readonly modeActivationHeight?: number;
  readonly stakeAsset?: string;
}

/** What `genesis generate` is asked for: undefined for a chain that stays permissioned. */
export function nposOf(template: 'default' | 'empty', flags: NposFlags): NposOptions | undefined {
  const { consensusMode, nextConsensusMode, modeActivationHeight, stakeAsset } = flags;
  if ((nextConsensusMode === undefined) !== (modeActivationHeight === undefined)) {
    throw refusal('a staged switch needs both --next-consensus-mode and --mode-activation-height');
  }
  if (nextConsensusMode && (consensusMode === 'Npos' || nextConsensusMode !== 'Npos')) {
    throw refusal('--next-consensus-mode: the only switch is from permissioned to npos');
  }
  if (consensusMode !== 'Npos' && !nextConsensusMode) {
    if (stakeAsset === undefined) return undefined;
    throw refusal('--stake-asset needs --consensus-mode npos or --next-consensus-mode npos');
  }
  if (template === 'empty' && stakeAsset === undefined) {
    throw refusal('the empty template has no asset: name the one to stake with --stake-asset');
  }
  const stake_asset = stakeAsset === undefined ? undefined : definitionOf(stakeAsset);
  return { activationHeight: modeActivationHeight, stake_asset };
}

function definitionOf(text: string): AssetDefinitionId {
  const parse = text.includes('#') ? deriveAssetDefinitionId : parseAssetDefinitionId;
  return reading('--stake-asset', () => parse(text));
}

function refusal(message: string): CliError {
  return new CliError('bad_argument', message);
}
