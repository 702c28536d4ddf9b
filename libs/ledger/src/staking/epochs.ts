import type { PublicKey } from '@iroha-ts/crypto';
import { compareNumeric, type Validator } from '@iroha-ts/model';
import type { Schedule } from '../state/records.js';
import { SOLE_KEY } from '../state/tables.js';
import type { World } from '../state/world.js';
import { elect, withoutMajority } from './election.js';
import type { Ballot } from './records.js';
import { currentMix } from './seed.js';
import { requireSettings, stagedHeight } from './settings.js';

/**
 * Stakes are counted this many blocks before an epoch ends, or half an epoch if that is less. The
 * last proposer learns the next seed first, and could otherwise tune a bond to pick the leaders.
 */
const BALLOT_LEAD_BLOCKS = 32;

type Term = Omit<Schedule, 'demotions'>;

/** The mode, epoch and validators of the next height. `active` are the peers that can validate it. */
export function nextTerm(world: World, term: Term, active: readonly PublicKey[]): Term {
  const span = world.epoch.get(SOLE_KEY);
  if (!span) {
    const permissioned = { ...term, validators: equally(active) };
    const parameters = world.parameters.get();
    if (stagedHeight(parameters) !== world.height + 1) return permissioned;
    const sumeragi = { ...parameters.sumeragi, next_mode: null, mode_activation_height: null };
    world.parameters.set({ ...parameters, sumeragi });
    const ballot = drawUpBallot(world, active, world.height);
    return startEpoch(world, permissioned, ballot, world.height + 1);
  }

  const eligible = new Set(active.filter((key) => !world.slashed.has(key)));
  const sitting = { ...term, validators: remaining(term.validators, active, eligible) };
  if (world.height === span.closing_height) {
    world.epoch.set(SOLE_KEY, { ...span, ballot: drawUpBallot(world, active, span.last_height) });
  }
  if (world.height < span.last_height) return sitting;
  if (!span.ballot) throw new Error(`epoch ${term.epoch} has ended without a ballot`);
  const candidates = span.ballot.candidates.filter(({ key }) => eligible.has(key));
  return startEpoch(world, sitting, { ...span.ballot, candidates }, span.npos_from);
}

/** The last height at which stake that is bonded now can give weight, if it is unbonded now. */
export function weighsUntil(world: World): number {
  const span = world.epoch.get(SOLE_KEY);
  return span?.ballot?.last_height ?? span?.last_height ?? world.height;
}

/** Slashed and unregistered validators leave at once. The set is never emptied. */
function remaining(
  validators: readonly Validator[],
  active: readonly PublicKey[],
  eligible: ReadonlySet<PublicKey>,
): Validator[] {
  const staying = validators.filter(({ key }) => eligible.has(key));
  if (staying.length > 0) return withoutMajority(staying);
  if (eligible.size > 0) return equally([...eligible]);
  // Every peer has been slashed. `unregisterPeer` keeps one of the validators registered.
  return withoutMajority(validators.filter(({ key }) => active.includes(key)));
}

function drawUpBallot(world: World, active: readonly PublicKey[], afterHeight: number): Ballot {
  const { min_validator_stake, epoch_length_blocks } = requireSettings(world);
  const candidates = active
    .map((key) => ({ key, stake: world.custody.bondedBehind(key) }))
    .filter(({ stake }) => compareNumeric(stake, min_validator_stake) >= 0);
  return { candidates, last_height: afterHeight + epoch_length_blocks };
}

function startEpoch(world: World, ending: Term, ballot: Ballot, npos_from: number): Term {
  const [index, seed] = [ending.epoch + 1, currentMix(world)];
  const heights = { first_height: world.height + 1, last_height: ballot.last_height };
  const lead = Math.min(BALLOT_LEAD_BLOCKS, Math.floor((ballot.last_height - world.height) / 2));
  const closing_height = ballot.last_height - lead;
  world.epoch.set(SOLE_KEY, { npos_from, ...heights, closing_height, ballot: null });
  world.emit({
    kind: 'Staking',
    value: { kind: 'EpochStarted', value: { index, seed, ...heights } },
  });
  // A set that stays loses its weights, because the stake behind them may be leaving custody.
  const validators =
    elect(ballot.candidates, requireSettings(world), seed, world.hasher) ??
    equally(ending.validators.map(({ key }) => key));
  return { mode: 'Npos', epoch: index, epoch_seed: seed, validators };
}

function equally(keys: readonly PublicKey[]): Validator[] {
  return keys.map((key) => ({ key, weight: 1n }));
}
