import {
  DirectoryCouncil,
  DirectoryDraft,
  NameRecord,
  parentOfName,
  PublishedDirectory,
  SoradnsName,
} from '@iroha-ts/model';
import { accountKey } from '../state/keys.js';
import { defineTable, fixed, moving } from '../state/table.js';

export const EVERY_DRAFT = 'draft';

export const soradnsTables = {
  /** By name. */
  names: defineTable(63, 'SoraDNS names', NameRecord).indexed({
    account: moving((_, { owned_by }) => [accountKey(owned_by)]),
    parent: fixed((_, { name }) => [parentOfName(name)].filter((parent) => parent !== null)),
  }),
  /** By canonical label. */
  nameLabels: defineTable(64, 'canonical labels', SoradnsName),
  /** One entry, from its first change. */
  directoryCouncil: defineTable(65, 'directory council', DirectoryCouncil),
  /** By directory id. A release signer has one at most. */
  directoryDrafts: defineTable(66, 'directory drafts', DirectoryDraft).indexed({
    all: fixed(() => [EVERY_DRAFT]),
  }),
  /** One entry: the latest. Earlier ones are in the blocks' events. */
  directory: defineTable(67, 'resolver directory', PublishedDirectory),
} as const;
