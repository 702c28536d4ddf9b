import { CodedError, type JsonContext, quote, toHex } from '@iroha-ts/codec';
import { hex } from '../errors.js';
import { GasMeter } from '../gas.js';
import { syscallName } from '../syscalls/numbers.js';
import {
  coerce,
  ENVELOPE_HEADER_BYTES,
  payloadLength,
  valueOfEnvelope,
} from '../values/envelope.js';
import { textOfValue } from '../values/json-forms.js';
import type { EntryPoint } from './interface.js';
import type { Program } from './loader.js';
import { jumpOffset, mnemonicOf, OPCODES } from './opcodes.js';

const SHOWN_CHARACTERS = 200;

export function signatureOf({ name, kind, params, returns, permission }: EntryPoint): string {
  const keyword = { Public: 'kotoage fn ', View: 'view fn ', Init: '' }[kind];
  const list = params.map((param) => `${param.name}: ${param.type}`).join(', ');
  const result = returns === null ? '' : ` -> ${returns}`;
  const guard = permission === null ? '' : ` permission(${permission})`;
  return `${keyword}${name}(${list})${result}${guard}`;
}

/** One instruction. `index` is its place, since a jump shows the word that it leads to. */
function disassembleWord(word: number, index: number): string {
  const mnemonic = mnemonicOf(word);
  if (mnemonic === undefined) return `.word ${hex(word >>> 0, 8)}`;
  const { operands } = OPCODES[mnemonic];
  const shown = Array.from(operands, (operand, position) => {
    if (operand === 'r') return `r${(word >>> (16 - 8 * position)) & 0xff}`;
    if (operand === 'i') return String((word << 24) >> 24);
    if (operand === 's') return syscallName(word & 0xff) ?? hex(word & 0xff);
    return `@${index + (jumpOffset(operands, word) ?? 0)}`;
  });
  return `${mnemonic} ${shown.join(', ')}`.trimEnd();
}

function describeLiteral(image: Uint8Array, address: number, context: JsonContext): string {
  const start = address + ENVELOPE_HEADER_BYTES;
  const header = image.subarray(address, start);
  const payload = image.subarray(start, start + (payloadLength(header) ?? 0));
  const meter = { gas: new GasMeter(Number.MAX_SAFE_INTEGER), context };
  for (const type of [undefined, 'Numeric', 'string'] as const) {
    try {
      const stored = valueOfEnvelope(header, payload);
      const value = type === undefined ? stored : coerce(meter.gas, stored, type);
      if (value.type === 'bytes') continue;
      return `${value.type} ${quote(textOfValue(meter, value), SHOWN_CHARACTERS)}`;
    } catch (error) {
      if (!(error instanceof CodedError)) throw error;
    }
  }
  return `bytes ${quote(toHex(payload), SHOWN_CHARACTERS)}`;
}

/** A listing for people: the literals by address, and then the code with its entry points. */
export function disassemble(program: Program, context: JsonContext): string {
  const { name, bytes, code, image, literals, entryPoints, lines } = program;
  const listing = [`; ${name || 'program'}: ${bytes.length} bytes, ${code.length} instructions`];
  for (const address of literals) {
    listing.push(`; literal at ${address}: ${describeLiteral(image, address, context)}`);
  }
  const sourceLines = new Map<number | undefined, number | undefined>();
  for (let index = 0; index < lines.length; index += 2) {
    sourceLines.set(lines[index], lines[index + 1]);
  }
  code.forEach((word, index) => {
    for (const entry of entryPoints) {
      if (entry.word === index) listing.push('', `${signatureOf(entry)}:`);
    }
    const digits = hex(word >>> 0, 8).slice(2);
    const text = `${String(index).padStart(6)}  ${digits}  ${disassembleWord(word, index)}`;
    const line = sourceLines.get(index);
    listing.push(line === undefined ? text : `${text.padEnd(48)}; line ${line}`);
  });
  return `${listing.join('\n')}\n`;
}
