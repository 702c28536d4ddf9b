import type { Hash, Signer } from '@iroha-ts/crypto';
import { type Certificate, proposalMessage, voteMessage, type VoteSubject } from '@iroha-ts/model';
import type { HeldBlock } from './action.js';
import { maySignAt } from './abstention.js';
import type { TimeoutCertificate, TimeoutVote } from './message.js';
import type { Node } from './node.js';
import { blankRecord, type SafetyRecord, type Standing } from './safety-record.js';
import type { HeightScope } from './scope.js';
import { timeoutMessage } from './timeout-message.js';
import { subjectKey } from './verifier.js';

/** The height being signed for, and the certificates that go into the record with any write. */
export interface Position {
  readonly scope: HeightScope;
  readonly highest: Certificate | null;
  readonly justification: TimeoutCertificate | null;
}

/**
 * The only holder of the key. Each method returns undefined if the record forbids the signature,
 * and otherwise emits the `persist` that must precede it (rule S2).
 */
export class Safety {
  readonly #node: Node;
  readonly #signer: Signer | null;
  #record: SafetyRecord;
  /** This height's blocks in the driver's store. */
  #durable = new Set<Hash>();
  /** Whether this process stored the latest proposal, and so knows if its vote has been cast. */
  #proposedHere = false;

  constructor(node: Node, signer: Signer | null, record: SafetyRecord | null) {
    this.#node = node;
    this.#signer = signer;
    this.#record = record ?? blankRecord({ kind: 'Unsure' }, 0);
  }

  get standing(): Standing {
    return this.#record.standing;
  }

  setStanding(standing: Standing): void {
    if (standing === this.standing) return;
    this.#record = { ...this.#record, standing };
    this.#node.actions.push({ kind: 'persist', record: this.#record, held: null });
  }

  /** What has been signed at a height. */
  recordAt(height: number): SafetyRecord {
    if (this.#record.height === height) return this.#record;
    return blankRecord(this.standing, height);
  }

  startHeight(storedBlocks: readonly HeldBlock[]): void {
    this.#durable = new Set(storedBlocks.map(({ hash }) => hash));
    this.#proposedHere = false;
  }

  /** Rules S11 and S12: not while abstaining, and never at a height that the record has left. */
  canSign({ context, committee }: HeightScope): boolean {
    if (committee.self === null || context.height < this.#record.height) return false;
    return maySignAt(this.standing, context.height);
  }

  signProposal(at: Position, view: number, held: HeldBlock): Uint8Array | undefined {
    const { genesis_hash, height } = at.scope.context;
    if (!this.#mayBack(at, view, held.hash)) return undefined;
    if (this.recordAt(height).backed?.view !== view) {
      this.#write(at, { backed: { view, block_hash: held.hash, result_hash: null } }, held);
      this.#proposedHere = true;
    }
    return this.#sign(proposalMessage(genesis_hash, height, view, held.hash));
  }

  signPrepare(at: Position, subject: VoteSubject, held: HeldBlock): Uint8Array | undefined {
    const { height, view, block_hash, result_hash } = subject;
    if (!this.#mayBack(at, view, block_hash)) return undefined;
    const { backed } = this.recordAt(height);
    if (backed?.view !== view) {
      this.#write(at, { backed: { view, block_hash, result_hash } }, held);
    } else if (backed.result_hash === null && this.#proposedHere) {
      // The stored proposal reserved this vote, which saves a write. After a restart the vote's
      // result is unknown, so it is not cast again.
      this.#record = { ...this.#record, backed: { view, block_hash, result_hash } };
    } else if (backed.result_hash !== result_hash) {
      return undefined;
    }
    return this.#sign(voteMessage(at.scope.context.genesis_hash, subject));
  }

  /** Rule S4: a Commit vote repeats the subject of the lock, which is durable first. */
  signCommit(at: Position, held: HeldBlock): Uint8Array | undefined {
    const prepared = at.highest?.subject;
    if (prepared?.block_hash !== held.hash || !this.#isOpen(at, prepared.view)) return undefined;
    const { lock } = this.recordAt(prepared.height);
    const isLocked = lock !== null && subjectKey(lock.subject) === subjectKey(prepared);
    if (!isLocked && (lock?.subject.view ?? -1) >= prepared.view) return undefined;
    if (!isLocked || !this.#durable.has(held.hash)) this.#write(at, {}, held);
    return this.#sign(voteMessage(at.scope.context.genesis_hash, { ...prepared, phase: 'Commit' }));
  }

  /** Rule S6: a timeout vote reports the lock. Signing it again gives the same bytes. */
  signTimeout(at: Position, view: number): TimeoutVote | undefined {
    const { genesis_hash, height } = at.scope.context;
    let { timeout } = this.recordAt(height);
    if (!this.canSign(at.scope) || view < (timeout?.view ?? 0)) return undefined;
    if (timeout?.view !== view) {
      timeout = { view, lock_view: at.highest?.subject.view ?? null };
      this.#write(at, { timeout }, null);
      this.#node.counters.viewChangeSuggested++;
    }
    const signature = this.#sign(timeoutMessage(genesis_hash, height, view, timeout.lock_view));
    return signature && { height, ...timeout, signature, highest: at.highest };
  }

  /** Rule S5: nothing more is signed in a view that has been given up, or in an earlier one. */
  #isOpen({ scope }: Position, view: number): boolean {
    return this.canSign(scope) && view > (this.recordAt(scope.context.height).timeout?.view ?? -1);
  }

  /** Rule S3: one block per view, in rising views. */
  #mayBack(at: Position, view: number, blockHash: Hash): boolean {
    const { backed } = this.recordAt(at.scope.context.height);
    if (!this.#isOpen(at, view)) return false;
    return (
      !backed || backed.view < view || (backed.view === view && backed.block_hash === blockHash)
    );
  }

  /** Rules S2 and S10: the record, and the block unless it is already stored, in one write. */
  #write(at: Position, change: Partial<SafetyRecord>, held: HeldBlock | null): void {
    const record = this.recordAt(at.scope.context.height);
    this.#record = { ...record, lock: at.highest, justification: at.justification, ...change };
    const fresh = held && !this.#durable.has(held.hash) ? held : null;
    if (fresh) this.#durable.add(fresh.hash);
    this.#node.actions.push({ kind: 'persist', record: this.#record, held: fresh });
  }

  #sign(message: Uint8Array): Uint8Array | undefined {
    this.#node.counters.signaturesMade++;
    return this.#signer?.sign(message);
  }
}
