import { CodedError } from '@iroha-ts/codec';

/** Why a connection was dropped. The set is fixed, so it can label a metric. */
export const FAULTS = [
  'stranger',
  'wrong_network',
  'bad_proof',
  'handshake_timeout',
  'rate_limited',
  'oversized',
  'malformed',
  'bad_signature',
  'bad_block',
  'bad_snapshot',
  'silent',
  'stalled',
] as const;
export type Fault = (typeof FAULTS)[number];

/** Something that no honest, healthy peer does. It ends the connection, and is counted. */
export class PeerFault extends CodedError {
  constructor(
    readonly fault: Fault,
    message: string,
  ) {
    super(fault, message);
  }
}
