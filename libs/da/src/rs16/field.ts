// GF(2^16) with the polynomial 0x1100B and the generator 2. Addition is exclusive or.
const POLYNOMIAL = 0x1100b;

/** How many elements are not zero. */
export const ORDER = 0xffff;

let tables: { readonly exp: Uint16Array; readonly log: Uint16Array } | undefined;

function buildTables(): NonNullable<typeof tables> {
  const exp = new Uint16Array(ORDER);
  const log = new Uint16Array(ORDER + 1);
  for (let exponent = 0, value = 1; exponent < ORDER; exponent++, value = double(value)) {
    exp[exponent] = value;
    log[value] = exponent;
  }
  return { exp, log };
}

export function double(value: number): number {
  return value & 0x8000 ? (value << 1) ^ POLYNOMIAL : value << 1;
}

/** 2 to any whole power, also a negative one. */
export function power(exponent: number): number {
  return (tables ??= buildTables()).exp[((exponent % ORDER) + ORDER) % ORDER] as number;
}

/** Of an element that is not zero. */
export function logarithm(value: number): number {
  return (tables ??= buildTables()).log[value] as number;
}
