import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@iroha-ts/consensus/simulator';
import type { TestNetwork } from '@iroha-ts/testing';
import { consensusState } from './consensus-state.js';
import type { Switchboard } from './switchboard.js';

export interface Stage {
  readonly network: TestNetwork;
  readonly switchboard: Switchboard;
  readonly random: Random;
  /** When each peer's journal was last wiped. */
  readonly wipedAtMs: Map<number, number>;
}

export interface Fault {
  readonly description: string;
  /** Two faults overlap only if they share none of these. */
  readonly claims: readonly string[];
  /** Whether the fault is within what the network promises to survive. */
  readonly isFair?: () => Promise<boolean>;
  /** Inflicts the fault, and mends it again. */
  readonly run: () => Promise<void>;
}

type Plan = (stage: Stage, peer: number) => Fault;

const BACKENDS = ['postgres', 'nats'];
const SERVICES = ['torii', 'sumeragi', 'executor', 'kura'];

function kill({ network, random }: Stage, target: string, claim: string): Fault {
  return {
    description: `kill ${target}`,
    claims: [claim],
    async run() {
      await network.localnet('kill', target);
      await sleep(random.int(0, 1500));
      await network.localnet('start', target);
    },
  };
}

function pause({ network, random }: Stage, peer: number, target: string): Fault {
  return {
    description: `pause ${target}`,
    claims: [`peer${peer}`],
    async run() {
      const { processes } = await network.status();
      const pids = processes.flatMap(({ name, pid }) =>
        name.startsWith(target) && pid ? [pid] : [],
      );
      for (const pid of pids) process.kill(pid, 'SIGSTOP');
      await sleep(outageMs(random));
      for (const pid of pids) process.kill(pid, 'SIGCONT');
    },
  };
}

function wipe({ network, wipedAtMs }: Stage, peer: number, service?: string): Fault {
  const target = service === undefined ? `peer${peer}` : `peer${peer}/${service}`;
  const losesRecord = service !== 'executor';
  return {
    description: `wipe ${target}`,
    claims: [`peer${peer}`, ...BACKENDS],
    // A validator without its record counts against f, and f is one.
    isFair: async () => {
      if (!losesRecord) return true;
      const states = network.description.peers.map((_, each) => consensusState(network, each));
      return (await Promise.all(states)).every((state) => state?.abstention.state === 'none');
    },
    async run() {
      await network.localnet('kill', target);
      await network.localnet('wipe', target);
      if (losesRecord) wipedAtMs.set(peer, Date.now());
      await network.localnet('start', target);
    },
  };
}

function partition({ switchboard, random }: Stage, peers: readonly number[]): Fault {
  return {
    description: `partition ${peers.map((peer) => `peer${peer}`).join(' and ')} from the rest`,
    claims: ['cables'],
    async run() {
      switchboard.isolate(peers);
      await sleep(outageMs(random));
      switchboard.isolate([]);
    },
  };
}

/** Mostly a few view timeouts, and now and then long enough for links to be given up. */
function outageMs(random: Random): number {
  return random.chance(0.1) ? random.int(11_000, 13_000) : random.int(500, 4000);
}

export const FAULT_PLANS: readonly Plan[] = [
  ...SERVICES.map(
    (service): Plan =>
      (stage, peer) =>
        kill(stage, `peer${peer}/${service}`, `peer${peer}`),
  ),
  ...BACKENDS.map(
    (backend): Plan =>
      (stage) =>
        kill(stage, backend, backend),
  ),
  (stage, peer) => kill(stage, `peer${peer}`, `peer${peer}`),
  (stage, peer) => pause(stage, peer, `peer${peer}/`),
  (stage, peer) => pause(stage, peer, `peer${peer}/${stage.random.pick(SERVICES)}`),
  (stage, peer) => wipe(stage, peer),
  (stage, peer) => wipe(stage, peer, stage.random.pick(['executor', 'sumeragi'])),
  (stage, peer) => partition(stage, [peer]),
  (stage, peer) => partition(stage, [peer, (peer + stage.random.int(1, 3)) % 4]),
];
