import { equalBytes, quote } from '@iroha-ts/codec';
import { hex, IvmError, refusingAs } from '../errors.js';
import { syscallName } from '../syscalls/numbers.js';
import {
  DIGEST_BYTES,
  digestOf,
  ENVELOPE_HEADER_BYTES,
  payloadLength,
} from '../values/envelope.js';
import { type Container, hasAt, invalidProgram, readContainer, unpackWords } from './container.js';
import { type ContractInterface, ContractInterfaceFrame, type EntryPoint } from './interface.js';
import { readLines } from './lines.js';
import { jumpOffset, mnemonicOf, OPCODES, refusedOpcode } from './opcodes.js';

/** A program that passed every check. Nothing changes it, so one may serve many runs. */
export interface Program {
  readonly bytes: Uint8Array;
  /** The contract's name, or empty. */
  readonly name: string;
  readonly entryPoints: readonly EntryPoint[];
  /** The memory at address 0. */
  readonly image: Uint8Array;
  readonly literals: readonly number[];
  readonly codeStart: number;
  readonly code: Int32Array;
  readonly lines: Int32Array;
}

const NO_INTERFACE: ContractInterface = { name: '', entry_points: [] };
/** A frame's magic, version and schema hash. */
const OUR_INTERFACE = ContractInterfaceFrame.encode(NO_INTERFACE).subarray(0, 22);

/** Throws `invalid_program` or `unsupported`. Its time is linear in the size; see `loadGas`. */
export function loadProgram(bytes: Uint8Array): Program {
  const container = readContainer(bytes);
  const { image, codeStart, literals } = container;
  const codeBytes = image.length - codeStart;
  if (codeBytes === 0) throw invalidProgram('it has no code');
  if (codeBytes % 4 !== 0) throw invalidProgram('its code is not a whole number of 4-byte words');
  const code = unpackWords(image.subarray(codeStart));
  for (let index = 0; index < code.length; index++) checkWord(code, index);
  checkLiterals(container);
  const { name, entry_points: entryPoints } = readInterface(container.contract, code.length);
  const lines = readLines(container.debug);
  return { bytes, name, entryPoints, image, literals, codeStart, code, lines };
}

function checkWord(code: Int32Array, index: number): void {
  const word = code[index] ?? 0;
  const mnemonic = mnemonicOf(word);
  if (mnemonic === undefined) {
    const refused = refusedOpcode(word);
    if (!refused) throw invalidProgram(`word ${index} has the unknown opcode ${hex(word >>> 24)}`);
    throw new IvmError('unsupported', `word ${index} is ${refused.name}: ${refused.reason}`);
  }
  if (mnemonic === 'SCALL' && syscallName(word & 0xff) === undefined) {
    const reason = `word ${index} makes syscall ${hex(word & 0xff)}, which is not supported`;
    throw new IvmError('unsupported', reason);
  }
  const target = index + (jumpOffset(OPCODES[mnemonic].operands, word) ?? 0);
  if (target < 0 || target >= code.length) {
    throw invalidProgram(`word ${index} jumps to word ${target}, outside the code`);
  }
}

/** Literals must be in order and apart, so that no byte is hashed twice. */
function checkLiterals({ image, literals, literalsEnd }: Container): void {
  let previousEnd = 0;
  literals.forEach((address, index) => {
    const start = address + ENVELOPE_HEADER_BYTES;
    const length = payloadLength(image.subarray(address, start));
    if (length === undefined || address < previousEnd) {
      throw invalidProgram(`literal ${index} is not where the table says`);
    }
    previousEnd = start + length + DIGEST_BYTES;
    if (previousEnd > literalsEnd) throw invalidProgram(`literal ${index} is cut short`);
    const digest = digestOf(image.subarray(start, start + length));
    if (!equalBytes(digest, image.subarray(start + length, previousEnd))) {
      throw invalidProgram(`literal ${index} does not match its hash`);
    }
  });
}

/** Another compiler's CNTR section is skipped, and such a program starts at its first word. */
function readInterface(section: Uint8Array | undefined, words: number): ContractInterface {
  if (section === undefined || !hasAt(section, 0, OUR_INTERFACE)) return NO_INTERFACE;
  const contract = refusingAs('invalid_program', 'the entry points cannot be read', () =>
    ContractInterfaceFrame.decode(section),
  );
  const names = new Set<string>();
  for (const { name, kind, word } of contract.entry_points) {
    if (names.has(name)) throw invalidProgram(`two entry points are named ${quote(name)}`);
    if (word >= words) throw invalidProgram(`the entry point ${quote(name)} is outside the code`);
    if ((kind === 'Init') !== (name === 'hajimari')) {
      throw invalidProgram('the initialiser, and no other entry point, is named "hajimari"');
    }
    names.add(name);
  }
  return contract;
}
