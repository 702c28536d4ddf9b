import { encodeNorito, equalBytes } from '@iroha-ts/codec';
import { type ContractAddress, RevisionSpec } from '@iroha-ts/model';
import { containerHash } from './container-hash.js';
import { errorOf, type ManifestPair } from './rules/findings.js';
import { checkManifests } from './rules/problems.js';

export interface BuiltBundle {
  /** A hosted bundle's SoraFS manifest digest, or a contract's code hash. */
  readonly bundle_hash: string;
  readonly contract?: ContractAddress | null;
}

/** Fills in the hashes that the files may leave out. Throws a CodecError on any problem. */
export function bindRevision(
  pair: ManifestPair,
  { bundle_hash, contract = null }: BuiltBundle,
): RevisionSpec {
  const stated = pair.container.bundle_hash;
  if (stated !== null && stated !== bundle_hash) {
    const message = `is ${stated}, and the bundle has ${bundle_hash}; leave it out to have it filled in`;
    throw errorOf({ path: 'container.bundle_hash', message, isUnsupported: false });
  }
  const container = { ...pair.container, bundle_hash };
  const reference = pair.service.container ?? {
    manifest_hash: containerHash(container),
    expected_schema_version: container.schema_version,
  };
  const service = { ...pair.service, container: reference };
  checkManifests({ container, service });
  return { container, service, contract };
}

export function encodeRevision(revision: RevisionSpec): Uint8Array {
  return encodeNorito(RevisionSpec, revision, 'compact');
}

export function isSameRevision(a: RevisionSpec, b: RevisionSpec): boolean {
  return equalBytes(encodeRevision(a), encodeRevision(b));
}
