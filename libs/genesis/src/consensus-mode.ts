import { CodecError } from '@iroha-ts/codec';
import {
  GENESIS_HEIGHT,
  NPOS_PARAMETERS_ID,
  type Parameter,
  parseNposParameters,
  placeOfParameter,
} from '@iroha-ts/model';
import { GenesisError, invalidManifest } from './genesis-error.js';
import type { GenesisManifest } from './manifest.js';

/** The changes that put a chain under NPoS from that height on. */
export function switchToNpos(height: number): Parameter[] {
  return [
    { kind: 'Sumeragi', value: { kind: 'NextMode', value: 'Npos' } },
    { kind: 'Sumeragi', value: { kind: 'ModeActivationHeight', value: height } },
  ];
}

/** What signing adds for `consensus_mode`. Validators agree on no block before the second. */
export function modeParameters({ consensus_mode }: GenesisManifest): Parameter[] {
  return consensus_mode === 'Npos' ? switchToNpos(GENESIS_HEIGHT + 1) : [];
}

/** Refuses a mode and a staged switch that contradict each other, or lack their settings. */
export function checkConsensusMode(manifest: GenesisManifest): void {
  const nextMode = lastSetting(manifest, 'sumeragi.next_mode');
  const height = lastSetting(manifest, 'sumeragi.mode_activation_height');
  const settings = lastSetting(manifest, `custom.${NPOS_PARAMETERS_ID}`);
  const startsInNpos = manifest.consensus_mode === 'Npos';
  const isNposNext = nextMode?.value === 'Npos';

  if (startsInNpos && nextMode && !isNposNext) {
    const reason = 'this release does not support a switch from Npos back to Permissioned';
    throw new GenesisError('unsupported', nextMode.path, reason);
  }
  if (height && startsInNpos)
    throw invalidManifest(height.path, 'the chain starts in Npos already');
  if (height && !isNposNext) throw invalidManifest(height.path, 'it needs next_mode to be "Npos"');
  if (isNposNext && !startsInNpos && !height) {
    throw invalidManifest(nextMode.path, 'a staged switch also needs mode_activation_height');
  }
  if ((startsInNpos || isNposNext) && !settings) {
    throw invalidManifest(
      nextMode?.path ?? 'consensus_mode',
      `Npos needs the custom parameter ${NPOS_PARAMETERS_ID}, which ` +
        '`kagami genesis generate --consensus-mode npos` writes',
    );
  }
  if (settings) checkSettings(settings);
}

interface Setting {
  readonly path: string;
  readonly parameter: Parameter;
  readonly value: unknown;
}

function lastSetting({ transactions }: GenesisManifest, place: string): Setting | undefined {
  return transactions
    .flatMap(({ parameters }, index) =>
      parameters
        .filter((parameter) => placeOfParameter(parameter).join('.') === place)
        .map((parameter) => ({
          path: `transactions[${index}].parameters.${place}`,
          parameter,
          value: parameter.kind === 'Custom' ? null : parameter.value.value,
        })),
    )
    .at(-1);
}

function checkSettings({ path, parameter }: Setting): void {
  try {
    if (parameter.kind === 'Custom') parseNposParameters(parameter.value.payload);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw invalidManifest(`${path}.payload${error.path && '.'}${error.path}`, error.reason);
  }
}
