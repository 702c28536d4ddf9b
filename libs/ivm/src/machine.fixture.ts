import { nativeCrypto } from '@iroha-ts/crypto/native';
import { Assembler, GasMeter, loadProgram, run } from './index.js';

export const ALICE = `ed0120${'A1'.repeat(32)}`;
export const context = { chainDiscriminant: 753 };

export function hostWith(members = {}) {
  return { crypto: nativeCrypto, context, authority: ALICE, timeMs: 7, height: 3, ...members };
}

/** A program of what `write` emits, and then a halt. */
export function programOf(write) {
  const code = new Assembler();
  write(code);
  return loadProgram(code.emit('HALT').finish());
}

/** Gives the outcome or the error, and the gas used. */
export function attempt(program, { gas: limit = 1e7, memory = 1e7, host, ...options } = {}) {
  const gas = new GasMeter(limit);
  try {
    const limits = { memory, depth: 3 };
    return { ...run(program, { host: hostWith(host), gas, limits, ...options }), gas: gas.used };
  } catch (error) {
    return { error, gas: gas.used };
  }
}
