// A resolver attestation document (RAD): an operator's claim about a resolver, which governance endorses.
import {
  bool,
  boundedBytes,
  boundedString,
  CodecError,
  concatBytes,
  encodeUtf8,
  fixedHex,
  type Infer,
  named,
  option,
  quote,
  safeU64,
  struct,
  toHex,
  u16,
  u32,
  u8,
  unitEnum,
  unsupported,
  vec,
  withDefault,
} from '@iroha-ts/codec';
import type { CryptoSuite, Signer } from '@iroha-ts/crypto';
import {
  accountIdOf,
  AccountId,
  ownFrame,
  preimage,
  PublicKeyType,
  signatoryOf,
  SoradnsName,
} from '@iroha-ts/model';
import { sha256 } from '@noble/hashes/sha2.js';
import { SoradnsError } from './errors.js';
import { deriveSoradnsGatewayHosts } from './hosts.js';

export const RAD_VERSION = 1;
export const MAX_RAD_BYTES = 16 * 1024;
const SECONDS_IN_DAY = 24 * 60 * 60;
const MAX_SIGNATURE_BYTES = 128;

const text = boundedString(255);
const texts = withDefault(vec(text, { max: 8 }), []);
const Digest = fixedHex(32);

const Transport = struct({
  /** Plain DNS on UDP and TCP, as `host:port`. */
  dns: option(struct({ endpoint: text })),
  doh: option(
    struct({ endpoint: text, supports_get: bool, supports_post: bool, max_response_bytes: u32 }),
  ),
  dot: option(struct({ endpoint: text, alpn_protocols: texts, cipher_suites: texts })),
  doq: option(struct({ endpoint: text, supports_retry: bool, congestion_profile: option(text) })),
  odoh_relay: option(struct({ endpoint: text, key_id: text, public_key: boundedBytes(255) })),
  soranet_bridge: option(unsupported('SoraNet bridges')),
  qname_minimisation: withDefault(bool, false),
  padding_policy: option(struct({ min_bytes: u16, max_bytes: u16, pad_to_block: u16 })),
});

const Tls = struct({
  provisioning_profiles: vec(unitEnum(['Dns01', 'TlsAlpn01', 'Custom']), { max: 3 }),
  certificate_fingerprints: texts,
  wildcard_hosts: texts,
  not_after_unix: safeU64,
});

const claim = {
  version: u8,
  resolver_id: Digest,
  fqdn: SoradnsName,
  canonical_hosts: struct({
    canonical_label: text,
    canonical_host: text,
    canonical_wildcard: text,
    pretty_host: text,
  }),
  transport: Transport,
  tls: option(Tls),
  resolver_manifest_hash: option(Digest),
  gar_manifest_hash: option(Digest),
  issued_at_unix: safeU64,
  valid_from_unix: safeU64,
  valid_until_unix: safeU64,
  operator_account: AccountId,
  rotation_policy: struct({ max_lifetime_days: u16, required_overlap_seconds: u32 }),
  telemetry_endpoint: option(text),
};

const Signature = option(boundedBytes(MAX_SIGNATURE_BYTES));
const operated = { ...claim, operator_signature: Signature };

export const Attestation = named(
  'ResolverAttestation',
  struct({ ...operated, governance_key: option(PublicKeyType), governance_signature: Signature }),
);
export type Attestation = Infer<typeof Attestation>;
export const AttestationFrame = ownFrame('ResolverAttestation', Attestation);

const operatorMessage = preimage('ResolverOperator', struct(claim));
const governanceMessage = preimage('ResolverGovernance', struct(operated));

/** Throws a CodecError. */
export function parseResolverId(text: string): string {
  const id = text.trim().toLowerCase();
  if (/^[0-9a-f]{64}$/.test(id)) return id;
  throw new CodecError(
    'invalid_text',
    `expected a resolver id of 64 hex digits, not ${quote(text)}`,
  );
}

export function hostsOfResolver(fqdn: SoradnsName): Attestation['canonical_hosts'] {
  const hosts = deriveSoradnsGatewayHosts(fqdn);
  return {
    canonical_label: hosts.canonicalLabel,
    canonical_host: hosts.canonicalHost,
    canonical_wildcard: hosts.canonicalWildcard,
    pretty_host: hosts.prettyHost,
  };
}

/** What a directory lists: it covers both signatures, and is the same on every network. */
export function attestationDigest(rad: Attestation): string {
  return toHex(sha256(concatBytes(encodeUtf8('rad-v1'), AttestationFrame.encode(rad))));
}

/** What is wrong with the claim, whoever signed it and whenever it is read. */
export function claimProblem(rad: Attestation): string | undefined {
  const { version, fqdn, valid_from_unix, valid_until_unix, rotation_policy } = rad;
  if (version !== RAD_VERSION) return `its version is ${version}, not ${RAD_VERSION}`;
  const given: Readonly<Record<string, string>> = rad.canonical_hosts;
  if (Object.entries(hostsOfResolver(fqdn)).some(([field, host]) => given[field] !== host)) {
    return `its canonical_hosts are not those of ${quote(fqdn)}`;
  }
  if (valid_from_unix >= valid_until_unix) return 'valid_until_unix is not after valid_from_unix';
  const { max_lifetime_days, required_overlap_seconds } = rotation_policy;
  if (max_lifetime_days === 0 || required_overlap_seconds === 0) {
    return 'the lifetime and the overlap of its rotation policy must not be zero';
  }
  if (valid_until_unix - valid_from_unix > max_lifetime_days * SECONDS_IN_DAY) {
    return `it is valid for longer than its own limit of ${max_lifetime_days} days`;
  }
  const { dns, doh, dot, doq } = rad.transport;
  return (dns ?? doh ?? dot ?? doq) ? undefined : 'it names no transport but ODoH';
}

export function signAsOperator(rad: Attestation, operator: Signer): Attestation {
  const problem = claimProblem(rad);
  if (problem !== undefined) throw invalid(problem);
  if (rad.operator_account !== accountIdOf(operator.publicKey)) {
    throw invalid(`its operator is not the account of ${operator.publicKey}`);
  }
  const operator_signature = operator.sign(operatorMessage(rad));
  return { ...rad, operator_signature, governance_key: null, governance_signature: null };
}

export function signAsGovernance(
  rad: Attestation,
  governor: Signer,
  crypto: CryptoSuite,
): Attestation {
  const problem = claimProblem(rad) ?? operatorProblem(rad, crypto);
  if (problem !== undefined) throw invalid(problem);
  const governance_signature = governor.sign(governanceMessage(rad));
  return { ...rad, governance_key: governor.publicKey, governance_signature };
}

/** Whether the governance key deserves trust is for the ledger to say. */
export function signatureProblem(rad: Attestation, crypto: CryptoSuite): string | undefined {
  return operatorProblem(rad, crypto) ?? governanceProblem(rad, crypto);
}

function operatorProblem(rad: Attestation, crypto: CryptoSuite): string | undefined {
  const key = signatoryOf(rad.operator_account);
  if (key === undefined) return 'its operator is a multisig account, which has no one key';
  if (rad.operator_signature === null) return 'its operator has not signed it';
  const isSigned = crypto.verify(key, operatorMessage(rad), rad.operator_signature);
  return isSigned ? undefined : "its operator's signature does not verify";
}

function governanceProblem(rad: Attestation, crypto: CryptoSuite): string | undefined {
  const { governance_key: key, governance_signature: signature } = rad;
  if (key === null || signature === null) return 'governance has not signed it';
  const isSigned = crypto.verify(key, governanceMessage(rad), signature);
  return isSigned ? undefined : 'its governance signature does not verify';
}

function invalid(reason: string): SoradnsError {
  return new SoradnsError('invalid_attestation', `the attestation is not valid: ${reason}`);
}
