import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as model from '@iroha-ts/model';
import { metric } from '../network.fixture.js';

export const KZG_LANE = 9;

export const addKzgLane = async (client) => {
  const { dataspaces, lanes } = await client.catalog();
  const lane = { ...lanes[0], id: KZG_LANE, alias: 'kzg', proof_scheme: 'kzg_bls12_381' };
  const catalog = model.catalogParameter({ dataspaces, lanes: [...lanes, lane] });
  await client.execute([model.setParameter(catalog)]);
};

export const daFolder = (network, peer) => join(network.dir, `peer${peer}`, 'da', 'blobs');

export const shardFile = (network, peer, { manifest_hash }, index = '') =>
  join(daFolder(network, peer), 'shards', manifest_hash, String(index));

/** The indices of the shards of a receipt's blob that are on a peer's disk. */
export function heldShards(network, peer, receipt) {
  const folder = shardFile(network, peer, receipt);
  return (existsSync(folder) ? readdirSync(folder) : []).map(Number).sort((a, b) => a - b);
}

export const daMetric = async (network, peer, series) =>
  (await metric(network.description.peers[peer].admin_urls.da, series)) || 0;
