import {
  type DaBlob,
  type DaManifest,
  DaManifestFrame,
  daShardCount,
  daTicketOf,
} from '@iroha-ts/model';
import { DaError } from './errors.js';
import { cellsOf } from './grid.js';

/**
 * Decodes the manifest whose hash a record has, and checks that it describes the blob that the
 * submitter signed and was charged for. The work of placing and rebuilding is then bounded.
 */
export function manifestOf(record: DaBlob, frame: Uint8Array): DaManifest {
  const manifest = DaManifestFrame.decode(frame);
  const { chunks, chunk_size, erasure_profile: profile } = manifest;
  const isSound =
    manifest.blob_hash === record.receipt.blob_hash &&
    manifest.total_size === record.total_size &&
    manifest.retention_policy.required_replicas === record.retention.required_replicas &&
    chunk_size === record.chunk_size &&
    (['data_shards', 'parity_shards', 'row_parity_stripes'] as const).every(
      (field) => profile[field] === record.erasure_profile[field],
    ) &&
    chunks.length === daShardCount(manifest) &&
    cellsOf(manifest).every(
      ({ index, length, parity }) =>
        chunks[index]?.length === length && chunks[index].parity === parity,
    ) &&
    daTicketOf(manifest) === record.storage_ticket;
  if (isSound) return manifest;
  throw new DaError('inconsistent_blob', "the manifest does not describe its record's blob");
}
