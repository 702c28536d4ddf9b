import assert from 'node:assert/strict';
import { type Helm, RELEASE } from '../helm.js';
import { ofKind } from '../manifest.js';
import { objectFaults } from './object-rules.js';

/** A GitOps tool renders every revision as the first, and may put a commit in the chart's version. */
export async function checkRepacking(helm: Helm): Promise<void> {
  const jobs = new Set<string>();
  for (const appVersion of ['1.0.0', '1.0.1']) {
    const chart = await helm.pack('1.0.0+0a1b2c3d4e5f', appVersion);
    const manifests = await helm.render(['development'], RELEASE, chart);
    assert.deepEqual([...objectFaults(manifests)], []);
    for (const { metadata } of ofKind(manifests, 'Job')) jobs.add(metadata.name);
  }
  assert.equal(jobs.size, 3, 'a Job cannot change, so a new image needs a new upgrade Job');
}
