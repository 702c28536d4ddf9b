import type { Hash } from '@iroha-ts/crypto';
import { type BlockSection, type Evidence, roundOfEvidence, verifyEvidence } from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import { isPunishable, slash } from '../staking/slashing.js';
import type { Offence } from '../state/records.js';
import type { World } from '../state/world.js';

/** A key's latest offences are kept for good. Older evidence changes nothing, so none counts twice. */
export const MAX_OFFENCES_PER_PEER = 16;

const STEPS: Readonly<Record<Offence['step'], number>> = { Proposal: 0, Prepare: 1, Commit: 2 };

export function recordEvidence(
  world: World,
  sections: readonly BlockSection[],
  genesisHash: Hash,
): void {
  const pieces = sections.flatMap((section) => (section.kind === 'Evidence' ? section.value : []));
  pieces.forEach((evidence, index) => {
    if (!verifyEvidence(world.crypto, genesisHash, evidence)) {
      const message = `evidence ${index} does not show two conflicting signatures by its key`;
      throw new InvalidBlockError('evidence', message);
    }
    record(world, evidence);
  });
}

function record(world: World, evidence: Evidence): void {
  const { key } = evidence.value;
  const offence = offenceOf(evidence, world.height);
  const peer = world.peers.get().find((registered) => registered.key === key);
  // Anyone can make up a key and contradict themselves with it, and a validator could push its
  // real offences out with ones dated far ahead.
  if (offence.height > world.height) return;
  const costsStake = isPunishable(world, key, offence.height);
  if (!costsStake && (!peer || offence.height < peer.active_from)) return;

  const known = world.offences.get(key) ?? [];
  if (known.some((other) => compare(other, offence) === 0)) return;
  const latest = [...known, offence].sort(compare).slice(-MAX_OFFENCES_PER_PEER);
  if (!latest.includes(offence)) return;
  world.offences.set(key, latest);
  if (costsStake) slash(world, key, offence.height);
}

function offenceOf(evidence: Evidence, recorded_at: number): Offence {
  const step = evidence.kind === 'DoubleVote' ? evidence.value.first.subject.phase : 'Proposal';
  return { ...roundOfEvidence(evidence), step, recorded_at };
}

function compare(a: Offence, b: Offence): number {
  return a.height - b.height || a.view - b.view || STEPS[a.step] - STEPS[b.step];
}
