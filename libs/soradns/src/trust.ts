// Whether a resolver may be trusted: the one judgement that gateways, resolvers and commands share.
import { CodedError, type Infer, named, option, string, struct, unitEnum } from '@iroha-ts/codec';
import type { CryptoSuite } from '@iroha-ts/crypto';
import type { DirectoryCouncil } from '@iroha-ts/model';
import {
  Attestation,
  attestationDigest,
  AttestationFrame,
  claimProblem,
  MAX_RAD_BYTES,
  signatureProblem,
} from './attestation.js';
import type { Listing } from './directory.js';

export const RESOLVER_STATUSES = [
  'trusted',
  'missing',
  'malformed',
  'unsigned',
  'not_anchored',
  'revoked',
  'not_yet_valid',
  'expired',
] as const;

export const ResolverVerdict = named(
  'ResolverVerdict',
  struct({
    resolver_id: string,
    status: unitEnum(RESOLVER_STATUSES),
    /** Why it is refused. */
    reason: option(string),
    /** Only of a trusted resolver, so that nobody uses the endpoints of another by mistake. */
    attestation: option(Attestation),
  }),
);
export type ResolverVerdict = Infer<typeof ResolverVerdict>;

export type Council = Pick<DirectoryCouncil, 'release_signers' | 'revocations'>;

function refusedResolver(
  resolver_id: string,
  status: Exclude<ResolverVerdict['status'], 'trusted'>,
  reason: string,
): ResolverVerdict {
  return { resolver_id, status, reason, attestation: null };
}

/**
 * The checks whose outcome never changes: the form, both signatures and, unless `listing` is null,
 * the place in it. `judgeNow` must follow.
 */
export function examine(
  bytes: Uint8Array,
  listing: Listing | null,
  crypto: CryptoSuite,
): ResolverVerdict {
  if (bytes.length > MAX_RAD_BYTES) {
    return refusedResolver('', 'malformed', `it is over ${MAX_RAD_BYTES} bytes`);
  }
  try {
    return examineDecoded(AttestationFrame.decode(bytes), listing, crypto);
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    return refusedResolver('', 'malformed', error.message);
  }
}

function examineDecoded(
  rad: Attestation,
  listing: Listing | null,
  crypto: CryptoSuite,
): ResolverVerdict {
  const { resolver_id } = rad;
  const fault = claimProblem(rad);
  if (fault !== undefined) return refusedResolver(resolver_id, 'malformed', fault);
  const forgery = signatureProblem(rad, crypto);
  if (forgery !== undefined) return refusedResolver(resolver_id, 'unsigned', forgery);
  const listed = listing?.rad.find((entry) => entry.resolver_id === resolver_id);
  if (listing && listed?.rad_sha256 !== attestationDigest(rad)) {
    const has = listed ? 'has another attestation for it' : 'does not list it';
    return refusedResolver(resolver_id, 'not_anchored', `directory ${listing.merkle_root} ${has}`);
  }
  return { resolver_id, status: 'trusted', reason: null, attestation: rad };
}

/** Examines each resolver of a listing that the ledger anchors. */
export function examineDirectory(
  listing: Listing,
  files: ReadonlyMap<string, Uint8Array>,
  crypto: CryptoSuite,
): ResolverVerdict[] {
  return listing.rad.map(({ resolver_id, file }) => {
    const bytes = files.get(file);
    if (!bytes) return refusedResolver(resolver_id, 'missing', `the directory lacks ${file}`);
    const verdict = examine(bytes, listing, crypto);
    if (verdict.attestation && verdict.resolver_id !== resolver_id) {
      return refusedResolver(resolver_id, 'not_anchored', `${file} is of another resolver`);
    }
    return { ...verdict, resolver_id };
  });
}

/** One resolver of an examined directory. */
export function verdictOn(id: string, examined: readonly ResolverVerdict[]): ResolverVerdict {
  const verdict = examined.find(({ resolver_id }) => resolver_id === id);
  return verdict ?? refusedResolver(id, 'missing', 'no published directory has its attestation');
}

/** The checks that time and the ledger can change. Without a council only the dates are judged. */
export function judgeNow(
  examined: ResolverVerdict,
  council: Council | null,
  timeMs: number,
): ResolverVerdict {
  const { resolver_id: id, attestation: rad } = examined;
  if (rad === null) return examined;
  const revocation = council?.revocations.find(({ resolver_id }) => resolver_id === id);
  if (revocation) return refusedResolver(id, 'revoked', `it was revoked: ${revocation.reason}`);
  if (council && !council.release_signers.some((key) => key === rad.governance_key)) {
    const reason = `its governance key ${rad.governance_key} is not a release signer`;
    return refusedResolver(id, 'unsigned', reason);
  }
  const second = Math.floor(timeMs / 1000);
  if (second < rad.valid_from_unix) {
    return refusedResolver(id, 'not_yet_valid', `it is valid from ${dateOf(rad.valid_from_unix)}`);
  }
  if (second < rad.valid_until_unix) return examined;
  return refusedResolver(id, 'expired', `it expired at ${dateOf(rad.valid_until_unix)}`);
}

function dateOf(unixSeconds: number): string {
  const date = new Date(unixSeconds * 1000);
  return Number.isNaN(date.getTime()) ? `Unix time ${unixSeconds}` : date.toISOString();
}
