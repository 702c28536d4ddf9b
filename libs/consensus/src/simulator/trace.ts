import type { PublicKey } from '@iroha-ts/crypto';
import type { Action } from '../action.js';
import type { Input } from '../input.js';
import { type ConsensusMessage, heightOf, labelOf } from '../message.js';

/** One step of a peer as a line of text. Peers are named by the position of their key. */
export function describe(input: Input, actions: Action[], keys: readonly PublicKey[]): string {
  const name = (key: PublicKey): string => `peer${keys.indexOf(key)}`;
  const effects = actions.map((action) => {
    if (action.kind !== 'send') return action.kind;
    const to = action.to === 'everyone' ? action.to : action.to.map(name).join(',');
    return `send ${describeMessage(action.message)} to ${to}`;
  });
  const cause =
    input.kind === 'message'
      ? `gets ${describeMessage(input.message)} from ${name(input.from)}`
      : `${input.kind}${input.kind === 'height' ? ` ${input.context.height}` : ''}`;
  return effects.length > 0 ? `${cause}: ${effects.join('; ')}` : cause;
}

function describeMessage(message: ConsensusMessage): string {
  const { value } = message;
  const about = 'subject' in value ? value.subject : value;
  const view = 'view' in about ? `/${about.view}` : '';
  const block = 'block_hash' in about ? ` ${about.block_hash.slice(0, 6)}` : '';
  return `${labelOf(message)} ${heightOf(message)}${view}${block}`;
}
