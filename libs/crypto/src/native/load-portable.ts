import { createRequire } from 'node:module';
import type { CryptoSuite } from '../suite.js';

interface Portable {
  readonly portableCrypto: CryptoSuite;
}

let portable: Portable | undefined;

/** The portable suite, loaded at the first call. Only `require` can do that synchronously. */
export function loadPortable(): CryptoSuite {
  // The bundler looks for this very form of call.
  portable ??= createRequire(import.meta.url)('../portable/index.js') as Portable;
  return portable.portableCrypto;
}
