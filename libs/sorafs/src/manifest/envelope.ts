import {
  boundedBytes,
  boundedString,
  fixedHex,
  fromHex,
  fromJson,
  type Infer,
  option,
  parseJsonFile,
  printJson,
  struct,
  toJson,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import {
  algorithmOf,
  ALGORITHMS,
  type CryptoSuite,
  parsePublicKey,
  type PublicKey,
  publicKeyBytes,
  publicKeyFrom,
  type Signer,
} from '@iroha-ts/crypto';
import { SorafsError } from '../errors.js';
import { LENIENT_JSON, lowerHex } from '../json-forms.js';
import { boundaryDigest, planDigest } from '../plan/chunk-plan.js';
import type { Chunk } from '../plan/plan.js';
import { decodeManifest, manifestDigest, profileOf } from './manifest.js';

const MAX_SIGNATURES = 64;

/** Signatures of one manifest's digest: a publisher's bundle, or a council's envelope. */
const Envelope = struct({
  chunk_digest_sha3_256: option(lowerHex(fixedHex(32))),
  manifest_blake3: lowerHex(fixedHex(32)),
  profile: boundedString(64),
  signatures: vec(
    struct({
      algorithm: unitEnum(ALGORITHMS),
      signature: lowerHex(boundedBytes(4096)),
      signer: lowerHex(boundedBytes(4096)),
      signer_multihash: option(boundedString(8192)),
    }),
    { max: MAX_SIGNATURES },
  ),
});
export type Envelope = Infer<typeof Envelope>;

export function parseEnvelope(text: string): Envelope {
  return fromJson(Envelope, parseJsonFile(text), LENIENT_JSON);
}

export function envelopeJson(envelope: Envelope): string {
  return `${printJson(toJson(Envelope, envelope, LENIENT_JSON), { indent: 2 })}\n`;
}

interface SignOptions {
  readonly chunks?: readonly Chunk[];
  /** An envelope of the same manifest, whose other signatures are kept. */
  readonly previous?: Envelope;
}

export function signManifest(
  manifestBytes: Uint8Array,
  signer: Signer,
  { chunks, previous }: SignOptions = {},
): Envelope {
  const digest = manifestDigest(manifestBytes);
  if (previous) checkSubject(previous, digest);
  const { publicKey } = signer;
  const others = previous?.signatures.filter((entry) => keyOf(entry) !== publicKey) ?? [];
  const own = {
    algorithm: algorithmOf(publicKey),
    signature: signer.sign(fromHex(digest)),
    signer: publicKeyBytes(publicKey),
    signer_multihash: publicKey,
  };
  return {
    chunk_digest_sha3_256: chunks ? planDigest(chunks) : (previous?.chunk_digest_sha3_256 ?? null),
    manifest_blake3: digest,
    profile: profileOf(decodeManifest(manifestBytes)).handle,
    signatures: [...others, own],
  };
}

/** Returns the signers, if every signature is good. Whether to trust them is the caller's choice. */
export function verifyEnvelope(
  crypto: CryptoSuite,
  envelope: Envelope,
  manifestBytes: Uint8Array,
  chunks?: readonly Chunk[],
): PublicKey[] {
  const digest = manifestDigest(manifestBytes);
  checkSubject(envelope, digest);
  const claimed = envelope.chunk_digest_sha3_256;
  if (chunks && claimed && claimed !== planDigest(chunks) && claimed !== boundaryDigest(chunks)) {
    throw invalid('it names another chunk plan');
  }
  const signers = envelope.signatures.map((entry) => {
    const key = keyOf(entry);
    if (crypto.verify(key, fromHex(digest), entry.signature)) return key;
    throw invalid(`the signature of ${key} does not verify`);
  });
  if (signers.length === 0) throw invalid('it has no signature');
  if (new Set(signers).size < signers.length) throw invalid('a signer appears twice');
  return signers;
}

function keyOf({ algorithm, signer, signer_multihash }: Envelope['signatures'][number]): PublicKey {
  const key = publicKeyFrom(algorithm, signer);
  if (signer_multihash === null || parsePublicKey(signer_multihash) === key) return key;
  throw invalid('a signer and its multihash are different keys');
}

function checkSubject({ manifest_blake3 }: Envelope, digest: string): void {
  if (manifest_blake3 !== digest) throw invalid(`it signs ${manifest_blake3}, not ${digest}`);
}

function invalid(reason: string): SorafsError {
  return new SorafsError('invalid_envelope', `the signature bundle is invalid: ${reason}`);
}
