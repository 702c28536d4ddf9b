// Whether a transaction is an update of a handler.
import { utf8Length } from '@iroha-ts/codec';
import type { CallContract, Json, TransactionPayload } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { HandlerCall } from './handler-call.js';

type Target = Pick<HandlerCall, 'contract' | 'handler'>;
type Call = Pick<CallContract, 'entrypoint' | 'payload'> & { readonly contract: string };

/** For a handler with no mailbox. */
const DEFAULT_MESSAGE_BYTES = 64 * 1024;
/** Whatever a mailbox says. A transaction in JSON then stays within what Torii parses. */
const MAX_MESSAGE_BYTES = 256 * 1024;

export function messageLimitOf({ handler }: Target): number {
  return Math.min(handler.mailbox?.max_message_bytes ?? DEFAULT_MESSAGE_BYTES, MAX_MESSAGE_BYTES);
}

export function refusalOfUpdate(target: Target, payload: TransactionPayload): HttpError | null {
  const { contract, handler } = target;
  const { entrypoint } = handler;
  const call = soleCallIn(payload);
  if (call?.contract.toLowerCase() === contract && call.entrypoint === entrypoint) {
    return refusalOfMessage(target, call.payload);
  }
  const message = `this route takes a transaction that is one call of ${entrypoint}, of contract ${contract}`;
  return new HttpError(400, 'wrong_call', message, { contract, entrypoint });
}

export function refusalOfMessage(target: Target, message: Json | null): HttpError | null {
  const [bytes, most] = [utf8Length(message ?? ''), messageLimitOf(target)];
  if (bytes <= most) return null;
  const reason = `the call's payload has ${bytes} bytes, and this handler takes ${most}`;
  return new HttpError(413, 'message_too_large', reason);
}

/** A newcomer may register its own account first. */
function soleCallIn({ authority, executable: { kind, value } }: TransactionPayload): Call | null {
  if (kind === 'ContractCall') return { ...value, contract: value.contract_address };
  if (kind !== 'Instructions') return null;
  const [first] = value;
  const isNewcomer =
    first?.kind === 'Register' &&
    first.value.kind === 'Account' &&
    first.value.value.id === authority;
  const [call, extra] = value.slice(isNewcomer ? 1 : 0);
  return call?.kind === 'CallContract' && extra === undefined ? call.value : null;
}
