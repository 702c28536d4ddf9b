import { blake3Hex } from '@iroha-ts/crypto';
import type { DaBlob } from '@iroha-ts/model';
import { retrievabilityTree } from './blob.js';
import { commitKzg } from './kzg.js';
import { pdpOf } from './opening.js';

/**
 * Which of a record's commitments is not to this payload, or undefined if all are. Validators never
 * see the bytes, so only this shows that openings are of the payload that the submitter signed.
 */
export async function auditProblem(blob: DaBlob, payload: Uint8Array): Promise<string | undefined> {
  if (payload.length !== blob.total_size || blake3Hex(payload) !== blob.receipt.blob_hash) {
    return 'the payload is not the one that the submitter signed';
  }
  const pdp = pdpOf(blob);
  const tree = retrievabilityTree(payload, blob.chunk_size).commitment;
  const isSameTree =
    tree.root === blob.receipt.chunk_root &&
    (['index_root', 'chunk_count', 'leaf_count'] as const).every((it) => tree[it] === pdp[it]);
  if (!isSameTree) return "the recorded retrievability tree is not the payload's";
  if (blob.kzg_commitment === null) return undefined;
  const { commitment, segments } = await commitKzg(payload);
  return commitment === blob.kzg_commitment && blake3Hex(segments) === pdp.kzg_segments_hash
    ? undefined
    : "the recorded KZG commitment is not the payload's";
}
