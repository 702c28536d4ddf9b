// KZG over BLS12-381, with the setup of Ethereum's ceremony. One polynomial holds 4,096 elements
// of 31 bytes, so a payload is cut into segments. The blob's commitment is to one more polynomial,
// which holds the payload's length and then the hash of each segment's commitment.
import { createHash } from 'node:crypto';
import type { DasContextJs } from '@crate-crypto/node-eth-kzg';
import { concatBytes, fromHex, toHex } from '@iroha-ts/codec';
import type { DaKzgOpening } from '@iroha-ts/model';
import { pow } from '@noble/curves/abstract/modular.js';
import { numberToBytesBE } from '@noble/curves/utils.js';

const ELEMENTS = 4096;
const ELEMENT_BITS = 12;
const POINT_BYTES = 48;
const SCALAR_ORDER = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;
const PRIMITIVE_ROOT = 7n;

export const KZG_ELEMENT_BYTES = 31;
export const KZG_SEGMENT_BYTES = ELEMENTS * KZG_ELEMENT_BYTES;

export interface KzgCommitments {
  readonly commitment: string;
  /** The segments' commitments, joined. An opening needs them. */
  readonly segments: Uint8Array;
}

let loading: Promise<DasContextJs> | undefined;

/** The first call holds its thread for about two seconds, so a service makes it in a worker. */
function library(): Promise<DasContextJs> {
  return (loading ??= import('@crate-crypto/node-eth-kzg').then(({ default: kzg }) =>
    kzg.DasContextJs.create({ usePrecomp: false }),
  ));
}

/** A zero byte before each element keeps it below the field's order. */
function polynomialOf(bytes: Uint8Array): Uint8Array {
  const blob = new Uint8Array(32 * ELEMENTS);
  for (let at = 0; at * KZG_ELEMENT_BYTES < bytes.length; at++) {
    blob.set(bytes.subarray(at * KZG_ELEMENT_BYTES, (at + 1) * KZG_ELEMENT_BYTES), 32 * at + 1);
  }
  return blob;
}

function segmentPolynomial(payload: Uint8Array, segment: number): Uint8Array {
  const start = segment * KZG_SEGMENT_BYTES;
  return polynomialOf(payload.subarray(start, start + KZG_SEGMENT_BYTES));
}

function elementOfPoint(point: Uint8Array): Uint8Array {
  return createHash('sha256').update(point).digest().subarray(0, KZG_ELEMENT_BYTES);
}

function pointAt(segments: Uint8Array, segment: number): Uint8Array {
  return segments.subarray(segment * POINT_BYTES, (segment + 1) * POINT_BYTES);
}

function topPolynomial(size: number, segments: Uint8Array): Uint8Array {
  const hashes = Array.from({ length: segments.length / POINT_BYTES }, (_, segment) =>
    elementOfPoint(pointAt(segments, segment)),
  );
  if (hashes.length >= ELEMENTS) throw new RangeError(`${size} bytes are too many for KZG`);
  return polynomialOf(concatBytes(numberToBytesBE(size, KZG_ELEMENT_BYTES), ...hashes));
}

/** Where a polynomial takes its element of this index: the roots of unity in bit-reversed order. */
function positionOf(index: number): Uint8Array {
  let reversed = 0;
  for (let bit = 0; bit < ELEMENT_BITS; bit++) reversed = (reversed << 1) | ((index >> bit) & 1);
  const exponent = ((SCALAR_ORDER - 1n) / BigInt(ELEMENTS)) * BigInt(reversed);
  return numberToBytesBE(pow(PRIMITIVE_ROOT, exponent, SCALAR_ORDER), 32);
}

function placeOf(offset: number): { segment: number; element: number } {
  const element = Math.floor(offset / KZG_ELEMENT_BYTES);
  return { segment: Math.floor(element / ELEMENTS), element: element % ELEMENTS };
}

export async function commitKzg(payload: Uint8Array): Promise<KzgCommitments> {
  const kzg = await library();
  const points: Uint8Array[] = [];
  for (let segment = 0; segment * KZG_SEGMENT_BYTES < payload.length; segment++) {
    points.push(await kzg.asyncBlobToKzgCommitment(segmentPolynomial(payload, segment)));
  }
  const segments = concatBytes(...points);
  const top = await kzg.asyncBlobToKzgCommitment(topPolynomial(payload.length, segments));
  return { commitment: toHex(top), segments };
}

/** Opens the element that holds the byte at `offset`, which lies within the payload. */
export async function openKzg(
  payload: Uint8Array,
  segments: Uint8Array,
  offset: number,
): Promise<DaKzgOpening> {
  const kzg = await library();
  const { segment, element } = placeOf(offset);
  const open = async (polynomial: Uint8Array, index: number): Promise<[Uint8Array, Uint8Array]> =>
    (await kzg.asyncComputeKzgProof(polynomial, positionOf(index))) as [Uint8Array, Uint8Array];
  const [elementProof, value] = await open(segmentPolynomial(payload, segment), element);
  const [segmentProof] = await open(topPolynomial(payload.length, segments), 1 + segment);
  return {
    element: value.slice(1),
    element_proof: toHex(elementProof),
    segment_commitment: toHex(pointAt(segments, segment)),
    segment_proof: toHex(segmentProof),
  };
}

/** Whether the commitment has this element at the place of the byte at `offset`. */
export async function verifyKzg(
  commitment: string,
  offset: number,
  opening: DaKzgOpening,
): Promise<boolean> {
  const kzg = await library();
  const { segment, element } = placeOf(offset);
  const holds = (point: string, index: number, value: Uint8Array, proof: string): boolean => {
    const scalar = concatBytes(Uint8Array.of(0), value);
    try {
      return kzg.verifyKzgProof(fromHex(point), positionOf(index), scalar, fromHex(proof));
    } catch {
      // The library throws for bytes that are not a point of the group.
      return false;
    }
  };
  const inner = opening.segment_commitment;
  return (
    1 + segment < ELEMENTS &&
    holds(commitment, 1 + segment, elementOfPoint(fromHex(inner)), opening.segment_proof) &&
    holds(inner, element, opening.element, opening.element_proof)
  );
}
