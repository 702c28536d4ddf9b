import assert from 'node:assert/strict';
import { rehearseCompose } from '../compose.js';
import type { Helm } from '../helm.js';
import { checkRules } from '../monitoring/rules-step.js';
import type { Step } from '../step.js';
import { hostingFaults } from './hosting-rules.js';
import { checkKubernetesTypes } from './kubernetes-types.js';
import { trafficFaults } from './network-policy.js';
import { objectFaults } from './object-rules.js';
import { podFaults } from './pod-rules.js';
import { quorumFaults } from './quorum-rules.js';
import { checkRefusals } from './refusals.js';
import { checkRepacking } from './repacking.js';
import { rolloutFaults } from './rollout-rules.js';
import { VARIANTS } from './variants.js';

export interface Workbench {
  readonly helm: Helm;
  /** For temporary files. */
  readonly folder: string;
}

async function checkChart({ helm }: Workbench): Promise<string> {
  const rendered = await Promise.all(
    VARIANTS.map(async ({ name, layers, tolerates, hosts = 0 }) => {
      await helm.lint(layers);
      const manifests = await helm.render(layers);
      const faults = [
        ...objectFaults(manifests),
        ...podFaults(manifests),
        ...rolloutFaults(manifests),
        ...trafficFaults(manifests),
        ...hostingFaults(manifests, hosts),
        ...quorumFaults(manifests, tolerates),
      ];
      assert.deepEqual(faults, [], `${name}:\n${faults.join('\n')}`);
      return manifests;
    }),
  );
  await checkRepacking(helm);
  await checkKubernetesTypes(rendered.flat());
  return `${rendered.flat().length} objects of ${VARIANTS.length} variants are valid`;
}

/** The steps that do not need the chart's network. */
export const STATIC_STEPS: readonly Step<Workbench>[] = [
  { name: 'chart', run: checkChart },
  { name: 'refusals', run: ({ helm }) => checkRefusals(helm) },
  { name: 'alerts', run: ({ helm, folder }) => checkRules(helm, folder) },
  { name: 'compose', run: ({ folder }) => rehearseCompose(folder) },
];
