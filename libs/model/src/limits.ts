// Limits of the formats themselves. A chain's parameters may be lower, never higher.

/** Of an envelope, which is as long as the HTTP body that carried it. */
export const MAX_TRANSACTION_BYTES = 10 * 1024 * 1024;

/** Of all of a block's envelopes together. */
export const MAX_BLOCK_BYTES = 16 * 1024 * 1024;

export const MAX_BLOCK_TRANSACTIONS = 65_536;
export const MAX_BLOCK_EVIDENCE = 16;
export const MAX_VALIDATORS = 256;
export const MAX_CHAIN_ID_BYTES = 255;
