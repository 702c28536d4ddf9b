/**
 * How a word's three operand bytes are read. `r` is a register, `i` a signed byte, `b` a signed
 * byte of words to branch by, `j` sixteen signed bits of words to jump by, and `s` a syscall.
 */
export type Operands = '' | 'r' | 'rr' | 'rrr' | 'rri' | 'rrb' | 'rj' | 'j' | 's';

export interface Opcode {
  readonly code: number;
  readonly operands: Operands;
  readonly gas: number;
}

const op = (code: number, operands: Operands, gas: number): Opcode => ({ code, operands, gas });

export const OPCODES = {
  ADD: op(0x01, 'rrr', 1),
  SUB: op(0x02, 'rrr', 1),
  AND: op(0x03, 'rrr', 1),
  OR: op(0x04, 'rrr', 1),
  XOR: op(0x05, 'rrr', 1),
  SLL: op(0x06, 'rrr', 1),
  SRL: op(0x07, 'rrr', 1),
  SRA: op(0x08, 'rrr', 1),
  SLT: op(0x09, 'rrr', 2),
  SLTU: op(0x0a, 'rrr', 2),
  CMOV: op(0x0b, 'rrr', 3),
  NOT: op(0x0c, 'rr', 1),
  NEG: op(0x0d, 'rr', 1),
  SEQ: op(0x0e, 'rrr', 2),
  SNE: op(0x0f, 'rrr', 2),
  MUL: op(0x10, 'rrr', 3),
  MULH: op(0x11, 'rrr', 10),
  MULHU: op(0x12, 'rrr', 16),
  MULHSU: op(0x13, 'rrr', 16),
  DIV: op(0x14, 'rrr', 10),
  DIVU: op(0x15, 'rrr', 10),
  REM: op(0x16, 'rrr', 10),
  REMU: op(0x17, 'rrr', 10),
  ROTL: op(0x18, 'rrr', 2),
  ROTR: op(0x19, 'rrr', 2),
  POPCNT: op(0x1a, 'rr', 6),
  CLZ: op(0x1b, 'rr', 6),
  CTZ: op(0x1c, 'rr', 6),
  ISQRT: op(0x1d, 'rr', 60),
  MIN: op(0x1e, 'rrr', 1),
  MAX: op(0x1f, 'rrr', 1),
  ADDI: op(0x20, 'rri', 1),
  ANDI: op(0x21, 'rri', 1),
  ORI: op(0x22, 'rri', 1),
  XORI: op(0x23, 'rri', 1),
  CMOVI: op(0x24, 'rri', 3),
  ROTL_IMM: op(0x25, 'rri', 2),
  ROTR_IMM: op(0x26, 'rri', 2),
  ABS: op(0x27, 'rr', 1),
  DIV_CEIL: op(0x28, 'rrr', 20),
  GCD: op(0x29, 'rrr', 300),
  MEAN: op(0x2a, 'rrr', 16),
  LOAD64: op(0x30, 'rri', 3),
  STORE64: op(0x31, 'rri', 3),
  BEQ: op(0x40, 'rrb', 1),
  BNE: op(0x41, 'rrb', 1),
  BLT: op(0x42, 'rrb', 1),
  BGE: op(0x43, 'rrb', 1),
  BLTU: op(0x44, 'rrb', 1),
  BGEU: op(0x45, 'rrb', 1),
  JAL: op(0x46, 'rj', 2),
  JR: op(0x47, 'r', 2),
  JALR: op(0x48, 'rri', 2),
  HALT: op(0x49, '', 0),
  JMP: op(0x4a, 'j', 2),
  JALS: op(0x4b, 'rj', 2),
  SCALL: op(0x60, 's', 5),
  GETGAS: op(0x61, 'r', 2),
  SHA3BLOCK: op(0x81, 'rrr', 1500),
  BLAKE2S: op(0x8a, 'rr', 500),
  ED25519VERIFY: op(0x8b, 'rrr', 1),
  ECDSAVERIFY: op(0x8c, 'rrr', 1),
  ED25519BATCHVERIFY: op(0x8f, 'rrr', 1),
} as const;

export type Mnemonic = keyof typeof OPCODES;

const MNEMONICS = new Map<number, Mnemonic>();
/** By opcode. Signature checks charge the rest as they learn their sizes. */
export const OPCODE_GAS = new Int32Array(256);
for (const [name, { code, gas }] of Object.entries(OPCODES)) {
  MNEMONICS.set(code, name as Mnemonic);
  OPCODE_GAS[code] = gas;
}

export function mnemonicOf(word: number): Mnemonic | undefined {
  return MNEMONICS.get(word >>> 24);
}

/** How many words a branch or jump moves by, or undefined for any other instruction. */
export function jumpOffset(operands: Operands, word: number): number | undefined {
  if (operands === 'rrb') return (word << 24) >> 24;
  return operands === 'rj' || operands === 'j' ? (word << 16) >> 16 : undefined;
}

const VECTOR = 'vector programs are not supported';
const ZERO_KNOWLEDGE = 'zero-knowledge programs are not supported';

/** Runs of opcodes that the format names and this machine does not have. */
const REFUSED: readonly (readonly [first: number, names: string, reason: string])[] = [
  [0x32, 'LOAD128 STORE128', VECTOR],
  [0x62, 'SYSTEM', 'it has no defined meaning'],
  [0x70, 'VADD32 VADD64 VAND VXOR VOR VROT32 SETVL PARBEGIN PAREND', VECTOR],
  [0x80, 'SHA256BLOCK', `${VECTOR}; use the syscall SHA256_HASH`],
  [0x82, 'POSEIDON2 POSEIDON6 PUBKGEN VALCOM ECADD ECMUL_VAR', ZERO_KNOWLEDGE],
  [0x88, 'AESENC AESDEC', 'cipher rounds are not supported'],
  [0x8d, 'DILITHIUMVERIFY', 'the chain verifies no ML-DSA signatures'],
  [0x8e, 'PAIRING', ZERO_KNOWLEDGE],
  [
    0x90,
    'MSG_CREATE MSG_CLONE MSG_SET MSG_GET MSG_ADD MSG_REMOVE MSG_CLEAR MSG_PARSE MSG_SERIALIZE ' +
      'MSG_VALIDATE MSG_SIGN MSG_VERIFY_SIG MSG_SEND ENCODE_STR DECODE_STR VALIDATE_FORMAT',
    'ISO 20022 messages are not supported',
  ],
  [0xa0, 'ASSERT ASSERT_EQ FADD FSUB FMUL FINV ASSERT_RANGE', ZERO_KNOWLEDGE],
];

export function refusedOpcode(word: number): { name: string; reason: string } | undefined {
  for (const [first, names, reason] of REFUSED) {
    const name = names.split(' ')[(word >>> 24) - first];
    if (name !== undefined) return { name, reason };
  }
  return undefined;
}
