import { type Address, formatAddress } from '../config/address.js';
import { ConfigError } from '../config/config-error.js';
import { errorMessage } from '../logger.js';

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/EADDRINUSE/, 'the port is already in use'],
  [/EACCES/, 'permission denied'],
  [/EADDRNOTAVAIL/, 'it is not an address of this machine'],
  [/ENOTFOUND|EAI_AGAIN|Name resolution failed/, 'the host name is unknown'],
];

/** The one line for a listener that could not start. `setting` is the key that gave its address. */
export function listenError(setting: string, address: Address, error: unknown): ConfigError {
  // grpc-js reports the system's code only inside its message.
  const message = errorMessage(error);
  const cause = CAUSES.find(([pattern]) => pattern.test(message))?.[1] ?? message;
  return new ConfigError(`cannot listen on ${formatAddress(address)} (${setting}): ${cause}`);
}
