import type { ChainSpec } from './toy-chain.js';
import type { Checker } from './checker.js';
import type { Network } from './network.js';
import type { Random } from './random.js';
import type { Scenario } from './scenario.js';
import type { Timeline } from './timeline.js';

/** What the peers and attackers of one run share. */
export interface World {
  readonly scenario: Scenario;
  readonly spec: ChainSpec;
  readonly random: Random;
  readonly timeline: Timeline;
  readonly network: Network;
  readonly checker: Checker;
  readonly trace: ((line: string) => void) | undefined;
}
