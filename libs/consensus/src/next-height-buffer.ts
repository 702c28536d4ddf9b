import type { PublicKey } from '@iroha-ts/crypto';
import { type ConsensusMessage, labelOf } from './message.js';

/** In the order of replay: a commit certificate makes the rest needless. */
const SLOTS = [
  'Certificate Commit',
  'TimeoutCertificate',
  'Proposal',
  'Certificate Prepare',
  'Vote Commit',
  'Vote Prepare',
  'Timeout',
];

/** Rule B1: each sender's latest message of each kind for the next height, unverified. */
export class NextHeightBuffer {
  readonly #slots = new Map(SLOTS.map((slot) => [slot, new Map<PublicKey, ConsensusMessage>()]));

  /** Returns false for a kind of message that is not worth keeping. */
  keep(from: PublicKey, message: ConsensusMessage): boolean {
    return this.#slots.get(labelOf(message))?.set(from, message) !== undefined;
  }

  drain(): [PublicKey, ConsensusMessage][] {
    const messages = [...this.#slots.values()].flatMap((slot) => [...slot]);
    for (const slot of this.#slots.values()) slot.clear();
    return messages;
  }
}
