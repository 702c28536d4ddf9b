import { bytes, defineFrame, fixedBytes, struct, vec } from '@iroha-ts/codec';
import { publicKeyFrom } from '@iroha-ts/crypto';
import { blake2s } from '@noble/hashes/blake2.js';
import { keccakP } from '@noble/hashes/sha3.js';
import { IvmError, refusingAs } from '../errors.js';
import { codecGas, hashGas } from '../gas.js';
import { viewOf } from '../program/container.js';
import type { Mnemonic } from '../program/opcodes.js';
import type { Machine } from './machine.js';

const KECCAK_STATE_BYTES = 200;
const SHA3_RATE_BYTES = 136;
const BLAKE2S_BLOCK_BYTES = 64;
const MAX_BATCH_ENTRIES = 512;

const SCHEMES = {
  ed25519: { keyBytes: 32, gas: 8000 },
  secp256k1: { keyBytes: 33, gas: 100_000 },
} as const;
export type Scheme = keyof typeof SCHEMES;

const Signed = struct({ message: bytes, signature: bytes, public_key: bytes });
export const Ed25519BatchFrame = defineFrame(
  'ivm::signature::Ed25519BatchRequest',
  struct({ seed: fixedBytes(32), entries: vec(Signed, { max: MAX_BATCH_ENTRIES }) }),
);

/** Only the chain's own suite decides, since libraries disagree on edge cases. */
function verifies(
  { gas, host }: Machine,
  scheme: Scheme,
  message: Uint8Array,
  signature: Uint8Array,
  key: Uint8Array,
): boolean {
  gas.charge(SCHEMES[scheme].gas + hashGas(message.length));
  if (key.length !== SCHEMES[scheme].keyBytes) return false;
  return host.crypto.verify(publicKeyFrom(scheme, key), message, signature);
}

/** The registers point to the message, the signature and the key. */
export function verifyAt(
  machine: Machine,
  scheme: Scheme,
  registers: readonly [number, number, number],
): boolean {
  const at = (index: 0 | 1 | 2): Uint8Array => machine.get('bytes', registers[index]);
  return verifies(machine, scheme, at(0), at(1), at(2));
}

function absorbSha3Block(machine: Machine, output: number, input: number, block: number): void {
  const state = new Uint8Array(machine.read(machine.size(input), KECCAK_STATE_BYTES));
  machine.read(machine.size(block), SHA3_RATE_BYTES).forEach((byte, index) => {
    state[index] = (state[index] ?? 0) ^ byte;
  });
  keccakP(new Uint32Array(state.buffer));
  machine.write(machine.size(output), state);
}

function hashBlake2sBlock(machine: Machine, output: number, input: number): void {
  if (output === 255) throw new IvmError('bad_access', 'BLAKE2S needs a register after r255');
  const digest = viewOf(blake2s(machine.read(machine.size(input), BLAKE2S_BLOCK_BYTES)));
  machine.setInt(output, digest.getBigInt64(0, true));
  machine.setInt(output + 1, digest.getBigInt64(8, true));
}

/** Each signature is checked alone, since a batch equation accepts some that a single one refuses. */
function verifyBatch(machine: Machine, result: number, request: number, failure: number): void {
  const frame = machine.get('bytes', request);
  machine.gas.charge(codecGas(frame.length));
  const { entries } = refusingAs('bad_pointer', 'not a batch of signatures', () =>
    Ed25519BatchFrame.decode(frame),
  );
  const index = entries.findIndex(
    (entry) => !verifies(machine, 'ed25519', entry.message, entry.signature, entry.public_key),
  );
  machine.setSmall(failure, Math.max(index, 0));
  machine.setSmall(result, Number(index < 0 && entries.length > 0));
}

export function runCryptoOpcode(
  machine: Machine,
  mnemonic: Mnemonic | undefined,
  first: number,
  second: number,
  third: number,
): void {
  if (mnemonic === 'SHA3BLOCK') absorbSha3Block(machine, first, second, third);
  else if (mnemonic === 'BLAKE2S') hashBlake2sBlock(machine, first, second);
  else if (mnemonic === 'ED25519BATCHVERIFY') verifyBatch(machine, first, second, third);
  else {
    const scheme = mnemonic === 'ECDSAVERIFY' ? 'secp256k1' : 'ed25519';
    machine.setSmall(first, Number(verifyAt(machine, scheme, [second, third, first])));
  }
}
