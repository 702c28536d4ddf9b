// Strings, bytes, hashes and signatures.
import { concatBytes, encodeUtf8, equalBytes, utf8Length } from '@iroha-ts/codec';
import { hashToBytes } from '@iroha-ts/crypto';
import { compareNumeric } from '@iroha-ts/model';
import { sha256 } from '@noble/hashes/sha2.js';
import { sha3_256 } from '@noble/hashes/sha3.js';
import { IvmError } from '../errors.js';
import { codecGas, copyGas, hashGas } from '../gas.js';
import { verifyAt } from '../machine/crypto-opcodes.js';
import type { Machine } from '../machine/machine.js';
import {
  DIGEST_BYTES,
  ENVELOPE_HEADER_BYTES,
  envelopeOf,
  payloadLength,
} from '../values/envelope.js';
import { valueFromJson, weighJson } from '../values/json-forms.js';
import { encodeStored } from '../values/stored.js';
import { type PointerValue, sizeOf } from '../values/value.js';
import type { Syscall, Syscalls } from './syscall.js';

const SIGNATURE_SCHEMES = [undefined, 'ed25519', 'secp256k1'] as const;

function hashing(digest: (bytes: Uint8Array, machine: Machine) => Uint8Array): Syscall {
  return (machine) => {
    const bytes = machine.get('bytes', 10);
    machine.gas.charge(hashGas(bytes.length));
    return { type: 'bytes', value: digest(bytes, machine) };
  };
}

/** A literal string is bytes, so the other side's type decides how the two are read. */
function sharedType(machine: Machine): PointerValue['type'] {
  const { type } = machine.pointee(10);
  return type === 'bytes' ? machine.pointee(11).type : type;
}

function areEqual(machine: Machine): boolean {
  const type = sharedType(machine);
  if (type === 'Numeric') return compareNumeric(machine.get(type, 10), machine.get(type, 11)) === 0;
  const [left, right] = [machine.value(type, 10), machine.value(type, 11)];
  if (type !== 'Json' && typeof left.value === 'string') {
    machine.gas.charge(copyGas(sizeOf(left) + sizeOf(right)));
    return left.value === right.value;
  }
  if (type !== 'bytes') {
    return equalBytes(encodeStored(machine.gas, left), encodeStored(machine.gas, right));
  }
  machine.gas.charge(2 * copyGas(sizeOf(left)));
  return equalBytes(machine.get(type, 10), machine.get(type, 11));
}

export const byteSyscalls = {
  TLV_EQ: (machine) => ({ type: 'bool', value: areEqual(machine) }),
  TLV_LEN(machine) {
    const held = machine.pointee(10);
    if (held.type !== 'string') {
      return { type: 'int', value: BigInt(machine.get('bytes', 10).length) };
    }
    machine.gas.charge(held.value.length);
    return { type: 'int', value: BigInt(utf8Length(held.value)) };
  },
  CONCAT(machine) {
    if (machine.type(12) === 'bytes') {
      const [left, right] = [machine.get('bytes', 10), machine.get('bytes', 11)];
      machine.gas.charge(100 + copyGas(left.length + right.length));
      return { type: 'bytes', value: concatBytes(left, right) };
    }
    const [left, right] = [machine.get('string', 10), machine.get('string', 11)];
    machine.gas.charge(copyGas(left.length + right.length));
    return { type: 'string', value: left + right };
  },
  ENCODE_INT(machine) {
    machine.gas.charge(codecGas(0));
    return { type: 'bytes', value: encodeUtf8(String(machine.int(10))) };
  },
  /** A null pointer, which is what unset state gives, is zero. */
  DECODE_INT(machine) {
    if (machine.size(10) === 0) return undefined;
    return valueFromJson(machine, 'int', machine.get('string', 10), 'DECODE_INT');
  },
  NAME_DECODE: (machine) => machine.value('Name', 10),
  POINTER_TO_NORITO(machine) {
    const held = machine.pointee(10);
    const size = held.type === 'Json' ? weighJson(machine.gas, held.value) : sizeOf(held);
    machine.gas.charge(codecGas(size) + 2 * hashGas(size));
    return { type: 'bytes', value: envelopeOf(held) };
  },
  POINTER_FROM_NORITO(machine) {
    const bytes = machine.get('bytes', 10);
    const header = bytes.subarray(0, ENVELOPE_HEADER_BYTES);
    const expected = machine.size(11);
    const isWhole = payloadLength(header) === bytes.length - header.length - DIGEST_BYTES;
    if (!isWhole || (expected !== 0 && expected !== header[1])) {
      throw new IvmError('bad_pointer', 'the bytes are not an envelope of the expected type');
    }
    return machine.open(header, bytes.subarray(header.length, -DIGEST_BYTES));
  },
  SHA256_HASH: hashing((bytes) => sha256(bytes)),
  SHA3_HASH: hashing((bytes) => sha3_256(bytes)),
  IROHA_HASH: hashing((bytes, { host }) =>
    hashToBytes(host.crypto.hashFunction('blake2b-256').hash(bytes)),
  ),
  VERIFY_SIGNATURE(machine) {
    const scheme = SIGNATURE_SCHEMES[machine.size(13)];
    if (scheme === undefined) {
      const reason = `signature scheme ${machine.int(13)} is not 1 (Ed25519) or 2 (secp256k1)`;
      throw new IvmError('invalid_argument', reason);
    }
    return { type: 'bool', value: verifyAt(machine, scheme, [10, 11, 12]) };
  },
} satisfies Syscalls;
