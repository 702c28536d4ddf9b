// A program's file: a header, the optional sections CNTR, DBG1 and LTLB, and then the code.
import { concatBytes, encodeUtf8, equalBytes } from '@iroha-ts/codec';
import { IvmError } from '../errors.js';

export const HEADER_BYTES = 17;
/** What follows the header lies at address 0, below the heap. */
export const MAX_PROGRAM_BYTES = 1024 * 1024;

const MAGIC = encodeUtf8('IVM\0');
const WASM_MAGIC = encodeUtf8('\0asm');
const CNTR = encodeUtf8('CNTR');
const DBG1 = encodeUtf8('DBG1');
const LTLB = encodeUtf8('LTLB');
const ZK_MODE = 1;
const VECTOR_MODE = 2;
const LITERAL_HEADER_BYTES = 16;

export interface Container {
  /** All that follows the header. The addresses below are offsets into it. */
  readonly image: Uint8Array;
  readonly contract: Uint8Array | undefined;
  readonly debug: Uint8Array | undefined;
  readonly literals: readonly number[];
  readonly literalsEnd: number;
  readonly codeStart: number;
}

export function invalidProgram(reason: string): IvmError {
  return new IvmError('invalid_program', `not a valid IVM program: ${reason}`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function hasAt(bytes: Uint8Array, offset: number, mark: Uint8Array): boolean {
  return equalBytes(bytes.subarray(offset, offset + mark.length), mark);
}

function checkHeader(bytes: Uint8Array): void {
  if (hasAt(bytes, 0, WASM_MAGIC)) {
    throw new IvmError('unsupported', 'WASM is not supported: compile Kotodama to IVM instead');
  }
  if (!hasAt(bytes, 0, MAGIC)) throw invalidProgram('it does not start with "IVM"');
  if (bytes.length < HEADER_BYTES) throw invalidProgram('its header is cut short');
  if (bytes.length > MAX_PROGRAM_BYTES) {
    throw invalidProgram(`it has ${bytes.length} bytes, and the limit is ${MAX_PROGRAM_BYTES}`);
  }
  const [major = 0, minor = 0, mode = 0] = bytes.subarray(4, 7);
  const abi = bytes[16] ?? 0;
  if (major !== 1 || minor > 1 || abi !== 1) {
    const found = `IVM ${major}.${minor} with ABI ${abi}`;
    throw new IvmError('unsupported', `${found} is not supported: expected 1.0 or 1.1 with ABI 1`);
  }
  if (mode === 0) return;
  const modes = [];
  if (mode & ZK_MODE) modes.push('zero-knowledge (ZK)');
  if (mode & VECTOR_MODE) modes.push('vector');
  if (modes.length === 0) throw invalidProgram(`its header has the unknown mode ${mode}`);
  throw new IvmError('unsupported', `${modes.join(' and ')} programs are not supported`);
}

/** Checks the header and the sections' bounds, but not what they hold. */
export function readContainer(bytes: Uint8Array): Container {
  checkHeader(bytes);
  const image = bytes.subarray(HEADER_BYTES);
  const view = viewOf(image);
  let position = 0;

  const take = (length: number): Uint8Array => {
    if (length > image.length - position) throw invalidProgram('a section is cut short');
    position += length;
    return image.subarray(position - length, position);
  };
  const takeU32 = (): number => viewOf(take(4)).getUint32(0, true);
  const opens = (mark: Uint8Array): boolean => hasAt(image, position, mark) && take(4).length > 0;

  const contract = opens(CNTR) ? take(takeU32()) : undefined;
  const debug = opens(DBG1) ? take(takeU32()) : undefined;
  const literals: number[] = [];
  const tableStart = position;
  let literalsEnd = position;
  if (opens(LTLB)) {
    const [count, padding, dataLength] = [takeU32(), takeU32(), takeU32()];
    take(8 * count);
    for (let index = 0; index < count; index++) {
      const offset = view.getBigUint64(tableStart + LITERAL_HEADER_BYTES + 8 * index, true);
      literals.push(tableStart + Number(offset));
    }
    take(dataLength);
    literalsEnd = position;
    take(padding);
  }
  return { image, contract, debug, literals, literalsEnd, codeStart: position };
}

export function packWords(words: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(4 * words.length);
  const view = viewOf(bytes);
  words.forEach((word, index) => view.setUint32(4 * index, word, true));
  return bytes;
}

export function unpackWords(bytes: Uint8Array): Int32Array {
  const view = viewOf(bytes);
  const words = new Int32Array(bytes.length >>> 2);
  for (let index = 0; index < words.length; index++) words[index] = view.getInt32(4 * index, true);
  return words;
}

export interface Sections {
  readonly contract: Uint8Array | undefined;
  readonly debug: Uint8Array | undefined;
  /** Whole envelopes. */
  readonly literals: readonly Uint8Array[];
}

/** Everything that comes before the code, and the address of each literal. */
export function writeSections(sections: Sections): { bytes: Uint8Array; addresses: number[] } {
  const { contract, debug, literals } = sections;
  const header = new Uint8Array(HEADER_BYTES);
  header.set([...MAGIC, 1, 1]);
  header[16] = 1;
  const parts: Uint8Array[] = [header];
  if (contract) parts.push(CNTR, packWords([contract.length]), contract);
  if (debug) parts.push(DBG1, packWords([debug.length]), debug);
  const front = concatBytes(...parts);
  if (literals.length === 0) return { bytes: front, addresses: [] };

  const tableStart = front.length - HEADER_BYTES;
  const data = new Uint8Array(literals.reduce((sum, { length }) => sum + length, 0));
  const dataStart = LITERAL_HEADER_BYTES + 8 * literals.length;
  let filled = 0;
  const offsets = literals.map((literal) => {
    data.set(literal, filled);
    filled += literal.length;
    return dataStart + filled - literal.length;
  });
  const padding = -(tableStart + dataStart + data.length) & 3;
  const table = [literals.length, padding, data.length, ...offsets.flatMap((at) => [at, 0])];
  return {
    bytes: concatBytes(front, LTLB, packWords(table), data, new Uint8Array(padding)),
    addresses: offsets.map((offset) => tableStart + offset),
  };
}
