import { nativeCrypto } from '@iroha-ts/crypto/native';
import { GasMeter, loadProgram, run } from '@iroha-ts/ivm';
import { compile } from './index.js';

export const ALICE = `ed0120${'A1'.repeat(32)}`;
export const BOB = `ed0120${'B2'.repeat(32)}`;
export const context = { chainDiscriminant: 753 };

/** Compiles a contract, and gives a way to call it on one state. */
export function deploy(source, members = {}) {
  const program = loadProgram(compile(source));
  const [state, logs, instructions] = [new Map(), [], []];
  const host = {
    ...{ crypto: nativeCrypto, context, authority: ALICE, timeMs: 7, height: 3, state },
    log: (line) => logs.push(line),
    execute: (instruction) => instructions.push(instruction),
    ...members,
  };
  const limits = { memory: 5e7, depth: 3 };
  const outcome = (entry, payload) =>
    run(program, { host, gas: new GasMeter(2e7), limits, entry, payload });
  const call = (entry, payload) => outcome(entry, payload).result;
  return { program, state, logs, instructions, outcome, call };
}

export function valueOf(type, expression, members) {
  return deploy(`fn main() -> ${type} { return ${expression}; }`, members).call();
}
