import {
  applyParameter,
  CATALOG_PARAMETER_ID,
  type ChainParameters,
  FEES_PARAMETER_ID,
  GENESIS_ONLY_PARAMETERS,
  NPOS_PARAMETERS_ID,
  type Parameter,
  parametersAsChanges,
  SORAFS_PARAMETER_ID,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { changeCatalog } from '../nexus/catalog.js';
import { changeFees } from '../nexus/fees.js';
import { globalToken } from '../permissions/rights.js';
import { changeSorafsSettings } from '../sorafs/state.js';
import { changeSettings, checkStaging } from '../staking/settings.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { rejectingAs } from './checks.js';
import { instruction, type Variant } from './instruction.js';

const BASIS_POINTS = 10_000;

export const setParameter = instruction<Parameter>('set a parameter', {
  allowed: globalToken('CanSetParameters'),
  apply(world, parameter) {
    const old =
      parameter.kind === 'Custom'
        ? setCustom(world, parameter.value)
        : setBuiltIn(world, parameter);
    world.emit({ kind: 'Parameter', value: { kind: 'Changed', value: { old, new: parameter } } });
  },
});

function setCustom(world: World, { id, payload }: Variant<Parameter, 'Custom'>): Parameter | null {
  if (!world.isGenesis && GENESIS_ONLY_PARAMETERS.includes(id)) {
    throw new RejectionError('invalid_parameter', `${id} is fixed by genesis`);
  }
  if (id === NPOS_PARAMETERS_ID) changeSettings(world, payload);
  if (id === CATALOG_PARAMETER_ID) changeCatalog(world, payload);
  if (id === FEES_PARAMETER_ID) changeFees(world, payload);
  if (id === SORAFS_PARAMETER_ID) changeSorafsSettings(world, payload);
  const rows = world.rows(tables.customParameters);
  const old = rows.get(id);
  rows.set(id, payload);
  return old === undefined ? null : { kind: 'Custom', value: { id, payload: old } };
}

function setBuiltIn(
  world: World,
  parameter: Exclude<Parameter, { kind: 'Custom' }>,
): Parameter | null {
  const { kind: field } = parameter.value;
  const before = world.parameters.get();
  const after = rejectingAs('invalid_parameter', () => applyParameter(before, parameter));
  checkPace(after, world.constants.max_transaction_lifetime_ms);
  if (field === 'NextMode' || field === 'ModeActivationHeight') checkStaging(world, after);
  world.parameters.set(after);
  const sameField = (other: Parameter): boolean =>
    other.kind === parameter.kind && other.value.kind === field;
  return parametersAsChanges(before).find(sameField) ?? null;
}

/** If transactions expired while waiting for a block, so would the one that undoes the change. */
function checkPace({ sumeragi }: ChainParameters, lifetimeMs: number): void {
  const { block_time_ms, commit_time_ms, min_finality_ms, pacing_factor_bps } = sumeragi;
  const longestMs = Math.max(block_time_ms, commit_time_ms, min_finality_ms);
  if (2 * longestMs * pacing_factor_bps <= lifetimeMs * BASIS_POINTS) return;
  throw new RejectionError(
    'invalid_parameter',
    `a wait of ${longestMs} ms at pacing_factor_bps ${pacing_factor_bps} is more than half of ` +
      `max_transaction_lifetime_ms (${lifetimeMs})`,
  );
}
