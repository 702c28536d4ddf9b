// The signatures on a directory's record: its builder's, and the release signers' approvals.
import { encodeUtf8, fixedHex, printJson, safeU64, struct, toHex } from '@iroha-ts/codec';
import { type CryptoSuite, publicKeyBytes, type Signer } from '@iroha-ts/crypto';
import {
  BuiltDirectory,
  type DirectoryApproval,
  type DirectoryDraft,
  MAX_DIRECTORY_RESOLVERS,
  preimage,
} from '@iroha-ts/model';

export const DIRECTORY_VERSION = 1;

type Unsigned = Omit<BuiltDirectory, 'builder_signature'>;

/** What an approval is of. */
export type Release = Pick<DirectoryDraft, 'record' | 'sequence' | 'manifest_digest'>;

const approvalPreimage = preimage(
  'DirectoryApproval',
  struct({
    genesis_hash: fixedHex(32),
    sequence: safeU64,
    manifest_digest: fixedHex(32),
    record: BuiltDirectory,
  }),
);

export function builderMessage(record: Unsigned): Uint8Array {
  const { record_version, created_at_ms, rad_count, previous_root, proof_manifest_cid } = record;
  return encodeUtf8(
    printJson({
      record_version,
      created_at_ms,
      rad_count,
      root_hash_hex: record.root_hash,
      directory_json_sha256_hex: record.directory_json_sha256,
      ...(previous_root === null ? {} : { previous_root_hex: previous_root }),
      proof_manifest_cid,
      builder_public_key_hex: toHex(publicKeyBytes(record.builder_public_key)),
    }),
  );
}

export function signRecord(
  fields: Omit<Unsigned, 'builder_public_key'>,
  builder: Signer,
): BuiltDirectory {
  const record = { ...fields, builder_public_key: builder.publicKey };
  return { ...record, builder_signature: builder.sign(builderMessage(record)) };
}

/** What is wrong with a record, taken by itself. */
export function recordProblem(record: BuiltDirectory, crypto: CryptoSuite): string | undefined {
  const { record_version, rad_count, builder_public_key, builder_signature } = record;
  if (record_version !== DIRECTORY_VERSION) {
    return `its record_version is ${record_version}, not ${DIRECTORY_VERSION}`;
  }
  if (rad_count < 1 || rad_count > MAX_DIRECTORY_RESOLVERS) {
    return `it lists ${rad_count} resolvers, and must list 1 to ${MAX_DIRECTORY_RESOLVERS}`;
  }
  const isSigned = crypto.verify(builder_public_key, builderMessage(record), builder_signature);
  return isSigned ? undefined : `it was not signed by its builder ${builder_public_key}`;
}

/** It signs the chain and the sequence number too, so it cannot be used a second time. */
export function approveRelease(
  release: Release,
  genesis_hash: string,
  signer: Signer,
): DirectoryApproval {
  const signature = signer.sign(approvalPreimage({ ...release, genesis_hash }));
  return { public_key: signer.publicKey, signature };
}

export function isApprovalOf(
  release: Release,
  genesis_hash: string,
  { public_key, signature }: DirectoryApproval,
  crypto: CryptoSuite,
): boolean {
  return crypto.verify(public_key, approvalPreimage({ ...release, genesis_hash }), signature);
}
