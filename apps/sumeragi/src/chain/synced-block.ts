import { CodedError } from '@iroha-ts/codec';
import type { HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  BlockBodyFrame,
  type BlockCommit,
  BlockCommitFrame,
  blockHash,
  type BlockHeader,
  type Certificate,
  type ChainContext,
  checkManifest,
  type BlockManifest,
  transactionHash,
  verifyCertificate,
} from '@iroha-ts/model';
import { PeerFault } from '../network/peer-fault.js';
import type { SyncedBlock } from '../network/peer-message.js';
import type { EncodedBlock } from './encoded-block.js';

export interface CertifiedBlock {
  readonly block: EncodedBlock;
  readonly certificate: Certificate;
}

/** Checks that a peer's block is the next one, whole, and certified by that height's validators. */
export function openSyncedBlock(
  hasher: HashFunction,
  context: ChainContext,
  synced: SyncedBlock,
): CertifiedBlock {
  return blamingSender(context.height, () => {
    const commit = BlockCommitFrame.decode(synced.commit);
    const { header } = commit;
    if (header.height !== context.height) throw badBlock(`it has height ${header.height}`);
    const certificate = checkCertified(hasher, context, commit);
    const { sections } = checkBody(hasher, header, synced.body);
    return {
      block: { hash: certificate.subject.block_hash, header, body: synced.body, sections },
      certificate,
    };
  });
}

/** Gives the certificate by which these validators committed the header. */
export function checkCertified(
  hasher: HashFunction,
  { genesis_hash, validators }: Pick<ChainContext, 'genesis_hash' | 'validators'>,
  { header, certificate }: BlockCommit,
): Certificate {
  if (
    certificate?.subject.phase !== 'Commit' ||
    certificate.subject.height !== header.height ||
    certificate.subject.block_hash !== blockHash(hasher, header) ||
    !verifyCertificate(nativeCrypto, genesis_hash, validators, certificate)
  ) {
    throw badBlock('it has no valid commit certificate');
  }
  return certificate;
}

export function checkBody(
  hasher: HashFunction,
  header: BlockHeader,
  body: Uint8Array,
): BlockManifest {
  const { transactions, sections } = BlockBodyFrame.decode(body);
  const transaction_hashes = transactions.map((envelope) =>
    transactionHash(envelope, nativeCrypto),
  );
  const manifest = { header, transaction_hashes, sections };
  const problem = checkManifest(hasher, manifest);
  if (problem !== undefined) throw badBlock(problem);
  return manifest;
}

export function badBlock(reason: string): CodedError {
  return new CodedError('bad_block', reason);
}

/** Turns what `check` finds wrong with a peer's bytes into that peer's fault. */
export function blamingSender<T>(height: number, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw new PeerFault('bad_block', `block ${height}: ${error.message}`);
  }
}
