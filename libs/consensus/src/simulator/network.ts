import type { PublicKey } from '@iroha-ts/crypto';
import { type ConsensusMessage, labelOf } from '../message.js';
import type { Random } from './random.js';
import type { Scenario } from './scenario.js';
import type { Timeline } from './timeline.js';

/** Twins are two hosts with one key. */
export interface Host {
  readonly key: PublicKey;
  deliver(from: PublicKey, message: ConsensusMessage): void;
}

const HEALTHY_DELAY_MS = 5;
const CENSORABLE = [
  'Proposal',
  'Vote Prepare',
  'Certificate Prepare',
  'Certificate Prepare',
  'Vote Commit',
  'Vote Commit',
  'Certificate Commit',
  'Certificate Commit',
  'Timeout',
  'Chunk',
];

/** Loses, repeats, delays, partitions and censors messages until the scenario heals. */
export class Network {
  readonly hosts: Host[] = [];
  messages = 0;
  readonly #scenario: Scenario;
  readonly #random: Random;
  readonly #timeline: Timeline;
  #isolated = new Set<Host>();
  #censored = new Set<string>();
  /** Hosts that still get the censored kinds. */
  #spared = new Set<Host>();

  constructor(scenario: Scenario, random: Random, timeline: Timeline) {
    this.#scenario = scenario;
    this.#random = random;
    this.#timeline = timeline;
  }

  get isHealed(): boolean {
    return this.#timeline.nowMs >= this.#scenario.healAtMs;
  }

  /** Draws new partitions and censorship, now and again until the scenario heals. */
  disturb(): void {
    const random = this.#random;
    const { hasPartitions, hasCensorship } = this.#scenario;
    if (this.isHealed) return;
    this.#isolated = new Set(hasPartitions && random.chance(0.7) ? random.some(this.hosts) : []);
    this.#censored = new Set(
      hasCensorship ? [random.pick(CENSORABLE), random.pick(CENSORABLE)] : [],
    );
    this.#spared = new Set(random.some(this.hosts, random.pick([0, 0.25])));
    this.#timeline.after(random.int(200, 3500), () => this.disturb());
  }

  connects(a: Host, b: Host): boolean {
    return this.isHealed || this.#isolated.has(a) === this.#isolated.has(b);
  }

  send(from: Host, to: readonly PublicKey[] | 'everyone', message: ConsensusMessage): void {
    const isCensored = !this.isHealed && this.#censored.has(labelOf(message));
    for (const host of this.hosts) {
      if (host.key === from.key || (to !== 'everyone' && !to.includes(host.key))) continue;
      this.messages++;
      if (isCensored && !this.#spared.has(host)) continue;
      this.carry(from, host, () => host.deliver(from.key, message));
    }
  }

  /** Runs `arrive` when something sent now arrives: once, twice or never. */
  carry(from: Host, to: Host, arrive: () => void): void {
    const random = this.#random;
    const { lossRate, duplicationRate, maxDelayMs } = this.#scenario;
    if (this.isHealed) {
      this.#timeline.after(random.int(1, HEALTHY_DELAY_MS), arrive);
      return;
    }
    if (!this.connects(from, to) || random.chance(lossRate)) return;
    this.#timeline.after(random.int(1, maxDelayMs), arrive);
    if (random.chance(duplicationRate)) this.#timeline.after(random.int(1, 4000), arrive);
  }
}
