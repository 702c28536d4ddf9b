import assert from 'node:assert/strict';
import { waitFor } from '@iroha-ts/testing';
import { parse } from 'yaml';
import { PATIENCE } from '../rehearsal/voting.js';
import { Prometheus } from './prometheus.js';

interface Config {
  readonly scrape_configs: readonly { readonly relabel_configs: readonly object[] }[];
}

/**
 * Runs Prometheus with the scrape configuration of Compose.
 *
 * @param addresses the address that stands in for each peer's host name
 */
export async function checkComposeScrape(
  folder: string,
  configText: string,
  addresses: ReadonlyMap<string, string>,
): Promise<void> {
  const toAddresses = [...addresses].map(([host, address]) => ({
    source_labels: ['__address__'],
    regex: `${host}:(.+)`,
    target_label: '__address__',
    replacement: `${address}:$1`,
  }));
  // So that no name is ever looked up.
  const onlyThose = { source_labels: ['__address__'], regex: '127\\..+', action: 'keep' };
  const configs = (parse(configText) as Config).scrape_configs.map((config) => ({
    ...config,
    relabel_configs: [...config.relabel_configs, ...toAddresses, onlyThose],
  }));
  // How many series each peer has of these. A process's own must not be repeated for each service.
  const expected = {
    'up == 1': 8,
    'soracloud_requests_in_flight{component="soracloud"}': 1,
    'sorafs_archives{component="sorafs"}': 1,
    'da_stored_bytes{component="da"}': 1,
    'soradns_open_connections{component="soradns"}': 1,
    'block_height{component="torii"}': 1,
    'kura_block_height{component="kura"}': 1,
    'executor_stored_height{component="executor"}': 1,
    'sumeragi_height{component="sumeragi", network!=""}': 1,
    process_cpu_seconds_total: 1,
    'postgres_queries_total{outcome="ok"}': 1,
  };
  const prometheus = await Prometheus.start(folder, configs, { groups: [] });
  try {
    const isScraped = async (): Promise<true> => {
      for (const [query, count] of Object.entries(expected)) {
        const counts = await prometheus.values(`count by (peer) (${query})`);
        assert.deepEqual(counts, Array<number>(addresses.size).fill(count), query);
      }
      return true;
    };
    await waitFor(isScraped, "Compose's peers to be scraped", PATIENCE);
  } finally {
    await prometheus.stop();
  }
}
