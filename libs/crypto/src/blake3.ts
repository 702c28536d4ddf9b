/** BLAKE3 of bytes that come in pieces. Call `digest` once. */
export interface Blake3Hasher {
  update(data: Uint8Array): void;
  digest(): Uint8Array;
}
