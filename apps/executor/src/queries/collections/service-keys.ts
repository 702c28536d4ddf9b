import { fromJson } from '@iroha-ts/codec';
import { parsePublicKey } from '@iroha-ts/crypto';
import { tables } from '@iroha-ts/ledger';
import { Plane, PLANES, type ServiceKey } from '@iroha-ts/model';
import { asStored, type Collection, tableCollection } from '../collection.js';
import { enumField, idField } from '../fields.js';
import { pairOf } from '../ids.js';

const readKey = (text: string): string => parsePublicKey(text);

export const serviceKeys: Collection<ServiceKey> = tableCollection(tables.serviceKeys, asStored, {
  noun: 'service_key',
  readId: pairOf(
    '<plane>/<peer key>',
    (text, { json }) => fromJson(Plane, text.trim(), json),
    readKey,
  ),
  fields: {
    plane: enumField(PLANES)((it) => it.plane, 'prefix'),
    peer: idField(readKey)((it) => it.peer),
    key: idField(readKey)((it) => it.key),
  },
});
