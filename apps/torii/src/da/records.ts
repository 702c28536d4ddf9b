// Finds blobs in the ledger, as the caller may see them.
import {
  allFilters,
  type DaBlob,
  DaDigest,
  type DaListRequest,
  type DaSelector,
  type Filter,
  formatDaSlot,
  listQuery,
  type QueryPage,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { required, text, typed } from '../routing/parameter.js';
import type { Call } from '../routing/routes.js';

export const DA = { tag: 'Data availability' } as const;
export const NO_BLOB = { 404: 'No blob in the ledger matches' };

export const ticketInPath = required(typed("The blob's storage ticket.", DaDigest));
export const accountInPath = required(text('An address, or a label.'));

function filterOf(selector: DaSelector): Filter | null {
  const { storage_ticket, manifest_hash, alias, lane_id, epoch, sequence } = selector;
  const isSlot = lane_id !== null && epoch !== null && sequence !== null;
  const place = isSlot
    ? { slot: formatDaSlot({ lane_id, epoch, sequence }) }
    : { lane_id, epoch, sequence };
  return allFilters(
    Object.entries({ storage_ticket, manifest_hash, alias, ...place }).map(([field, value]) =>
      value === null ? null : { op: 'eq', args: [field, value] },
    ),
  );
}

export function listBlobs({ body, ask }: Call<unknown, DaListRequest>): Promise<QueryPage<DaBlob>> {
  const { limit, cursor } = body;
  return ask(listQuery('da_blobs', { filter: filterOf(body), limit: limit ?? undefined, cursor }));
}

export async function findBlob({ body, ask }: Call<unknown, DaSelector>): Promise<DaBlob> {
  const { storage_ticket, manifest_hash, alias, lane_id, epoch, sequence } = body;
  if (
    (storage_ticket ?? manifest_hash ?? alias) === null &&
    [lane_id, epoch, sequence].includes(null)
  ) {
    const message = 'give storage_ticket, manifest_hash, alias, or lane_id, epoch and sequence';
    throw new HttpError(400, 'invalid_body', message);
  }
  const [blob] = (await ask(listQuery('da_blobs', { filter: filterOf(body), limit: 1 }))).items;
  if (blob) return blob;
  throw new HttpError(404, 'blob_not_found', 'no blob in the ledger matches');
}
