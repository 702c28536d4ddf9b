import { quote } from '@iroha-ts/codec';
import { ExitCode, FatalError } from '../host/fatal-error.js';

/** Stops a service that was pointed at another chain's data. `holder` says where that data is. */
export function requireSameChain(configured: string, found: string, holder: string): void {
  if (configured === found) return;
  const message = `chain is ${quote(configured)}, but ${holder} holds chain ${quote(found)}`;
  throw new FatalError('wrong_chain', message, ExitCode.configuration);
}
