import type { HashFunction, PublicKey } from '@iroha-ts/crypto';
import {
  BlockBodyFrame,
  type BlockHeader,
  type Evidence,
  GENESIS_HEIGHT,
  roundOfEvidence,
  sectionsHash,
} from '@iroha-ts/model';

export interface EvidenceSummary {
  readonly kind: Evidence['kind'];
  readonly offender: PublicKey;
  readonly height: number;
  readonly view: number;
}

/** A body can take 16 MiB, so it is read only if the header shows that it may hold evidence. */
export async function evidenceIn(
  header: BlockHeader,
  hasher: HashFunction,
  readBody: () => Promise<Uint8Array>,
): Promise<EvidenceSummary[]> {
  if (header.height === GENESIS_HEIGHT || header.sections_hash === sectionsHash(hasher, [])) {
    return [];
  }
  return BlockBodyFrame.decode(await readBody())
    .sections.flatMap((section) => (section.kind === 'Evidence' ? section.value : []))
    .map((it) => ({ kind: it.kind, offender: it.value.key, ...roundOfEvidence(it) }));
}
