// What Torii's SoraDNS routes answer.
import { fixedHex, type Infer, named, option, safeU64, struct, vec } from '@iroha-ts/codec';
import {
  DirectoryApproval,
  DirectoryRecord,
  PublicKeyType,
  ResolverRevocation,
} from '@iroha-ts/model';
import { ResolverVerdict } from './trust.js';

export const DOH_PATH = '/dns-query';
export const DNS_MESSAGE_TYPE = 'application/dns-message';

const Digest = fixedHex(32);

/** The latest directory, with all that is needed to judge its resolvers. */
export const LatestDirectory = named(
  'LatestDirectory',
  struct({
    directory_id_hex: Digest,
    record: DirectoryRecord,
    sequence: safeU64,
    manifest_digest: Digest,
    approvals: vec(DirectoryApproval),
    genesis_hash: Digest,
    release_signers: vec(PublicKeyType),
    revocations: vec(ResolverRevocation),
  }),
);
export type LatestDirectory = Infer<typeof LatestDirectory>;

export const ResolverList = named(
  'ResolverList',
  struct({
    directory_id_hex: option(Digest),
    trusted: vec(ResolverVerdict),
    refused: vec(ResolverVerdict),
  }),
);
export type ResolverList = Infer<typeof ResolverList>;
