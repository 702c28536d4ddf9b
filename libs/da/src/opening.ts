// A short proof of the bytes at one offset of a blob, which is checked against its record alone.
import {
  type DaBlob,
  type DaOpening,
  type DaPdpCommitment,
  DaPdpCommitmentFrame,
} from '@iroha-ts/model';
import { porProblem, type PorProof } from '@iroha-ts/sorafs';
import { retrievabilityTree } from './blob.js';
import { DaError } from './errors.js';
import { KZG_ELEMENT_BYTES, openKzg, verifyKzg } from './kzg.js';

const LEAF_BYTES = 4096;

export interface OpenedBytes {
  /** Of the first byte. It is at or before the offset that was asked for. */
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export function pdpOf({ receipt }: DaBlob): DaPdpCommitment {
  return DaPdpCommitmentFrame.decode(receipt.pdp_commitment ?? new Uint8Array());
}

function checkOffset({ total_size }: DaBlob, offset: number): void {
  if (offset < total_size) return;
  throw new DaError('invalid_offset', `offset ${offset} is not within the ${total_size} bytes`);
}

function leafAt(offset: number, chunkSize: number): { index: number; start: number } {
  const leafBytes = Math.min(LEAF_BYTES, chunkSize);
  const index = Math.floor(offset / leafBytes);
  return { index, start: index * leafBytes };
}

export async function openBlob(
  blob: DaBlob,
  payload: Uint8Array,
  kzgSegments: Uint8Array,
  offset: number,
): Promise<DaOpening> {
  checkOffset(blob, offset);
  const place = { storage_ticket: blob.storage_ticket, offset };
  if (blob.kzg_commitment !== null) {
    return { ...place, proof: { kind: 'Kzg', value: await openKzg(payload, kzgSegments, offset) } };
  }
  const size = pdpOf(blob).chunk_size;
  const value = await retrievabilityTree(payload, size).prove([leafAt(offset, size).index], (at) =>
    Promise.resolve(payload.subarray(at * size, (at + 1) * size)),
  );
  return { ...place, proof: { kind: 'Merkle', value } };
}

/** The bytes that the opening proves, or undefined if it does not hold for this blob. */
export async function verifyOpening(
  blob: DaBlob,
  { storage_ticket, offset, proof }: DaOpening,
): Promise<OpenedBytes | undefined> {
  const { kzg_commitment: commitment, total_size: size } = blob;
  if (storage_ticket !== blob.storage_ticket || offset >= size) return undefined;
  if (proof.kind === 'Merkle') {
    return commitment === null ? verifyLeaf(pdpOf(blob), offset, proof.value) : undefined;
  }
  if (commitment === null || !(await verifyKzg(commitment, offset, proof.value))) return undefined;
  const start = offset - (offset % KZG_ELEMENT_BYTES);
  return { offset: start, bytes: proof.value.element.subarray(0, size - start) };
}

function verifyLeaf(
  pdp: DaPdpCommitment,
  offset: number,
  proof: PorProof,
): OpenedBytes | undefined {
  const { index, start } = leafAt(offset, pdp.chunk_size);
  const [sample] = proof.samples;
  const problem = porProblem({ ...pdp, root: pdp.chunk_root }, [index], proof);
  return sample && problem === undefined ? { offset: start, bytes: sample.bytes } : undefined;
}
