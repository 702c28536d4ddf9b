import type { Hash, PublicKey, Signer } from '@iroha-ts/crypto';
import { blockHash, type Vote, type VoteSubject } from '@iroha-ts/model';
import type { HeldBlock, SendAction } from '../action.js';
import {
  type ConsensusMessage,
  heightOf,
  type Proposal,
  type TimeoutCertificate,
} from '../message.js';
import { subjectKey } from '../verifier.js';
import { Forge } from './forge.js';
import type { Interceptor, Peer } from './peer.js';
import type { Attack } from './scenario.js';
import { toyTransaction } from './toy-chain.js';
import type { World } from './world.js';

/** Above the ids of the clients' transactions. */
const FIRST_OWN_TRANSACTION = 1 << 16;

/**
 * The Byzantine validators. Each runs the real core to keep up with the chain, and this rewrites
 * what the cores send. They share their keys and all they see, and can sign with no other key.
 */
export class Coalition implements Interceptor {
  readonly #world: World;
  readonly #signers: readonly Signer[];
  readonly #votes = new Map<string, Map<number, Vote>>();
  readonly #blocks = new Map<Hash, HeldBlock>();
  #nextTransaction = FIRST_OWN_TRANSACTION;

  constructor(world: World, signers: readonly Signer[]) {
    this.#world = world;
    this.#signers = signers;
  }

  received(peer: Peer, from: PublicKey, message: ConsensusMessage): void {
    if (heightOf(message) !== peer.chain.context.height) return;
    if (message.kind === 'ChunkRequest') {
      const { height, block_hash } = message.value;
      const envelopes = this.#blocks.get(block_hash)?.block.body.transactions;
      if (!envelopes || this.#tries('withhold')) return;
      const transactions = envelopes.map((envelope, index) => ({ index, envelope }));
      this.#send(peer, [from], { kind: 'Chunk', value: { height, block_hash, transactions } });
    }
    if (!this.#world.scenario.attacks.includes('equivocate') || this.#isOwn(from)) return;
    if (message.kind === 'Vote') this.#collect(peer, message.value.subject, message.value);
  }

  send(peer: Peer, { to, message }: SendAction): void {
    const { random, spec } = this.#world;
    const targets = to === 'everyone' ? spec.keys : to;
    const forge = this.#forgeFor(peer);
    const self = forge.committee.indexOf(peer.key);
    if (heightOf(message) !== forge.context.height || self === undefined) {
      this.#send(peer, targets, message);
      return;
    }
    if (this.#tries('forge', 0.3)) this.#send(peer, spec.keys, this.#forgery(forge, self, message));
    if (message.kind === 'Proposal') {
      this.#propose(peer, targets, message.value);
      return;
    }
    if (message.kind === 'Timeout' && this.#tries('unlock')) {
      const value = forge.timeout(self, message.value.view, null);
      this.#send(peer, targets, { kind: 'Timeout', value });
      return;
    }
    if (message.kind === 'Vote' && this.#tries('equivocate')) {
      const { phase, view } = message.value.subject;
      const value = forge.vote(self, forge.subject(phase, view, this.#ownBlock(peer, view).hash));
      this.#send(peer, random.some(targets), { kind: 'Vote', value });
    }
    if (message.kind === 'Chunk' && this.#tries('withhold')) {
      const envelope = toyTransaction(this.#nextTransaction++);
      const transactions = message.value.transactions.map(({ index }) => ({ index, envelope }));
      this.#send(peer, targets, {
        kind: 'Chunk',
        value: { ...message.value, transactions },
      });
      return;
    }
    this.#send(peer, this.#tries('withhold') ? random.some(targets, 0.3) : targets, message);
  }

  /** Sends the core's proposal, a bad one in its place, or one of each to two sides. */
  #propose(peer: Peer, targets: readonly PublicKey[], honest: Proposal): void {
    const { random } = this.#world;
    const forge = this.#forgeFor(peer);
    const { view, justification } = honest;
    let held: HeldBlock | undefined;
    let misled = targets;
    if (justification?.highest && this.#tries('unlock', 0.9)) held = this.#ownBlock(peer, view);
    else if (this.#tries('invalid')) held = this.#invalidBlock(forge, view);
    else if (this.#tries('future')) {
      held = forge.block(view, [], { creation_time_ms: peer.clockMs + random.pick([1500, 3.6e6]) });
    } else if (this.#tries('equivocate', 0.9)) {
      held = this.#ownBlock(peer, view);
      misled = random.some(targets);
    } else if (this.#tries('withhold')) held = this.#ownBlock(peer, view);

    const others = held ? targets.filter((key) => !misled.includes(key)) : targets;
    this.#send(peer, others, { kind: 'Proposal', value: honest });
    const hashes = [blockHash(peer.chain.hasher, honest.manifest.header)];
    if (held) {
      this.#blocks.set(held.hash, held);
      hashes.push(held.hash);
      const shown = justification && this.#excuse(forge, justification);
      this.#send(peer, misled, { kind: 'Proposal', value: forge.proposal(view, held, shown) });
    }
    for (const hash of held ? hashes : [])
      this.#collect(peer, forge.subject('Prepare', view, hash));
  }

  /** The real timeout certificate, or something in its place that would allow a new block. */
  #excuse(forge: Forge, real: TimeoutCertificate): TimeoutCertificate | null {
    const ownOnly = forge.timeoutCertificate(real.view, this.#ownIndexes(forge), null);
    return this.#world.random.pick([real, real, { ...real, highest: null }, ownOnly, null]);
  }

  /** Votes for everything, and shows each certificate that this yields to only some validators. */
  #collect(peer: Peer, subject: VoteSubject, vote?: Vote): void {
    const { random, spec } = this.#world;
    const forge = this.#forgeFor(peer);
    const key = `${subject.height} ${subjectKey(subject)}`;
    let votes = this.#votes.get(key);
    if (!votes) {
      votes = new Map(this.#ownIndexes(forge).map((own) => [own, forge.vote(own, subject)]));
      this.#votes.set(key, votes);
      const value = votes.get(forge.committee.indexOf(peer.key) ?? -1);
      if (value) this.#send(peer, spec.keys, { kind: 'Vote', value });
    }
    if (!vote || votes.has(vote.signer)) return;
    votes.set(vote.signer, vote);
    // Near misses are sent too: only the receivers' quorum check stands in their way.
    if (!forge.committee.isQuorum([...votes.keys()]) && !this.#tries('forge')) return;
    const value = forge.aggregate(subject, [...votes.values()]);
    this.#send(peer, random.some(spec.keys, 0.7), { kind: 'Certificate', value });
  }

  /** A message that needs signatures which the coalition cannot make. */
  #forgery(forge: Forge, self: number, sent: ConsensusMessage): ConsensusMessage {
    const { random } = this.#world;
    const { value } = sent;
    const view =
      ('subject' in value ? value.subject.view : 'view' in value ? value.view : 0) +
      random.int(0, 1);
    const own = this.#ownIndexes(forge);
    const signers = random.pick([own, forge.committee.others]);
    const block = forge.block(view, [toyTransaction(this.#nextTransaction++)]);
    const subject = forge.subject(random.pick(['Prepare', 'Commit'] as const), view, block.hash);
    const certificate = forge.certificate(subject, signers);
    const other = random.pick(forge.committee.others.filter((index) => index !== self));
    const garbled = forge.vote(self, sent.kind === 'Vote' ? sent.value.subject : subject);
    const signature = garbled.signature.with(
      random.pick([0, 8]),
      (garbled.signature[0] ?? 0) ^ 1 || 2,
    );
    return random.pick<ConsensusMessage>([
      { kind: 'Certificate', value: certificate },
      { kind: 'TimeoutCertificate', value: forge.timeoutCertificate(view, signers, null) },
      { kind: 'Timeout', value: forge.timeout(self, view, certificate) },
      { kind: 'Timeout', value: { ...forge.timeout(self, view, null), signature } },
      { kind: 'Timeout', value: forge.timeout(self, view + 1000, null) },
      { kind: 'Vote', value: forge.vote(other, subject) },
      { kind: 'Vote', value: { ...garbled, signature } },
    ]);
  }

  #invalidBlock(forge: Forge, view: number): HeldBlock {
    const { prev_time_ms, prev_block_hash } = forge.context;
    const wrongHash = forge.subject('Prepare', view, prev_block_hash).result_hash;
    const id = this.#nextTransaction++;
    return this.#world.random.pick([
      () => forge.block(view, [toyTransaction(id, true)]),
      () => forge.block(view, [toyTransaction(id), toyTransaction(id)]),
      () => forge.block(view, [], { creation_time_ms: prev_time_ms }),
      () => forge.block(view, [], { prev_block_hash: wrongHash }),
      () => forge.block(view, [], { prev_result_hash: wrongHash }),
      () => forge.block(view, [], { transactions_root: wrongHash }),
      () => forge.block(view, [], { view: view + 1 }),
    ])();
  }

  /** A valid block with a transaction that nobody else holds. */
  #ownBlock(peer: Peer, view: number): HeldBlock {
    return this.#forgeFor(peer).block(view, [toyTransaction(this.#nextTransaction++)]);
  }

  #forgeFor(peer: Peer): Forge {
    return new Forge(this.#world.spec.crypto, peer.chain.context, this.#signers);
  }

  #ownIndexes({ committee }: Forge): number[] {
    return committee.others.filter((index) => this.#isOwn(committee.keyOf(index)));
  }

  #isOwn(key: PublicKey): boolean {
    return this.#signers.some(({ publicKey }) => publicKey === key);
  }

  #tries(attack: Attack, probability = 0.6): boolean {
    return this.#world.scenario.attacks.includes(attack) && this.#world.random.chance(probability);
  }

  #send(peer: Peer, to: readonly PublicKey[], message: ConsensusMessage): void {
    this.#world.network.send(peer, to, message);
  }
}
