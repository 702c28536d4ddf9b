import { concatBytes, toHex } from '@iroha-ts/codec';
import { SYSCALLS, type SyscallName } from '../syscalls/numbers.js';
import { envelopeOf } from '../values/envelope.js';
import type { PointerValue } from '../values/value.js';
import { packWords, writeSections } from './container.js';
import { ContractInterfaceFrame, type EntryPoint } from './interface.js';
import { writeLines } from './lines.js';
import { type Mnemonic, OPCODES } from './opcodes.js';

/** A place in the code, from `Assembler.label`. */
export type Label = number & { readonly __brand: 'Label' };

const OPPOSITE = {
  BEQ: 'BNE',
  BNE: 'BEQ',
  BLT: 'BGE',
  BGE: 'BLT',
  BLTU: 'BGEU',
  BGEU: 'BLTU',
} as const;
export type Branch = keyof typeof OPPOSITE;

type Item =
  | { readonly kind: 'word'; readonly word: number }
  | { readonly kind: 'literal'; readonly register: number; readonly index: number }
  | { readonly kind: 'jump'; readonly link: number; readonly target: Label }
  | {
      readonly kind: 'branch';
      readonly test: Branch;
      readonly left: number;
      readonly right: number;
      readonly target: Label;
    };

/** A jump of more than 32,767 words computes its target in these. */
const FAR_BASE = 2;
const FAR_OFFSET = 3;
const FAR_JUMP_WORDS = 8;

function encodeWord(mnemonic: Mnemonic, first = 0, second = 0, third = 0): number {
  const isByte = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < 256;
  if (!isByte(first) || !isByte(second) || !isByte(third < 0 && third >= -128 ? 0 : third)) {
    throw new RangeError(`${mnemonic} ${first}, ${second}, ${third}: an operand is not a byte`);
  }
  return (OPCODES[mnemonic].code << 24) | (first << 16) | (second << 8) | (third & 0xff);
}

/** Immediates are signed bytes, so a constant is built seven bits at a time. */
function constantWords(register: number, value: bigint, minChunks = 1): number[] {
  if (value >= -128n && value < 0n) return [encodeWord('ADDI', register, 0, Number(value))];
  if (value < 0n)
    return [...constantWords(register, ~value), encodeWord('NOT', register, register)];
  const low = Number(value & 127n);
  if (value < 128n && minChunks <= 1) return [encodeWord('ADDI', register, 0, low)];
  return [
    ...constantWords(register, value >> 7n, minChunks - 1),
    encodeWord('ROTL_IMM', register, register, 7),
    encodeWord('ORI', register, register, low),
  ];
}

function jumpWords(link: number, offset: number, isFar: boolean): number[] {
  if (!isFar) return [encodeWord('JAL', link, (offset >> 8) & 0xff, offset & 0xff)];
  const bytes = 4 * (offset - 1);
  return [
    encodeWord('JAL', FAR_BASE, 0, 1),
    ...constantWords(FAR_OFFSET, BigInt(Math.abs(bytes)), 3),
    encodeWord(bytes < 0 ? 'SUB' : 'ADD', FAR_BASE, FAR_BASE, FAR_OFFSET),
    encodeWord('JALR', link, FAR_BASE, 0),
  ];
}

const fits = (offset: number, bits: number): boolean => offset >> (bits - 1) === offset >> 31;

/** Builds a program. It chooses the shortest form of each jump; the longest overwrites r2 and r3. */
export class Assembler {
  private readonly items: Item[] = [];
  /** By label, the item that it stands before. */
  private readonly places: (number | undefined)[] = [];
  private readonly literals: Uint8Array[] = [];
  private readonly literalIndexes = new Map<string, number>();
  private readonly entries: { entry: Omit<EntryPoint, 'word'>; item: number }[] = [];
  private readonly lines: { item: number; line: number }[] = [];

  /** The program will have at least this many words. */
  get length(): number {
    return this.items.length;
  }

  /** The operands are in the order of their bytes. */
  emit(mnemonic: Mnemonic, first = 0, second = 0, third = 0): this {
    return this.push({ kind: 'word', word: encodeWord(mnemonic, first, second, third) });
  }

  syscall(name: SyscallName): this {
    return this.emit('SCALL', 0, 0, SYSCALLS[name]);
  }

  constant(register: number, value: bigint | number): this {
    const words = constantWords(register, BigInt.asIntN(64, BigInt(value)));
    for (const word of words) this.push({ kind: 'word', word });
    return this;
  }

  /** Loads a pointer to the value, which is stored once however often it is used. */
  literal(register: number, value: PointerValue): this {
    const envelope = envelopeOf(value);
    const key = toHex(envelope);
    const index = this.literalIndexes.get(key) ?? this.literals.push(envelope) - 1;
    this.literalIndexes.set(key, index);
    return this.push({ kind: 'literal', register, index });
  }

  label(): Label {
    return (this.places.push(undefined) - 1) as Label;
  }

  place(label: Label): this {
    this.places[label] = this.items.length;
    return this;
  }

  branch(test: Branch, left: number, right: number, target: Label): this {
    return this.push({ kind: 'branch', test, left, right, target });
  }

  /** `link` receives the address to return to. */
  jump(target: Label, link = 0): this {
    return this.push({ kind: 'jump', link, target });
  }

  /** Declares that an entry point starts at the next instruction. */
  entryPoint(entry: Omit<EntryPoint, 'word'>): this {
    this.entries.push({ entry, item: this.items.length });
    return this;
  }

  /** Errors from the next instruction on will name this source line. */
  line(line: number): this {
    if (this.lines.at(-1)?.item === this.items.length) this.lines.pop();
    if (this.lines.at(-1)?.line !== line) this.lines.push({ item: this.items.length, line });
    return this;
  }

  finish(name = ''): Uint8Array {
    // The sections' sizes do not depend on the positions that they hold.
    const { addresses } = this.sections(name, []);
    const sizes = this.items.map(() => 1);
    for (;;) {
      const starts = [0];
      for (const size of sizes) starts.push((starts.at(-1) ?? 0) + size);
      const words: number[] = [];
      this.items.forEach((item, index) => {
        const expansion = this.expand(item, starts, index, addresses);
        sizes[index] = expansion.length;
        words.push(...expansion);
      });
      // Distances only grow, and so do the forms, so the same total means the same layout.
      if (words.length === starts.at(-1)) {
        return concatBytes(this.sections(name, starts).bytes, packWords(words));
      }
    }
  }

  private push(item: Item): this {
    this.items.push(item);
    return this;
  }

  private expand(item: Item, starts: number[], index: number, addresses: number[]): number[] {
    if (item.kind === 'word') return [item.word];
    if (item.kind === 'literal') {
      return constantWords(item.register, BigInt(addresses[item.index] ?? 0));
    }
    const place = this.places[item.target];
    if (place === undefined) throw new RangeError(`label ${item.target} was never placed`);
    const offset = (starts[place] ?? 0) - (starts[index] ?? 0);
    if (item.kind === 'jump') return jumpWords(item.link, offset, !fits(offset, 16));
    const { test, left, right } = item;
    if (fits(offset, 8)) return [encodeWord(test, left, right, offset)];
    const isFar = !fits(offset - 1, 16);
    const skip = encodeWord(OPPOSITE[test], left, right, 1 + (isFar ? FAR_JUMP_WORDS : 1));
    return [skip, ...jumpWords(0, offset - 1, isFar)];
  }

  private sections(name: string, starts: number[]): ReturnType<typeof writeSections> {
    const wordOf = (item: number): number => starts[item] ?? 0;
    const entry_points = this.entries.map(({ entry, item }) => ({ ...entry, word: wordOf(item) }));
    const pairs = this.lines.flatMap(({ item, line }) => [wordOf(item), line]);
    return writeSections({
      contract:
        entry_points.length > 0 ? ContractInterfaceFrame.encode({ name, entry_points }) : undefined,
      debug: pairs.length > 0 ? writeLines(pairs) : undefined,
      literals: this.literals,
    });
  }
}
