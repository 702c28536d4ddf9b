import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dashboardFiles } from '@iroha-ts/dashboards';
import { workspaceRoot } from '@iroha-ts/testing';
import { parse } from 'yaml';
import type { Helm } from '../helm.js';
import { run, SHORT_GO_RUN } from '../run.js';
import { bandTests } from './band-tests.js';
import { alertsOf, renderMonitoring } from './monitoring-objects.js';
import { findPrometheus } from './prometheus-binaries.js';

interface RuleTests {
  readonly tests: readonly {
    readonly promql_expr_test: readonly { readonly exp_samples: readonly { labels: string }[] }[];
  }[];
}

const TESTS = join(workspaceRoot, 'deploy/prometheus/alerts.test.yaml');
const COMPOSE_CONFIG = join(workspaceRoot, 'deploy/prometheus/prometheus.yaml');

/** Tests the alerts as Compose loads them and as the chart renders them, and the performance band. */
export async function checkRules(helm: Helm, folder: string): Promise<string> {
  const [{ promtool }, objects] = await Promise.all([findPrometheus(), renderMonitoring(helm)]);
  const built = [...dashboardFiles().values()];
  assert(
    objects.dashboards.toSorted().join() === built.toSorted().join(),
    "the chart's dashboards are out of date: run `npm run dashboards`",
  );

  const suite = parse(readFileSync(TESTS, 'utf8'), { maxAliasCount: -1 }) as RuleTests;
  const runbooks = readFileSync(join(workspaceRoot, 'docs/monitoring.md'), 'utf8');
  const alerts = alertsOf(objects);
  for (const { alert, annotations } of alerts) {
    assert(firesAndClears(suite, alert), `no test shows ${alert} firing and then clearing`);
    assert(runbooks.includes(`### ${alert}\n`), `${alert} has no runbook`);
    assert.equal(annotations.runbook_url, `docs/monitoring.md#${alert.toLowerCase()}`);
  }

  const bands = bandTests(objects.dashboards);
  const [rules, tests] = [join(folder, 'rules.json'), join(folder, 'rule-tests.json')];
  writeFileSync(rules, JSON.stringify(objects.rules));
  const all = [...suite.tests, ...bands];
  writeFileSync(tests, JSON.stringify({ ...suite, rule_files: [rules], tests: all }));
  const options = { env: SHORT_GO_RUN, isBackground: true };
  await Promise.all([
    run(promtool, ['check', 'config', '--syntax-only', COMPOSE_CONFIG], options),
    run(promtool, ['test', 'rules', TESTS], options),
    run(promtool, ['test', 'rules', tests], options),
  ]);
  return `each of ${alerts.length} alerts fires and clears; the band is right in ${bands.length} cases`;
}

function firesAndClears({ tests }: RuleTests, alert: string): boolean {
  return tests.some(({ promql_expr_test: moments }) => {
    const firing = moments.map(({ exp_samples }) =>
      exp_samples.some(({ labels }) => labels.includes(`"${alert}"`)),
    );
    return firing.includes(true) && firing.at(-1) === false;
  });
}
