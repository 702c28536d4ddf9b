import { type Json, parseCatalog } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';

/** A catalog only grows, since balances, labels and manifests name its entries. */
export function changeCatalog(world: World, payload: Json): void {
  const before = world.catalog.get();
  const after = rejectingAs('invalid_parameter', () => parseCatalog(payload));
  const lostDataspace = before.dataspaces.find(
    ({ id, alias }) => !after.dataspaces.some((it) => it.id === id && it.alias === alias),
  );
  const lostLane = before.lanes.find(
    ({ id, dataspace }) => !after.lanes.some((it) => it.id === id && it.dataspace === dataspace),
  );
  if (lostDataspace) {
    const message = `dataspace ${lostDataspace.id} must stay in the catalog, as ${lostDataspace.alias}`;
    throw new RejectionError('invalid_parameter', message);
  }
  if (lostLane) {
    const message = `lane ${lostLane.id} must stay in the catalog, in dataspace ${lostLane.dataspace}`;
    throw new RejectionError('invalid_parameter', message);
  }
  const switched = before.lanes.find(
    ({ id, proof_scheme }) =>
      after.lanes.some((it) => it.id === id && it.proof_scheme !== proof_scheme) &&
      world.rows(tables.daBlobs).by('lane').count(String(id)) > 0,
  );
  if (switched) {
    const message = `lane ${switched.id} must keep ${switched.proof_scheme} while it has DA blobs`;
    throw new RejectionError('invalid_parameter', message);
  }
  world.catalog.set(after);
}
