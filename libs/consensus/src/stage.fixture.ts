import { decodeNorito, encodeNorito } from '@iroha-ts/codec';
import { DEFAULT_PARAMETERS, transactionHash } from '@iroha-ts/model';
import { IN_GOOD_STANDING } from './abstention.js';
import { ConsensusMessage, labelOf } from './message.js';
import { blankRecord, SafetyRecordFrame } from './safety-record.js';
import { fakeKeyring } from './simulator/fake-crypto.js';
import { Forge } from './simulator/forge.js';
import { GENESIS_TIME_MS, ToyChain, toyTransaction } from './simulator/toy-chain.js';
import { Sumeragi } from './sumeragi.js';

export { toyTransaction as tx };

/** The base view timeout under the stage's parameters. */
export const VIEW_MS = 2200;
export const RESEND_MS = 250;

/**
 * One real core at height 2, with the script playing its driver and all its peers. Among four
 * validators, views 0, 1, 2 and 3 are led by validators 2, 3, 0 and 1; the core is validator 1
 * unless `self` says otherwise. Every step returns its actions as lines of text.
 */
export class Stage {
  nowMs = GENESIS_TIME_MS + 10_000;
  queue = new Map();
  /** Every action so far. */
  actions = [];
  blocks = [];
  core;

  constructor({ size = 4, self = 1, weights, eras, sumeragi, tuning, observer, ...rest } = {}) {
    const { crypto, signers } = fakeKeyring(size + 1);
    this.crypto = crypto;
    this.signers = signers;
    this.keys = signers.map(({ publicKey }) => publicKey);
    this.self = self;
    this.options = { signer: observer ? null : signers[self], tuning, hasPeers: rest.hasPeers };
    this.record = 'record' in rest ? rest.record : blankRecord(IN_GOOD_STANDING, 0);
    this.spec = {
      crypto,
      keys: this.keys,
      mode: 'Permissioned',
      eras: eras ?? [{ fromHeight: 0, weights: weights ?? Array(size).fill(1n) }],
      parameters: {
        ...DEFAULT_PARAMETERS,
        sumeragi: {
          ...DEFAULT_PARAMETERS.sumeragi,
          commit_time_ms: 1000,
          redundant_send_r: 1,
          ...sumeragi,
        },
      },
    };
    this.chain = new ToyChain(this.spec);
    this.restart();
  }

  get forge() {
    return new Forge(this.crypto, this.chain.context, this.signers);
  }

  get status() {
    return this.core.status();
  }

  /** As few validators other than the core as make a quorum, or all of them and the core. */
  get quorum() {
    const { committee } = this.forge;
    const order = [...committee.others.filter((index) => index !== this.self), this.self];
    return order.slice(0, committee.quorumSize());
  }

  /** Starts a new process on what has been persisted. The queue is lost. */
  restart(options = {}) {
    this.queue = new Map();
    this.core = new Sumeragi({
      crypto: this.crypto,
      lookup: (hash) => this.queue.get(hash),
      record: this.record && SafetyRecordFrame.decode(SafetyRecordFrame.encode(this.record)),
      blocks: this.blocks,
      ...this.options,
      ...options,
    });
    return this.enterHeight();
  }

  enterHeight(work = 'none') {
    return this.feed({ kind: 'height', context: this.chain.context, work });
  }

  feed(input) {
    const actions = this.core.handle(this.nowMs, input);
    for (const action of actions) {
      this.actions.push(action);
      if (action.kind !== 'persist') continue;
      this.record = action.record;
      if (action.held) this.blocks.push(action.held.block);
    }
    return actions.map((action) => this.#describe(action));
  }

  receive(from, kind, value) {
    const bytes = encodeNorito(ConsensusMessage, { kind, value }, 'compact');
    const message = decodeNorito(ConsensusMessage, bytes, 'compact');
    return this.feed({ kind: 'message', from: this.keys[from], message });
  }

  /** Lets time pass, and wakes the core whenever it asks. */
  sleep(ms) {
    const untilMs = this.nowMs + ms;
    const lines = [];
    while ((this.core.wakeAtMs ?? Infinity) <= untilMs) {
      expect(this.core.wakeAtMs).toBeGreaterThan(this.nowMs);
      this.nowMs = this.core.wakeAtMs;
      lines.push(...this.feed({ kind: 'wake' }));
    }
    this.nowMs = untilMs;
    return lines;
  }

  work(work = 'some') {
    return this.feed({ kind: 'work', work });
  }

  enqueue(...envelopes) {
    for (const envelope of envelopes) {
      this.queue.set(transactionHash(envelope, this.crypto), envelope);
    }
  }

  /** A block of this view whose transactions gossip has brought. */
  block(view, ids = [1], changes = {}) {
    const transactions = ids.map((id) => toyTransaction(id));
    this.enqueue(...transactions);
    return this.forge.block(view, transactions, changes);
  }

  propose(view, held, justification = null) {
    const { forge } = this;
    const proposal = forge.proposal(view, held, justification);
    return this.receive(forge.committee.leaderOf(view), 'Proposal', proposal);
  }

  /** Answers the last `build`. */
  build(ids) {
    const { height, view } = this.last('build');
    const { block, transactionHashes } = this.block(view, ids ?? []);
    const content = ids && {
      transactions: block.body.transactions,
      transactionHashes,
      sections: [],
    };
    return this.feed({ kind: 'built', height, view, content });
  }

  /** Answers the last `execute`. */
  execute(outcome?) {
    const { height, held } = this.last('execute');
    const answer = outcome ?? this.chain.execute(held);
    return this.feed({ kind: 'executed', height, blockHash: held.hash, outcome: answer });
  }

  vote(from, phase, view, held) {
    const { forge } = this;
    return this.receive(from, 'Vote', forge.vote(from, forge.subject(phase, view, held.hash)));
  }

  certificate(phase, view, held, signers = this.quorum) {
    return this.forge.certificate(this.forge.subject(phase, view, held.hash), signers);
  }

  certify(phase, view, held) {
    return this.receive(this.quorum[0], 'Certificate', this.certificate(phase, view, held));
  }

  timeout(from, view, lock = null) {
    return this.receive(from, 'Timeout', this.forge.timeout(from, view, lock));
  }

  timeoutCertificate(view, lock = null) {
    return this.forge.timeoutCertificate(view, this.quorum, lock);
  }

  /** Shows the core that a quorum has given up this view. */
  endView(view, lock = null) {
    return this.receive(this.quorum[0], 'TimeoutCertificate', this.timeoutCertificate(view, lock));
  }

  /** Commits a block as block sync would, and starts the next height. */
  sync(held = this.forge.block(0, []), work = 'none') {
    this.chain.append({ held, certificate: null });
    return this.enterHeight(work);
  }

  last(kind) {
    return this.actions.findLast((action) => action.kind === kind);
  }

  /** The values of every message sent with this label, such as `Vote Prepare`. */
  sent(label) {
    const messages = this.actions.flatMap(({ message }) => message ?? []);
    return messages.filter((message) => labelOf(message) === label).map(({ value }) => value);
  }

  #describe({ kind, held, to, message }) {
    if (kind === 'persist' || kind === 'commit') return held ? `${kind} with block` : kind;
    if (kind !== 'send') return kind;
    const names = to === 'everyone' ? to : to.map((key) => this.keys.indexOf(key)).join(',');
    return `${labelOf(message)} to ${names}`;
  }
}

/** The core has voted to prepare a block in view 0. */
export function afterPrepareVote(options = {}) {
  const stage = new Stage(options);
  const held = stage.block(0);
  stage.propose(0, held);
  stage.execute();
  return { stage, held };
}

/** The core is locked on a block in view 0, and has voted to commit it. */
export function afterCommitVote(options = {}) {
  const { stage, held } = afterPrepareVote(options);
  stage.certify('Prepare', 0, held);
  return { stage, held };
}
