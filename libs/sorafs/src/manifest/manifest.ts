import {
  boundedBytes,
  boundedString,
  CodecError,
  defineFrame,
  fixedHex,
  type Infer,
  named,
  nonZero,
  safeU64,
  struct,
  type Type,
  u16,
  u32,
  u64,
  u8,
  unitEnum,
  vec,
  withJsonOf,
} from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import {
  type ChunkProfile,
  findProfile,
  PROFILE_NAMESPACE,
  PROFILE_VERSION,
} from '../chunker/profile.js';
import {
  BLAKE3_MULTIHASH,
  type Cid,
  CID_BYTES,
  cidFromBytes,
  cidIn,
  cidToBytes,
  CODECS,
  splitCid,
} from '../cid.js';
import { SorafsError } from '../errors.js';
import { byteList, newtype } from '../json-forms.js';

export const MAX_MANIFEST_BYTES = 65_536;
const STORAGE_CLASSES = ['hot', 'warm', 'cold'] as const;

export const StorageClass = unitEnum(STORAGE_CLASSES);
export type StorageClass = Infer<typeof StorageClass>;

export const PinPolicy = struct({
  min_replicas: nonZero(u16),
  storage_class: StorageClass,
  retention_epoch: u64,
});
export type PinPolicy = Infer<typeof PinPolicy>;

const Text = boundedString(4096);

const Chunking = struct({
  profile_id: newtype(u32),
  namespace: Text,
  name: Text,
  semver: Text,
  min_size: u32,
  target_size: u32,
  max_size: u32,
  break_mask: u32,
  multihash_code: safeU64,
  aliases: vec(Text),
});
type Chunking = Infer<typeof Chunking>;

export interface Manifest {
  readonly version: number;
  readonly root_cid: Cid;
  readonly dag_codec: number;
  readonly chunking: Chunking;
  readonly content_length: number;
  readonly car_digest: string;
  readonly car_size: number;
  readonly pin_policy: PinPolicy;
  readonly governance: {
    readonly council_signatures: readonly { signer: string; signature: Uint8Array }[];
  };
  readonly alias_claims: readonly { name: string; namespace: string; proof: Uint8Array }[];
  readonly metadata: readonly { key: string; value: string }[];
}

/** The legacy form differs only in `spread`: each byte of a byte vector has a length of its own. */
function declare(spread: boolean): Type<Manifest> {
  const bytes = (max: number): Type<Uint8Array> => byteList(boundedBytes(max, { spread }), max);
  const RootCid = withJsonOf(cidIn(bytes(CID_BYTES)), bytes(CID_BYTES), {
    toForm: cidToBytes,
    fromForm: cidFromBytes,
  });
  return struct({
    version: u8,
    root_cid: RootCid,
    dag_codec: newtype(safeU64),
    chunking: Chunking,
    content_length: safeU64,
    car_digest: fixedHex(32),
    car_size: safeU64,
    pin_policy: PinPolicy,
    governance: struct({
      council_signatures: vec(struct({ signer: fixedHex(32), signature: bytes(4096) })),
    }),
    alias_claims: vec(struct({ name: Text, namespace: Text, proof: bytes(MAX_MANIFEST_BYTES) })),
    metadata: vec(struct({ key: Text, value: Text })),
  });
}

export const Manifest: Type<Manifest> = named('SorafsManifest', declare(false));

const TYPE_NAME = 'sorafs_manifest::ManifestV1';
const CurrentFrame = defineFrame(TYPE_NAME, Manifest);
const LegacyFrame = defineFrame(TYPE_NAME, declare(true));

/** The part of an `Archive` that a manifest records. */
export interface Described {
  readonly root: Cid;
  readonly carSize: number;
  readonly carDigest: string;
  readonly plan: { readonly size: number; readonly profile: ChunkProfile };
}

export function buildManifest(
  { root, carSize, carDigest, plan }: Described,
  pinPolicy: PinPolicy,
  metadata: Manifest['metadata'] = [],
): Manifest {
  return {
    version: 1,
    root_cid: root,
    dag_codec: CODECS.node,
    chunking: chunkingOf(plan.profile),
    content_length: plan.size,
    car_digest: carDigest,
    car_size: carSize,
    pin_policy: pinPolicy,
    governance: { council_signatures: [] },
    alias_claims: [],
    metadata,
  };
}

export function encodeManifest(manifest: Manifest): Uint8Array {
  return withinLimit(CurrentFrame.encode(validated(manifest)));
}

/** Reads the current form or the legacy one. A manifest is known by the digest of its own bytes. */
export function decodeManifest(bytes: Uint8Array): Manifest {
  withinLimit(bytes);
  return validated(decodeEitherForm(bytes));
}

export function manifestDigest(bytes: Uint8Array): string {
  return blake3Hex(bytes);
}

export function profileOf({ chunking }: Manifest): ChunkProfile {
  return findProfile(`${chunking.namespace}.${chunking.name}@${chunking.semver}`);
}

function decodeEitherForm(bytes: Uint8Array): Manifest {
  try {
    return CurrentFrame.decode(bytes);
  } catch (error) {
    // The root is the first byte vector, so a legacy manifest always fails there.
    if (error instanceof CodecError && error.path === 'root_cid') return LegacyFrame.decode(bytes);
    throw error;
  }
}

function chunkingOf(profile: ChunkProfile): Chunking {
  return {
    profile_id: profile.id,
    namespace: PROFILE_NAMESPACE,
    name: profile.name,
    semver: PROFILE_VERSION,
    min_size: profile.minSize,
    target_size: profile.targetSize,
    max_size: profile.maxSize,
    break_mask: profile.breakMask,
    multihash_code: BLAKE3_MULTIHASH,
    aliases: profile.aliases,
  };
}

function validated(manifest: Manifest): Manifest {
  const { version, root_cid, dag_codec, chunking, content_length, car_size } = manifest;
  if (version !== 1) throw invalid(`it has version ${version}; this release reads version 1`);
  if (dag_codec !== CODECS.node || splitCid(cidToBytes(root_cid)).codec !== 'node') {
    throw invalid('its root is not a node');
  }
  if (car_size <= content_length) throw invalid('its archive is no larger than its content');
  const profile = profileOf(manifest);
  for (const [field, value] of Object.entries(chunkingOf(profile))) {
    if (field !== 'aliases' && chunking[field as keyof Chunking] !== value) {
      throw invalid(`its chunking.${field} is not that of ${profile.handle}`);
    }
  }
  return manifest;
}

function withinLimit(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= MAX_MANIFEST_BYTES) return bytes;
  throw invalid(`it has ${bytes.length} bytes, and the limit is ${MAX_MANIFEST_BYTES}`);
}

function invalid(reason: string): SorafsError {
  return new SorafsError('invalid_manifest', `the manifest is invalid: ${reason}`);
}
