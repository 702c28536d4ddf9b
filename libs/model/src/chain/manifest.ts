import { type Infer, struct, vec } from '@iroha-ts/codec';
import { type Hash, type HashFunction, merkleRoot } from '@iroha-ts/crypto';
import { type DaHashes, daHashes, daSectionProblem, sameDaHashes } from '../da/bundle.js';
import { HashType } from '../ids/crypto-types.js';
import { MAX_BLOCK_EVIDENCE, MAX_BLOCK_TRANSACTIONS } from '../limits.js';
import { ownFrame } from '../versioned.js';
import {
  BlockHeader,
  type BlockSection,
  BlockSections,
  daSectionOf,
  GENESIS_HEIGHT,
  sectionsHash,
} from './block.js';

/** A block with its transactions named by hash, as a proposal carries it. */
export const BlockManifest = struct({
  header: BlockHeader,
  transaction_hashes: vec(HashType, { max: MAX_BLOCK_TRANSACTIONS }),
  sections: BlockSections,
});
export type BlockManifest = Infer<typeof BlockManifest>;
export const BlockManifestFrame = ownFrame('BlockManifest', BlockManifest);

/** The fields of a header that do not follow from the block's content. */
export type BlockPosition = Omit<
  BlockHeader,
  'transaction_count' | 'transactions_root' | 'sections_hash' | 'da'
>;

const SECTION_ORDER: Readonly<Record<BlockSection['kind'], number>> = {
  Genesis: 0,
  SeedReveal: 1,
  Evidence: 2,
  Da: 3,
};

export function buildManifest(
  hasher: HashFunction,
  position: BlockPosition,
  hashes: readonly Hash[],
  sections: readonly BlockSection[],
): BlockManifest {
  const header = {
    ...position,
    transaction_count: hashes.length,
    transactions_root: merkleRoot(hasher, hashes),
    sections_hash: sectionsHash(hasher, sections),
    da: daHashesOf(hasher, sections),
  };
  return { header, transaction_hashes: hashes, sections };
}

/** Why a manifest contradicts itself, or undefined if it is sound. It needs no chain state. */
export function checkManifest(hasher: HashFunction, manifest: BlockManifest): string | undefined {
  const { header, transaction_hashes: hashes, sections } = manifest;
  if (header.height < GENESIS_HEIGHT) return `there is no height ${header.height}`;
  const isGenesis = header.height === GENESIS_HEIGHT;
  if (
    [header.prev_block_hash, header.prev_result_hash].some((hash) => isGenesis !== (hash === null))
  ) {
    return 'every block but genesis names the block and the result before it';
  }
  if (hashes.length > MAX_BLOCK_TRANSACTIONS) {
    return `${hashes.length} transactions is more than the limit of ${MAX_BLOCK_TRANSACTIONS}`;
  }
  if (header.transaction_count !== hashes.length) {
    return `the header counts ${header.transaction_count} transactions, but there are ${hashes.length}`;
  }
  if (new Set(hashes).size !== hashes.length) return 'a transaction is listed twice';
  if (header.transactions_root !== merkleRoot(hasher, hashes)) {
    return 'the transactions do not match the root in the header';
  }
  const problem = sectionsProblem(sections, isGenesis);
  if (problem !== undefined) return problem;
  if (header.sections_hash !== sectionsHash(hasher, sections)) {
    return 'the sections do not match the hash in the header';
  }
  if (!sameDaHashes(header.da, daHashesOf(hasher, sections))) {
    return 'the DA section does not match the hashes in the header';
  }
  const da = daSectionOf(sections);
  return da ? daSectionProblem(da) : undefined;
}

function daHashesOf(hasher: HashFunction, sections: readonly BlockSection[]): DaHashes | null {
  const section = daSectionOf(sections);
  return section && daHashes(hasher, section);
}

function sectionsProblem(
  sections: readonly BlockSection[],
  isGenesis: boolean,
): string | undefined {
  if ((sections[0]?.kind === 'Genesis') !== isGenesis) {
    return 'the first block, and no other, starts with a Genesis section';
  }
  let previous = -1;
  for (const section of sections) {
    if (SECTION_ORDER[section.kind] <= previous) return 'sections are repeated or out of order';
    previous = SECTION_ORDER[section.kind];
    if (section.kind === 'Evidence' && section.value.length > MAX_BLOCK_EVIDENCE) {
      return `a block holds at most ${MAX_BLOCK_EVIDENCE} pieces of evidence`;
    }
  }
  return undefined;
}
