import { isPlane, type Manifest, ofKind, PEER, podsOf, portOf, selects } from '../manifest.js';

/** Neither a node drain nor a rollout may take down more validators than the network `tolerates`. */
export function* quorumFaults(
  manifests: readonly Manifest[],
  tolerates: number | undefined,
): Generator<string> {
  const sets = ofKind(manifests, 'StatefulSet');
  for (const { metadata, spec } of sets) {
    if (spec?.updateStrategy?.type !== 'OnDelete') yield `${metadata.name} would restart by itself`;
  }
  yield* planeBudgetFaults(manifests);
  if (tolerates === undefined) return;

  const budgets = ofKind(manifests, 'PodDisruptionBudget');
  const voting = podsOf(sets).filter(
    ({ labels }) => labels[PEER]?.startsWith('peer') && !isPlane(labels),
  );
  const covering = voting.map(({ labels }) =>
    budgets.filter(({ spec }) => selects(spec?.selector, labels)),
  );
  const budget = covering[0]?.[0];
  if (!budget || covering.some((found) => found.length !== 1 || found[0] !== budget)) {
    yield "the validators' pods are not all under one budget";
    return;
  }
  const covered = podsOf(manifests).filter(({ labels }) => selects(budget.spec?.selector, labels));
  if (covered.length !== voting.length) yield 'the budget counts pods that do not vote';
  const running = sets.filter(
    (set) => set.spec?.replicas === 1 && voting.some(({ owner }) => owner === set),
  );
  // At worst, each evicted pod is another validator's.
  const evictable = Math.max(0, running.length - Number(budget.spec?.minAvailable));
  if (evictable !== tolerates) yield `the budget lets ${evictable} pods go, and not ${tolerates}`;
}

/** Where there are budgets, each plane that holds replicas has one, which lets one pod go. */
function* planeBudgetFaults(manifests: readonly Manifest[]): Generator<string> {
  const budgets = ofKind(manifests, 'PodDisruptionBudget');
  if (budgets.length === 0) return;
  const pods = podsOf(manifests);
  for (const pod of pods.filter((each) => portOf(each, 'plane') !== undefined)) {
    const [budget, ...more] = budgets.filter(({ spec }) => selects(spec?.selector, pod.labels));
    const covered = pods.filter(({ labels }) => selects(budget?.spec?.selector, labels));
    if (more.length > 0 || covered.length - Number(budget?.spec?.minAvailable) !== 1) {
      yield `${pod.owner.metadata.name} is not under one budget that lets one pod go`;
    }
  }
}
