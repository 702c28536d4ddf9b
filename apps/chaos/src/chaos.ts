import { Random } from '@iroha-ts/consensus/simulator';
import type { PeerSettings } from '@iroha-ts/localnet';
import { startNetwork, type TestNetwork } from '@iroha-ts/testing';
import { type Audit, audit } from './audit.js';
import { Nemesis } from './nemesis.js';
import { Switchboard } from './switchboard.js';
import { Witness } from './witness.js';
import { Workload } from './workload.js';

export interface ChaosOptions {
  readonly faults: number;
  /** Fixes the order of the kinds of fault. Timing is real, so no two runs are alike. */
  readonly seed: number;
  readonly transfersPerSecond: number;
  readonly log: (line: string) => void;
  /** Ends the run early, and stops the network. */
  readonly signal?: AbortSignal;
}

const VALIDATORS = 4;

/** Runs faults against four split validators under load. A failed run keeps its folder. */
export async function runChaos(options: ChaosOptions): Promise<Audit> {
  const switchboard = await Switchboard.open(VALIDATORS);
  const peerSettings: PeerSettings = (peer, peers) => {
    switchboard.plugIn(peer.index, peer.ports.network);
    return {
      trusted_peers: peers.map(
        ({ index, publicKey }) => `${publicKey}@${switchboard.address(peer.index, index)}`,
      ),
      network: { public_address: switchboard.address(peer.index, peer.index) },
    };
  };
  let network: TestNetwork | undefined;
  let passed = false;
  try {
    network = await startNetwork({ validators: VALIDATORS, split: true, peerSettings });
    const result = await torment(network, switchboard, options);
    passed = result.violations.length === 0;
    return result;
  } finally {
    await network?.stop({ keep: !passed });
    switchboard.close();
    if (network && !passed) options.log(`the logs and data are in ${network.dir}`);
  }
}

async function torment(
  network: TestNetwork,
  switchboard: Switchboard,
  options: ChaosOptions,
): Promise<Audit> {
  const workload = new Workload(network, new Random(options.seed + 1));
  const witness = new Witness(network);
  const wipedAtMs = new Map<number, number>();
  await workload.fund();
  const calm = new AbortController();
  const background = [
    workload.run(options.transfersPerSecond, calm.signal),
    witness.run(calm.signal),
  ];
  try {
    const stage = { network, switchboard, random: new Random(options.seed), wipedAtMs };
    await new Nemesis(stage, witness, options.log).run(options.faults, options.signal);
  } finally {
    calm.abort();
    await Promise.all(background);
  }
  const clients = network.description.peers.map((_, peer) => network.client(peer));
  return audit({ network, clients, workload, witness, wipedAtMs });
}
