import { encodeUtf8, toBase32 } from '@iroha-ts/codec';
import { blake3 } from '@iroha-ts/crypto';
import {
  lowerCaseAscii,
  normalizeSoradnsName,
  type SoradnsName,
  soradnsNameProblem,
} from '@iroha-ts/model';

export const CANONICAL_SUFFIX = 'gw.sora.id';
const DEFAULT_PRETTY_SUFFIX = 'gw.sora.name';
/** Those that gateways and resolvers serve unless they are told otherwise. */
export const PRETTY_SUFFIXES = [DEFAULT_PRETTY_SUFFIX, 'mon.taira.sora.net'].map(
  normalizeSoradnsName,
);

export interface GatewayHosts {
  readonly normalizedName: SoradnsName;
  readonly canonicalLabel: string;
  readonly canonicalHost: string;
  readonly canonicalWildcard: string;
  readonly prettyHost: string;
  /** What a GAR for this name should list. */
  readonly hostPatterns: readonly string[];
  /** Whether a host is the canonical one or the pretty one, in any case. */
  readonly matchesHost: (host: string) => boolean;
}

export interface GatewayHostOptions {
  /** Default: `gw.sora.name`. */
  readonly prettySuffix?: string;
}

export function canonicalLabelOf(name: SoradnsName): string {
  return toBase32(blake3(encodeUtf8(name)));
}

export function isCanonicalLabel(text: string): boolean {
  return /^[a-z2-7]{52}$/.test(text);
}

/** Throws a CodecError for a bad name or suffix, or if the two make too long a host. */
export function deriveSoradnsGatewayHosts(
  name: string,
  { prettySuffix = DEFAULT_PRETTY_SUFFIX }: GatewayHostOptions = {},
): GatewayHosts {
  const normalizedName = normalizeSoradnsName(name);
  const canonicalLabel = canonicalLabelOf(normalizedName);
  const canonicalHost = `${canonicalLabel}.${CANONICAL_SUFFIX}`;
  const canonicalWildcard = `*.${CANONICAL_SUFFIX}`;
  const prettyHost = normalizeSoradnsName(
    `${normalizedName}.${normalizeSoradnsName(prettySuffix)}`,
  );
  return {
    normalizedName,
    canonicalLabel,
    canonicalHost,
    canonicalWildcard,
    prettyHost,
    hostPatterns: [canonicalHost, canonicalWildcard, prettyHost],
    matchesHost: (host) => [canonicalHost, prettyHost].includes(tidied(host)),
  };
}

/** Whether the patterns list the canonical host, the canonical wildcard and the pretty host. */
export function hostPatternsCoverDerivedHosts(
  patterns: Iterable<string>,
  derived: Pick<GatewayHosts, 'canonicalHost' | 'canonicalWildcard' | 'prettyHost'>,
): boolean {
  const listed = new Set(Array.from(patterns, tidied));
  const { canonicalHost, canonicalWildcard, prettyHost } = derived;
  return [canonicalHost, canonicalWildcard, prettyHost].every((host) => listed.has(host));
}

/** A pattern is a host, or `*.` and a suffix. */
export function isHostPattern(pattern: string): boolean {
  return soradnsNameProblem(pattern.replace(/^\*\./, '')) === undefined;
}

/** Both are in lower case. A wildcard matches at any depth, but not the bare suffix. */
export function matchesHostPattern(pattern: string, host: string): boolean {
  return pattern.startsWith('*.') ? host.endsWith(pattern.slice(1)) : host === pattern;
}

function tidied(host: string): string {
  return lowerCaseAscii(host.trim());
}
