import { IvmError } from './errors.js';

/** One budget, shared by a run, the runs nested in it, and the ledger's work for them. */
export class GasMeter {
  readonly limit: number;
  remaining: number;

  constructor(limit: number) {
    this.limit = limit;
    this.remaining = limit;
  }

  get used(): number {
    return this.limit - this.remaining;
  }

  /** Charge before the work, so that work which cannot be paid for is never done. */
  charge(gas: number): void {
    if (gas > this.remaining) throw this.exhaust();
    this.remaining -= gas;
  }

  exhaust(): IvmError {
    this.remaining = 0;
    return new IvmError('out_of_gas', `the program used all of its ${this.limit} gas`);
  }
}

/** Of `loadProgram`. It is due whether or not a peer has the program cached. */
export function loadGas(byteLength: number): number {
  return 1000 + 8 * byteLength;
}

/** Of preparing a machine, and of clearing it afterwards. */
export const START_GAS = 200;
export const PAGE_GAS = 256;

/** Of copying or comparing. */
export function copyGas(bytes: number): number {
  return 1 + (bytes >>> 3);
}

export const CODEC_GAS_PER_BYTE = 8;

/** Of encoding, decoding or checking bytes that have a structure. */
export function codecGas(bytes: number): number {
  return 100 + CODEC_GAS_PER_BYTE * bytes;
}

/** Of parsing one JSON array or object, which costs far more than its two characters. */
export const BRACKET_GAS = 200;

/** At least as many as the arrays and objects that JSON in this text or these bytes can open. */
export function countBrackets(source: string | Uint8Array): number {
  let count = 0;
  for (let index = 0; index < source.length; index++) {
    const unit = typeof source === 'string' ? source.charCodeAt(index) : source[index];
    if (unit === 0x5b || unit === 0x7b) count++;
  }
  return count;
}

export function hashGas(bytes: number): number {
  return 400 + 3 * bytes;
}

/** Of reading or writing an address, whose change of base takes quadratic time. */
export function addressGas(characters: number): number {
  return 1500 + Math.ceil((characters * characters) / 4);
}
