import type { Hash } from '@iroha-ts/crypto';
import { type Certificate, signerIndexes } from '@iroha-ts/model';
import type { HeldBlock } from './action.js';
import { Executions } from './executions.js';
import type { BlockContent, Work } from './input.js';
import type { ConsensusMessage } from './message.js';
import { Pacemaker } from './pacemaker.js';
import { Progress } from './progress.js';
import { ProposalInbox } from './proposal-inbox.js';
import { Proposer } from './proposer.js';
import { Rbc } from './rbc/rbc.js';
import { PayloadServer } from './rbc/server.js';
import type { SessionStore } from './rbc/store.js';
import { Retransmitter } from './retransmitter.js';
import type { Safety } from './safety.js';
import type { HeightScope, Verdict } from './scope.js';
import { Tally } from './tally.js';
import { Voter } from './voter.js';

export interface AgreementOptions {
  readonly scope: HeightScope;
  readonly safety: Safety;
  readonly store: SessionStore;
  readonly work: Work;
  /** The blocks that this validator stored for this height before a restart. */
  readonly storedBlocks: readonly HeldBlock[];
}

/**
 * Agreement on one height. An input only changes what is known; `advance` then does whatever that
 * knowledge allows, so the order in which things arrive does not matter.
 */
export class Agreement {
  readonly scope: HeightScope;
  readonly progress: Progress;
  readonly pacemaker: Pacemaker;
  readonly executions: Executions;
  readonly rbc: Rbc;
  readonly inbox: ProposalInbox;
  readonly tally: Tally;
  readonly #safety: Safety;
  readonly #store: SessionStore;
  readonly #server: PayloadServer;
  readonly #proposer: Proposer;
  readonly #retransmitter: Retransmitter;
  readonly #voter: Voter;
  #committed: 'nothing' | 'certificate' | 'block' = 'nothing';

  constructor({ scope, safety, store, work, storedBlocks }: AgreementOptions) {
    const progress = new Progress(scope, {
      certified: (certificate) => this.#certified(certificate),
      enteredView: (view) => this.#enteredView(view),
    });
    const [executions, rbc, tally] = [
      new Executions(scope),
      new Rbc(scope, store),
      new Tally(progress),
    ];
    const retransmitter = new Retransmitter(progress, tally.votes);
    this.scope = scope;
    this.progress = progress;
    this.pacemaker = new Pacemaker(scope, work);
    this.executions = executions;
    this.rbc = rbc;
    this.inbox = new ProposalInbox(progress, rbc);
    this.tally = tally;
    this.#safety = safety;
    this.#store = store;
    this.#server = new PayloadServer(scope, store);
    this.#proposer = new Proposer(progress, safety, this.pacemaker);
    this.#retransmitter = retransmitter;
    this.#voter = new Voter({ progress, safety, executions, rbc, tally, retransmitter });

    // Rule S2: a restart resumes with the lock, the view and the payloads of the last write.
    const record = safety.recordAt(scope.context.height);
    progress.restore(record);
    if (record.backed || record.timeout) this.pacemaker.engaged = true;
    for (const held of storedBlocks) {
      rbc.hold(held);
      rbc.pin(held.hash, progress.view);
    }
  }

  /** When `advance` next has something to do. */
  get wakeAtMs(): number {
    if (this.progress.decision) return this.rbc.wakeAtMs;
    const { clock } = this.scope.node;
    const notBeforeMs = this.inbox.current?.notBeforeMs ?? 0;
    return Math.min(
      this.rbc.wakeAtMs,
      this.#retransmitter.atMs,
      this.#proposer.buildAtMs,
      this.#isTimed() ? this.pacemaker.timeoutAtMs : Infinity,
      notBeforeMs > clock.wallMs ? clock.fromWall(notBeforeMs) : Infinity,
    );
  }

  setWork(work: Work): void {
    this.pacemaker.work = work;
    this.rbc.lookUpMissing();
  }

  built(view: number, content: BlockContent | null): void {
    const held = this.#proposer.built(view, content);
    if (held) this.rbc.hold(held);
  }

  /** Takes a message about this height, or a payload request about any, from another validator. */
  receive(sender: number, message: ConsensusMessage): Verdict {
    if (this.scope.committee.self === null) {
      // Rule S12: a peer outside the set follows commit certificates and nothing else.
      if (message.kind !== 'Certificate') return 'not_validator';
      if (message.value.subject.phase !== 'Commit') return 'not_validator';
    }
    switch (message.kind) {
      case 'Proposal':
        return this.inbox.receive(sender, message.value);
      case 'Vote': {
        const { subject } = message.value;
        this.rbc.receiveReady(sender, subject);
        this.inbox.showWitness([sender], subject.view, subject.block_hash);
        return this.tally.receiveVote(sender, message.value);
      }
      case 'Certificate':
        return this.tally.receiveCertificate(message.value);
      case 'Timeout': {
        if (this.progress.decision) return 'stale_height';
        const verdict = this.tally.receiveTimeout(sender, message.value);
        if (verdict === undefined) this.pacemaker.engaged = true;
        return verdict;
      }
      case 'TimeoutCertificate':
        if (this.progress.decision) return 'stale_height';
        return this.tally.receiveTimeoutCertificate(message.value);
      case 'Witness':
        return this.inbox.receiveWitness(message.value);
      case 'ManifestRequest':
        return this.#server.serveManifest(sender, message.value);
      case 'ChunkRequest':
        return this.#server.serveChunks(sender, message.value);
      case 'Manifest':
        return this.rbc.receiveManifest(message.value);
      case 'Chunk':
        return this.rbc.receiveChunk(message.value);
      case 'Ready':
        return this.rbc.receiveReady(sender, message.value);
      case 'Deliver':
        return this.rbc.receiveDeliver(sender, message.value);
    }
  }

  advance(): void {
    // Each step signs something that can be signed once, so the loop is short.
    while (!this.executions.halt && !this.progress.decision && this.#step());
    if (this.executions.halt) return;
    if (this.progress.decision) this.#commit(this.progress.decision);
    else if (this.scope.node.clock.nowMs >= this.#retransmitter.atMs) {
      this.#retransmitter.resend(this.#proposer.proposal);
    }
  }

  /** Does the next thing that is due, and says whether there may be more. */
  #step(): boolean {
    const { node } = this.scope;
    const { pacemaker, progress } = this;
    if (this.inbox.current) pacemaker.engaged = true;
    if (pacemaker.isActive) node.phases.mark('wanted');
    else node.phases.idle();

    const held = this.rbc.need(this.#neededBlock());
    if (held && this.inbox.current) node.phases.mark('available');
    pacemaker.update(this.rbc.isMissingData);
    if (!this.#safety.canSign(this.scope)) return false;

    if (held && this.#propose(held)) return true;
    if (held && this.#voter.vote(held, this.inbox.current)) return true;
    if (this.#changeView(held)) return true;
    if (node.clock.nowMs >= this.#proposer.buildAtMs && !progress.decision) {
      this.#proposer.requestBuild(this.#store.pressureLevel === 2);
    }
    return false;
  }

  #neededBlock(): Hash | null {
    const { prepared } = this.progress;
    if (prepared) return prepared.subject.block_hash;
    return this.inbox.current?.witness.block_hash ?? this.#proposer.choice;
  }

  #propose(held: HeldBlock): boolean {
    if (this.#proposer.choice !== held.hash) return false;
    const proposal = this.#proposer.propose(held);
    if (!proposal) return false;
    const { view, signature } = proposal;
    this.inbox.accept(
      { height: this.scope.context.height, view, block_hash: held.hash, signature },
      0,
    );
    this.rbc.pin(held.hash, view);
    this.#retransmitter.restart();
    return true;
  }

  /** Rule V3: gives up a view that f+1 others have, that has run out, or whose block is invalid. */
  #changeView(held: HeldBlock | null): boolean {
    const { node, committee } = this.scope;
    const { current, expected } = this.progress.views;
    const { abandonedView } = this.tally.timeouts;
    if (abandonedView >= expected) {
      this.#voter.giveUp(abandonedView);
      return true;
    }
    if (expected > current) {
      // After a restart, the timeout vote in the record has yet to be sent by this process.
      if (this.#retransmitter.timeout) return false;
      this.#voter.sendTimeout(expected - 1);
      return this.progress.view > current;
    }
    // After a whole rotation of invalid blocks, skipping faster would only spin.
    const isInvalid = held && current < committee.size && this.executions.isInvalid(held.hash);
    if (!isInvalid && node.clock.nowMs < this.pacemaker.timeoutAtMs) return false;
    if (this.rbc.isMissingData) node.counters.daReschedules++;
    this.#voter.giveUp(current);
    return true;
  }

  #isTimed(): boolean {
    return this.progress.views.expected === this.progress.view && this.#safety.canSign(this.scope);
  }

  #commit(certificate: Certificate): void {
    if (this.#committed === 'block') return;
    const { committee, node } = this.scope;
    const held = committee.self === null ? null : this.rbc.need(certificate.subject.block_hash);
    if (!held && this.#committed === 'certificate') return;
    this.#committed = held ? 'block' : 'certificate';
    node.actions.push({ kind: 'commit', certificate, held });
  }

  #certified(certificate: Certificate): void {
    const { committee, node } = this.scope;
    const { phase, view, block_hash } = certificate.subject;
    const signers = signerIndexes(committee.size, certificate.signers) ?? [];
    this.executions.certified(certificate.subject);
    this.rbc.certified(block_hash, signers);
    this.inbox.showWitness(signers, view, block_hash);
    if (phase === 'Commit') node.phases.mark('decided');
    else if (certificate === this.progress.highest) this.#store.unpinBefore(view, block_hash);
    if (certificate !== this.progress.prepared) return;
    node.phases.mark('prepared');
    this.pacemaker.prepared();
    this.#retransmitter.restart();
  }

  #enteredView(view: number): void {
    this.scope.node.counters.viewChangeInstalled++;
    this.scope.node.phases.enterView();
    this.pacemaker.enterView(view);
  }
}
