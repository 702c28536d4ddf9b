import {
  boundedBytes,
  boundedString,
  CodecError,
  defineFrame,
  fixedHex,
  fromBase64,
  type Infer,
  named,
  safeU64,
  struct,
  toBase64,
  u16,
  u32,
} from '@iroha-ts/codec';
import type { CryptoSuite, PublicKey, Signer } from '@iroha-ts/crypto';
import { Cid } from './cid.js';
import { SorafsError } from './errors.js';

const MAX_TOKEN_CHARACTERS = 4096;

/** A provider's leave to read one manifest's content. */
export const StreamTokenBody = named(
  'StreamTokenBody',
  struct({
    token_id: boundedString(128),
    manifest_cid: Cid,
    provider_id: fixedHex(32),
    profile_handle: boundedString(64),
    max_streams: u16,
    /** When it expires, in Unix seconds. */
    ttl_epoch: safeU64,
    rate_limit_bytes: safeU64,
    issued_at: safeU64,
    requests_per_minute: u32,
    token_pk_version: u32,
  }),
);
export type StreamTokenBody = Infer<typeof StreamTokenBody>;

const StreamToken = struct({ body: StreamTokenBody, signature: boundedBytes(128) });
export type StreamToken = Infer<typeof StreamToken>;

const BodyFrame = defineFrame('sorafs_manifest::token::StreamTokenBodyV1', StreamTokenBody);
const TokenFrame = defineFrame('sorafs_manifest::token::StreamTokenV1', StreamToken);

export function signStreamToken(body: StreamTokenBody, signer: Signer): StreamToken {
  return { body, signature: signer.sign(BodyFrame.encode(body)) };
}

/** Checks the signature alone. Its expiry and its scope are for the caller to judge. */
export function verifyStreamToken(
  crypto: CryptoSuite,
  token: StreamToken,
  key: PublicKey,
): boolean {
  return crypto.verify(key, BodyFrame.encode(token.body), token.signature);
}

/** The value of the header `x-sorafs-stream-token`. */
export function encodeStreamToken(token: StreamToken): string {
  return toBase64(TokenFrame.encode(token));
}

export function decodeStreamToken(text: string): StreamToken {
  if (text.length > MAX_TOKEN_CHARACTERS) {
    throw invalid(`it is longer than ${MAX_TOKEN_CHARACTERS} characters`);
  }
  try {
    return TokenFrame.decode(fromBase64(text));
  } catch (error) {
    throw error instanceof CodecError ? invalid(error.message) : error;
  }
}

function invalid(reason: string): SorafsError {
  return new SorafsError('invalid_token', `the stream token is invalid: ${reason}`);
}
