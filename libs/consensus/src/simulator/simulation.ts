import type { Hash } from '@iroha-ts/crypto';
import { DEFAULT_PARAMETERS, transactionHash } from '@iroha-ts/model';
import { IN_GOOD_STANDING } from '../abstention.js';
import { blankRecord } from '../safety-record.js';
import { Checker } from './checker.js';
import { Coalition } from './coalition.js';
import { fakeKeyring, type Keyring } from './fake-crypto.js';
import { Network } from './network.js';
import { Peer } from './peer.js';
import { at, Random } from './random.js';
import { drawScenario, type Scenario } from './scenario.js';
import { Timeline } from './timeline.js';
import { type ChainSpec, toyTransaction } from './toy-chain.js';
import { demand } from './violation.js';
import type { World } from './world.js';

/** How often the drivers compare heights and gossip again. It is slow, so that it hides little. */
const SYNC_INTERVAL_MS = 1500;
/** The simulated time allowed for progress after healing. Views are long after a long outage. */
const PROGRESS_LIMIT_MS = 600_000;
const STEP_MS = 250;
/** Commits that follow a wipe this early may be made under the exemption for genesis. */
const LAST_EXEMPT_HEIGHT = 2;

export interface SimulationOptions {
  /** Replaces parts of the scenario that the seed draws. */
  readonly scenario?: Partial<Scenario>;
  readonly keyring?: (count: number) => Keyring;
  /** Gets a line for every step of every peer. */
  readonly trace?: (line: string) => void;
}

export interface SimulationReport {
  readonly scenario: Scenario;
  readonly height: number;
  readonly tipHash: Hash;
  /** Blocks that were certified after view 0, and those of them first proposed in an earlier view. */
  readonly viewChanges: number;
  readonly reproposals: number;
  readonly convictions: number;
  readonly messages: number;
  /** From healing until every correct peer held every transaction. */
  readonly recoveryMs: number;
}

/** Runs one seed, and throws a `Violation` if it breaks a property. A seed always runs the same. */
export function simulate(seed: number, options: SimulationOptions = {}): SimulationReport {
  const random = new Random(seed);
  const scenario = { ...drawScenario(random), ...options.scenario };
  const { world, peers } = createWorld(scenario, random, options);
  const { timeline, checker, network } = world;
  const correct = peers.filter(({ role }) => role === 'correct' || role === 'observer');

  startAtGenesis(peers);
  network.disturb();
  scheduleFaults(world, peers);
  scheduleSync(world, peers);
  const submitted = scheduleTransactions(world, peers, correct);
  timeline.runUntil(scenario.healAtMs);

  const waitFor = (isDone: () => boolean): boolean => {
    const limitMs = timeline.nowMs + PROGRESS_LIMIT_MS;
    while (!isDone() && timeline.nowMs < limitMs) timeline.runUntil(timeline.nowMs + STEP_MS);
    return isDone();
  };
  const holdsAll = ({ chain }: Peer): boolean =>
    submitted.every((hash) => chain.transactions.has(hash));
  const hasProgressed = waitFor(() => correct.every(holdsAll));
  demand(hasProgressed, 'progress', `stuck after healing, at height ${checker.chain.height}`);
  const recoveryMs = timeline.nowMs - scenario.healAtMs;

  if (peers.every(({ isHonest }) => isHonest)) {
    const isAtRest = ({ core, chain }: Peer): boolean =>
      core?.wakeAtMs === null && chain.height === checker.chain.height;
    demand(
      waitFor(() => correct.every(isAtRest)),
      'idleness',
      'the chain never came to rest',
    );
  }

  const late = checker.chain.blocks.filter(({ certificate }) => certificate.subject.view > 0);
  return {
    scenario,
    height: checker.chain.height,
    tipHash: checker.chain.context.prev_block_hash,
    viewChanges: late.length,
    reproposals: late.filter((each) => each.held.block.header.view < each.certificate.subject.view)
      .length,
    convictions: checker.accused.size,
    messages: network.messages,
    recoveryMs,
  };
}

function createWorld(
  scenario: Scenario,
  random: Random,
  options: SimulationOptions,
): { world: World; peers: Peer[] } {
  const { roles, eras, mode } = scenario;
  const { crypto, signers } = (options.keyring ?? fakeKeyring)(roles.length);
  const keys = signers.map(({ publicKey }) => publicKey);
  const sumeragi = {
    ...DEFAULT_PARAMETERS.sumeragi,
    block_time_ms: 100,
    commit_time_ms: 400,
    max_clock_drift_ms: 1000,
    collectors_k: scenario.collectorsK,
    redundant_send_r: scenario.redundantSendR,
    da_enabled: scenario.daEnabled,
  };
  const parameters = { ...DEFAULT_PARAMETERS, sumeragi, block: { max_transactions: 3 } };
  const spec: ChainSpec = { crypto, keys, eras, mode, parameters };
  const timeline = new Timeline();
  const network = new Network(scenario, random, timeline);
  const honest = keys.filter((_, key) => roles[key] !== 'byzantine' && roles[key] !== 'twin');
  const { trace: write } = options;
  const trace = write && ((line: string): void => write(`${timeline.nowMs} ${line}`));
  const world = {
    scenario,
    spec,
    random,
    timeline,
    network,
    checker: new Checker(spec, honest),
    trace,
  };

  const coalition = new Coalition(
    world,
    signers.filter((_, key) => roles[key] === 'byzantine'),
  );
  const peers = roles.flatMap((role, key) =>
    (role === 'twin' ? ['a', 'b'] : ['']).map((copy) => {
      const peer = new Peer(world, `peer${key}${copy}`, at(signers, key), role);
      if (role === 'byzantine') peer.interceptor = coalition;
      return peer;
    }),
  );
  network.hosts.push(...peers);
  return { world, peers };
}

/** The peers meet before the faults begin. One that came late would abstain, and so count as faulty. */
function startAtGenesis(peers: readonly Peer[]): void {
  for (const peer of peers) {
    peer.disk.record = blankRecord(IN_GOOD_STANDING, 0);
    peer.start();
  }
}

function scheduleFaults(
  { scenario, random, timeline, checker }: World,
  peers: readonly Peer[],
): void {
  const sometime = (run: () => void): void =>
    timeline.after(random.int(0, scenario.healAtMs - 1), run);
  if (scenario.hasBlackout) {
    sometime(() => {
      for (const peer of peers) peer.crash();
    });
  }
  for (const peer of peers) {
    if (peer.role === 'dead') sometime(() => peer.die());
    for (let wipes = peer.role === 'wiped' ? random.int(1, 2) : 0; wipes > 0; wipes--) {
      sometime(() => {
        checker.signatures.wiped(peer.key, checker.chain.height <= LAST_EXEMPT_HEIGHT);
        peer.wipe();
      });
    }
  }
}

/** The drivers' own work: reports of height, block sync from one peer, and repeated gossip. */
function scheduleSync(world: World, peers: readonly Peer[]): void {
  const { network, random, timeline } = world;
  for (const peer of peers) {
    const others = peers.filter((other) => other.key !== peer.key && other.core);
    for (const other of peer.core?.needsReports ? others : []) {
      // A liar's best move is to claim that the chain is still at genesis.
      const report = {
        kind: 'report',
        from: other.key,
        height: other.isHonest ? other.chain.height : 1,
      } as const;
      const { core } = peer;
      network.carry(other, peer, () => {
        if (peer.core === core) peer.feed(report);
      });
    }
    const source = others.length > 0 ? random.pick(others) : undefined;
    if (!source?.isHonest) continue;
    const blocks = source.chain.blocks.slice(peer.chain.blocks.length);
    const queued = [...source.queue.values()];
    network.carry(source, peer, () => {
      peer.append(blocks);
      for (const envelope of queued) peer.enqueue(envelope);
    });
  }
  timeline.after(SYNC_INTERVAL_MS, () => scheduleSync(world, peers));
}

/** The last one is submitted as the network heals, so that progress is needed after it. */
function scheduleTransactions(
  world: World,
  peers: readonly Peer[],
  correct: readonly Peer[],
): Hash[] {
  const { scenario, random, timeline, network, spec } = world;
  return Array.from({ length: scenario.transactions }, (_, id) => {
    const envelope = toyTransaction(id);
    timeline.after(id === 0 ? scenario.healAtMs : random.int(0, scenario.healAtMs), () => {
      const entry = random.pick(correct);
      entry.enqueue(envelope);
      for (const peer of peers) {
        if (!random.chance(scenario.gossipLossRate))
          network.carry(entry, peer, () => peer.enqueue(envelope));
      }
    });
    return transactionHash(envelope, spec.crypto);
  });
}
