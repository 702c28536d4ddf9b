import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@iroha-ts/client';
import { waitFor } from '@iroha-ts/testing';
import { COMPONENT, PLANES } from '../manifest.js';
import { callService } from '../rehearsal/hosting.js';
import { loadPlanes } from '../rehearsal/planes.js';
import type { RehearsedNetwork } from '../rehearsal/rehearsed-network.js';
import { alertsOf, renderMonitoring } from './monitoring-objects.js';
import { type PanelQuery, panelQueries, seriesIn } from './panel-queries.js';
import { Prometheus } from './prometheus.js';
import { scrapeConfigs } from './scrape-configs.js';

const SCRAPED = new Set(['torii', 'sumeragi', 'executor', 'reader', 'kura', ...PLANES]);
const PATIENCE = { timeoutMs: 180_000, intervalMs: 500 };
const LEAST_LOAD_MS = 6000;
const ROUND_MS = 1000;
const TRANSFERS_AT_ONCE = 10;

/** Every series that Iroha's documentation names. */
const IROHA_SERIES = [
  ...['accounts', 'block_height', 'connected_peers', 'domains', 'txs', 'uptime_since_genesis_ms'],
  ...['tx_amount_bucket', 'tx_amount_sum', 'tx_amount_count', 'commit_time_ms_bucket'],
  ...['queue_size', 'sumeragi_tx_queue_depth', 'sumeragi_tx_queue_saturated', 'view_changes'],
  ...['sumeragi_view_change_suggest_total', 'sumeragi_view_change_install_total'],
  ...['dropped_messages', 'sumeragi_consensus_message_handling_total'],
  ...['sumeragi_rbc_store_pressure', 'sumeragi_rbc_backpressure_deferrals_total'],
  ...['sumeragi_commit_signatures_counted', 'sumeragi_commit_signatures_required'],
];

/** Those that say the same of the chain on every Torii. */
const CHAIN_SERIES = /^(accounts|block_height.*|domains|txs|tx_amount.*|uptime_since_genesis_ms)$/;

/** Runs Prometheus as the chart's ServiceMonitor says, loads the network, and asks every panel's query. */
export async function checkDashboards(network: RehearsedNetwork): Promise<string> {
  if (network.pods('peer1', 'torii').length < 2) {
    await network.upgrade({ peers: { peer1: { torii: { replicas: 2 } } } });
  }
  const objects = await renderMonitoring(network.helm, network.layers);
  const queries = panelQueries(objects.dashboards);
  const configs = scrapeConfigs(network, objects.monitor);
  const prometheus = await Prometheus.start(network.folder, configs, objects.rules);
  try {
    const pods = network.pods().filter(({ plan }) => SCRAPED.has(plan.labels[COMPONENT] ?? ''));
    const targetsUp = async (): Promise<true> => {
      const up = await prometheus.values(
        'max_over_time(up{network!="", peer!="", component!=""}[10m]) == 1',
      );
      assert.equal(up.length, pods.length);
      return true;
    };
    await waitFor(targetsUp, 'every service to be scraped', PATIENCE);
    const transfers = await loadUntilData(network, prometheus, queries);
    const used = [
      ...queries.map(({ query }) => query),
      ...alertsOf(objects).map(({ expr }) => expr),
    ];
    await requireSeries(prometheus, [...IROHA_SERIES, ...used.flatMap(seriesIn)]);
    // Until the last block has been scraped from both, two replicas may differ.
    const totals = await waitFor(
      () => requireSingleTotals(prometheus, queries, network),
      'totals that replicas do not multiply',
      PATIENCE,
    );
    await requireQuietRules(prometheus);
    return (
      `with ${pods.length} services scraped and ${transfers} transfers, all ${queries.length} queries ` +
      `give data, replicas multiply none of the ${totals} about the chain, and no alert fires`
    );
  } finally {
    await prometheus.stop();
  }
}

/** Sends transfers and reads through every Torii, and uses the planes, until each query has given data. Counts the transfers. */
async function loadUntilData(
  network: RehearsedNetwork,
  prometheus: Prometheus,
  queries: readonly PanelQuery[],
): Promise<number> {
  const clients = network.pods(undefined, 'torii').map((pod) => network.client(pod));
  const use = async (client: Client): Promise<void> => {
    const payments = Array.from({ length: TRANSFERS_AT_ONCE }, () => [network.payment(client)]);
    await Promise.all(payments.map((payment) => client.execute(payment)));
    await waitFor(() => client.balance(network.payee, network.coin), 'a read', PATIENCE);
  };
  const startMs = performance.now();
  const empty = new Set(queries);
  let transfers = 0;
  while (empty.size > 0) {
    // Prometheus scrapes once a second, so more rounds than that would show it nothing more.
    await Promise.all([
      sleep(ROUND_MS),
      ...clients.map(use),
      loadPlanes(network),
      callService(network),
    ]);
    transfers += clients.length * TRANSFERS_AT_ONCE;
    const elapsedMs = performance.now() - startMs;
    if (elapsedMs < LEAST_LOAD_MS) continue;
    for (const each of empty)
      if ((await prometheus.values(each.query)).length > 0) empty.delete(each);
    const list = [...empty].map(({ panel, query }) => `${panel}: ${query}`).join('\n');
    assert(empty.size === 0 || elapsedMs < PATIENCE.timeoutMs, `these have no data:\n${list}`);
  }
  return transfers;
}

/** A misspelt name can hide behind an `or`, and never stops an alert from loading. */
async function requireSeries(prometheus: Prometheus, names: readonly string[]): Promise<void> {
  const known = new Set(await prometheus.get<string[]>('label/__name__/values'));
  // Some are declared, but have a sample only after a fault.
  const declared = await prometheus.get<object>('metadata');
  const missing = names.filter(
    (name) => !known.has(name) && !(name in declared) && !name.startsWith('kubelet_'),
  );
  assert.deepEqual(missing, [], `no service has ${missing.join(', ')}`);
}

/** A query about the chain must give with every Torii what it gives with one of a peer's two. */
async function requireSingleTotals(
  prometheus: Prometheus,
  queries: readonly PanelQuery[],
  network: RehearsedNetwork,
): Promise<number> {
  const instance = new URL(network.pod('peer1', 'torii').url('torii')).host;
  const totals = queries.filter(({ query }) => {
    const names = seriesIn(query);
    return names.length > 0 && names.every((name) => CHAIN_SERIES.test(name));
  });
  for (const { panel, query } of totals) {
    const narrowed = query.replaceAll('{', `{instance="${instance}",`);
    const [all, one] = await Promise.all([prometheus.values(query), prometheus.values(narrowed)]);
    const [ofAll, ofOne] = [Math.max(...all), Math.max(...one)];
    // Rates differ a little with the moment of each scrape. A sum would be twice as much at least.
    assert(Math.abs(ofAll - ofOne) <= ofOne / 2, `${panel} is ${ofAll}, and ${ofOne} on one Torii`);
  }
  return totals.length;
}

async function requireQuietRules(prometheus: Prometheus): Promise<void> {
  const { groups } = await prometheus.get<{
    groups: { rules: { name: string; health: string; state: string; lastError?: string }[] }[];
  }>('rules');
  for (const { name, health, state, lastError = '' } of groups.flatMap(({ rules }) => rules)) {
    assert.equal(health, 'ok', `${name} cannot be evaluated: ${lastError}`);
    assert.notEqual(state, 'firing', `${name} fires on a sound network`);
  }
}
