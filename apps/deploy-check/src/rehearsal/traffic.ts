import assert from 'node:assert/strict';
import { podsOf, portOf, selects } from '../manifest.js';
import { admitter } from '../static/network-policy.js';
import type { RehearsedNetwork } from './rehearsed-network.js';

/** The rehearsal enforces no policy, so this holds each name that a pod dialled against them. */
export function checkTraffic({ cluster, release }: RehearsedNetwork): Promise<string> {
  const plans = podsOf(release.manifests);
  const admits = admitter(release.manifests);
  const calls = new Set<string>();
  for (const pod of cluster.history) {
    for (const host of pod.lookups()) {
      const { spec } = cluster.objects.find('Service', host.split('.')[0] ?? '') ?? {};
      const to =
        spec && plans.find(({ labels }) => selects({ matchLabels: spec.selector }, labels));
      assert(to, `${pod.name} looked up ${host}, which is no Service of the chart`);
      const isAdmitted = spec.ports?.some(({ port, targetPort = port }) =>
        admits(pod.plan, to, portOf(to, targetPort) ?? 0),
      );
      assert(isAdmitted, `the network policies would keep ${pod.name} from ${host}`);
      calls.add(`${pod.plan.owner.metadata.name} ${host}`);
    }
  }
  assert(calls.size > 0, 'no look-up was recorded');
  return Promise.resolve(`the network policies admit all ${calls.size} routes that pods used`);
}
