import type { Hash, PublicKey, Signer } from '@iroha-ts/crypto';
import { type TransactionEnvelope, transactionHash } from '@iroha-ts/model';
import type { Action, BuildAction, ExecuteAction, PersistAction, SendAction } from '../action.js';
import type { Input, Work } from '../input.js';
import type { ConsensusMessage } from '../message.js';
import { SafetyRecordFrame } from '../safety-record.js';
import { Sumeragi } from '../sumeragi.js';
import type { Disk } from './checker.js';
import type { Host } from './network.js';
import type { Role } from './scenario.js';
import { type CommittedBlock, GENESIS_TIME_MS, ToyChain } from './toy-chain.js';
import { describe } from './trace.js';
import { demand, Violation } from './violation.js';
import type { World } from './world.js';

/** What a Byzantine peer does with the traffic of its core. */
export interface Interceptor {
  received(peer: Peer, from: PublicKey, message: ConsensusMessage): void;
  send(peer: Peer, action: SendAction): void;
}

/** Everything that a crash destroys. */
interface Process {
  readonly core: Sumeragi;
  /** Actions that wait for a write. */
  readonly pending: Action[];
  isWriting: boolean;
  wakeAtMs: number | null;
  executorFreeAtMs: number;
  readonly executed: Set<Hash>;
}

/** The real core under a simulated driver, which keeps the driver's obligations and no more. */
export class Peer implements Host {
  readonly name: string;
  readonly key: PublicKey;
  readonly role: Role;
  chain: ToyChain;
  disk: Disk = { record: null, blocks: new Map() };
  readonly queue = new Map<Hash, TransactionEnvelope>();
  interceptor: Interceptor | null = null;
  readonly #world: World;
  readonly #signer: Signer;
  readonly #skewMs: number;
  #process: Process | null = null;
  #isDead = false;

  constructor(world: World, name: string, signer: Signer, role: Role) {
    const { maxSkewMs } = world.scenario;
    this.name = name;
    this.key = signer.publicKey;
    this.role = role;
    this.chain = new ToyChain(world.spec);
    this.#world = world;
    this.#signer = signer;
    this.#skewMs = world.random.int(-maxSkewMs, maxSkewMs);
  }

  get isHonest(): boolean {
    return this.role !== 'byzantine' && this.role !== 'twin';
  }

  get core(): Sumeragi | undefined {
    return this.#process?.core;
  }

  /** Healing sets the clocks right, which may step them backwards. */
  get clockMs(): number {
    const { network, timeline } = this.#world;
    return GENESIS_TIME_MS + timeline.nowMs + (network.isHealed ? 0 : this.#skewMs);
  }

  start(): void {
    if (this.#process || this.#isDead) return;
    const { record, blocks } = this.disk;
    const core = new Sumeragi({
      crypto: this.#world.spec.crypto,
      signer: this.role === 'observer' ? null : this.#signer,
      lookup: (hash) => this.queue.get(hash),
      record: record && SafetyRecordFrame.decode(SafetyRecordFrame.encode(record)),
      blocks: [...blocks.values()].map(({ block }) => block),
      tuning: this.#world.scenario.tuning,
    });
    const idle = { pending: [], isWriting: false, wakeAtMs: null, executorFreeAtMs: 0 };
    this.#process = { core, executed: new Set(), ...idle };
    this.#enterHeight();
  }

  crash(): void {
    if (!this.#process) return;
    this.#process = null;
    this.#world.trace?.(`${this.name} crashes`);
    this.#world.timeline.after(this.#world.random.pick([1, 50, 1500]), () => this.start());
  }

  die(): void {
    this.#isDead = true;
    this.crash();
  }

  /** Loses the record, the stored payloads and the chain. */
  wipe(): void {
    this.crash();
    this.disk = { record: null, blocks: new Map() };
    this.chain = new ToyChain(this.#world.spec);
  }

  enqueue(envelope: TransactionEnvelope): void {
    const hash = transactionHash(envelope, this.#world.spec.crypto);
    if (this.queue.has(hash) || this.chain.transactions.has(hash)) return;
    this.queue.set(hash, envelope);
    this.feed({ kind: 'work', work: this.#work() });
  }

  deliver(from: PublicKey, message: ConsensusMessage): void {
    this.interceptor?.received(this, from, message);
    this.feed({ kind: 'message', from, message });
  }

  /** Takes blocks that follow this peer's chain, from its core or from block sync. */
  append(blocks: readonly CommittedBlock[]): void {
    const heightBefore = this.chain.height;
    for (const committed of this.#process ? blocks : []) {
      if (committed.certificate.subject.height !== this.chain.context.height) continue;
      const { checker, timeline, scenario } = this.#world;
      checker.committed(committed, GENESIS_TIME_MS + timeline.nowMs + scenario.maxSkewMs);
      this.chain.append(committed);
      for (const hash of committed.held.transactionHashes) this.queue.delete(hash);
    }
    if (this.chain.height > heightBefore) this.#enterHeight();
  }

  feed(input: Input): void {
    const process = this.#process;
    if (!process) return;
    const actions = process.core.handle(this.clockMs, input);
    this.#world.trace?.(`${this.name} ${describe(input, actions, this.#world.spec.keys)}`);
    process.pending.push(...actions);
    this.#setTimer(process);
    this.#perform(process);
  }

  #enterHeight(): void {
    for (const [hash, { block }] of this.disk.blocks) {
      if (block.header.height <= this.chain.height) this.disk.blocks.delete(hash);
    }
    this.feed({ kind: 'height', context: this.chain.context, work: this.#work() });
  }

  #work(): Work {
    if (this.queue.size === 0) return 'none';
    return this.queue.size < this.#world.spec.parameters.block.max_transactions ? 'some' : 'full';
  }

  #setTimer(process: Process): void {
    const { wakeAtMs } = process.core;
    if (wakeAtMs === null) return;
    const delayMs = wakeAtMs - this.clockMs;
    demand(delayMs > 0, 'progress', `${this.name} asked to be woken in the past`);
    // An earlier timer that is still running will set this one when it fires.
    const dueMs = this.#world.timeline.nowMs + delayMs;
    if (process.wakeAtMs !== null && process.wakeAtMs <= dueMs) return;
    process.wakeAtMs = dueMs;
    this.#later(process, delayMs, () => {
      if (process.wakeAtMs !== dueMs) return;
      process.wakeAtMs = null;
      this.feed({ kind: 'wake' });
    });
  }

  #perform(process: Process): void {
    const { random, network, scenario } = this.#world;
    while (!process.isWriting && this.#process === process) {
      const action = process.pending.shift();
      if (!action) return;
      if (!network.isHealed && random.chance(scenario.crashRate)) {
        this.crash();
        return;
      }
      this.#begin(process, action);
    }
  }

  #begin(process: Process, action: Action): void {
    const { checker, network, random } = this.#world;
    switch (action.kind) {
      case 'persist':
        this.#persist(process, action);
        break;
      case 'send':
        if (this.isHonest) checker.sent(this.key, action.message, this.disk);
        if (this.interceptor) this.interceptor.send(this, action);
        else network.send(this, action.to, action.message);
        break;
      case 'build':
        this.#later(process, random.int(0, 3), () => this.#build(action));
        break;
      case 'execute':
        if (action.height === this.chain.context.height) this.#execute(process, action);
        break;
      case 'commit':
        checker.decided(action.certificate);
        if (action.held)
          this.#commit(process, { held: action.held, certificate: action.certificate });
        break;
      case 'evidence':
        checker.evidence(action.evidence);
        break;
      case 'halt':
        throw new Violation('halt', `${this.name} halted: ${action.reason}`);
    }
  }

  #execute(process: Process, { height, held }: ExecuteAction): void {
    const outcome = this.chain.execute(held);
    this.#later(process, this.#executionDelayMs(process), () => {
      process.executed.add(held.hash);
      this.feed({ kind: 'executed', height, blockHash: held.hash, outcome });
    });
  }

  #commit(process: Process, committed: CommittedBlock): void {
    const isExecuted = process.executed.has(committed.held.hash);
    const executionMs = isExecuted ? 0 : this.#executionDelayMs(process);
    const appendMs = this.#world.random.int(1, 10);
    this.#later(process, executionMs + appendMs, () => this.append([committed]));
  }

  #persist(process: Process, { record, held }: PersistAction): void {
    process.isWriting = true;
    this.#later(process, this.#world.random.int(1, 4), () => {
      this.disk.record = record;
      if (held) this.disk.blocks.set(held.hash, held);
      process.isWriting = false;
      this.#perform(process);
    });
  }

  #build({ height, view, maxTransactions, required }: BuildAction): void {
    const chosen = this.#world.random.shuffle([...this.queue]).slice(0, maxTransactions);
    const content = {
      transactions: chosen.map(([, envelope]) => envelope),
      transactionHashes: chosen.map(([hash]) => hash),
      sections: [],
    };
    this.feed({
      kind: 'built',
      height,
      view,
      content: required || chosen.length > 0 ? content : null,
    });
  }

  /** The executor runs one block at a time. */
  #executionDelayMs(process: Process): number {
    const { random, scenario, timeline } = this.#world;
    const takesMs = random.int(scenario.executionMs >> 1, scenario.executionMs);
    process.executorFreeAtMs = Math.max(process.executorFreeAtMs, timeline.nowMs) + takesMs;
    return process.executorFreeAtMs - timeline.nowMs;
  }

  #later(process: Process, delayMs: number, run: () => void): void {
    this.#world.timeline.after(delayMs, () => {
      if (this.#process === process) run();
    });
  }
}
