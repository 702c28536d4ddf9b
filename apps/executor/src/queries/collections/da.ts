import { fromJson } from '@iroha-ts/codec';
import { tables } from '@iroha-ts/ledger';
import { type DaBlob, DaDigest, formatDaSlot } from '@iroha-ts/model';
import { asStored, type Collection, tableCollection } from '../collection.js';
import { accountField, idField, integerField, textField } from '../fields.js';
import type { IdReader } from '../ids.js';
import { INDEXES } from '../terms.js';

const readDigest: IdReader = (text, { json }) => fromJson(DaDigest, text, json);
const digestField = idField(readDigest);
const nameField = idField((text) => text.trim());

export const daBlobs: Collection<DaBlob> = tableCollection(tables.daBlobs, asStored, {
  noun: 'blob',
  readId: readDigest,
  fields: {
    storage_ticket: digestField((it) => it.storage_ticket, 'key'),
    manifest_hash: digestField((it) => it.manifest_hash, INDEXES.daBlobs.manifest),
    alias: nameField((it) => it.alias, INDEXES.daBlobs.alias),
    slot: nameField(formatDaSlot, INDEXES.daBlobs.slot),
    owner: accountField((it) => it.owner, INDEXES.daBlobs.owner),
    lane_id: integerField((it) => it.lane_id),
    epoch: integerField((it) => it.epoch),
    sequence: integerField((it) => it.sequence),
    total_size: integerField((it) => it.total_size),
    expires_at_ms: integerField((it) => it.expires_at_ms),
    proof_scheme: textField((it) => it.proof_scheme),
  },
  own: { fields: ['owner'] },
});
