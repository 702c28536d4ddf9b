import { SOLE_KEY, tables } from '@iroha-ts/ledger';
import {
  DEFAULT_DIRECTORY_COUNCIL,
  type NameRecord,
  normalizeSoradnsName,
  type ResolverDirectoryView,
} from '@iroha-ts/model';
import { isCanonicalLabel } from '@iroha-ts/soradns';
import { asStored, type Collection, tableCollection } from '../collection.js';
import { accountField, idField, integerField } from '../fields.js';
import type { Snapshot } from '../snapshot.js';
import { INDEXES } from '../terms.js';

/** A name, or its canonical label. One that stands for no name finds nothing, having no dot. */
async function readName(text: string, snapshot: Snapshot): Promise<string> {
  const id = normalizeSoradnsName(text);
  return (isCanonicalLabel(id) ? await snapshot.get(tables.nameLabels, id) : id) ?? id;
}

export const names: Collection<NameRecord> = tableCollection(tables.names, asStored<NameRecord>, {
  noun: 'name',
  readId: readName,
  fields: {
    name: idField(normalizeSoradnsName)((it) => it.name, 'key'),
    owned_by: accountField((it) => it.owned_by, INDEXES.names.owner),
    manifest_digest: idField((text) => text.trim().toLowerCase())(
      (it) => it.manifest_digest,
      INDEXES.names.manifest,
    ),
    updated_at_ms: integerField((it) => it.updated_at_ms),
  },
  own: { fields: ['owned_by'] },
});

export async function readResolverDirectory(snapshot: Snapshot): Promise<ResolverDirectoryView> {
  const [council, latest, drafts] = await Promise.all([
    snapshot.get(tables.directoryCouncil, SOLE_KEY),
    snapshot.get(tables.directory, SOLE_KEY),
    snapshot.whole(tables.directoryDrafts),
  ]);
  return {
    height: snapshot.height,
    genesis_hash: snapshot.context.genesis_hash,
    ...(council ?? DEFAULT_DIRECTORY_COUNCIL),
    latest: latest ?? null,
    drafts: [...drafts.values()],
  };
}
