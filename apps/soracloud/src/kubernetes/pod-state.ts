/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment --
   The client declares its plain JSON types as classes. */
import type { V1ContainerState, V1ContainerStatus, V1Pod } from '@kubernetes/client-node';
import type { ReplicaExit } from '../driver.js';
import { GATE_CONTAINER, REPLICA_CONTAINER } from './objects.js';

/** Its texts reach the ledger, so they have Kubernetes's one-word reasons and not its messages. */
export type PodState =
  | { readonly stage: 'pending'; readonly reason: string }
  | { readonly stage: 'gate' | 'running'; readonly ip: string }
  | { readonly stage: 'ended'; readonly exit: ReplicaExit };

/** Waiting would not help these. */
const HOPELESS = [
  'ImagePullBackOff',
  'ErrImageNeverPull',
  'InvalidImageName',
  'CreateContainerConfigError',
];
/** How the kubelet words an eviction for the pod's own use of storage. */
const OVER_STORAGE = /exceed(s|ed) .*limit/;

export function ended(message: string, reason: ReplicaExit['reason'] = 'exited'): PodState {
  return { stage: 'ended', exit: { reason, message } };
}

function containerState(name: string, statuses: V1ContainerStatus[] = []): V1ContainerState {
  return statuses.find((status) => status.name === name)?.state ?? {};
}

export function stateOf({ metadata, status = {} }: V1Pod): PodState {
  const gate = containerState(GATE_CONTAINER, status.initContainerStatuses);
  const replica = containerState(REPLICA_CONTAINER, status.containerStatuses);
  if (status.reason === 'Evicted') {
    return OVER_STORAGE.test(status.message ?? '')
      ? ended('it passed its limit of scratch space', 'limit')
      : ended('its pod was evicted');
  }
  if (replica.terminated?.reason === 'OOMKilled') return ended('it ran out of memory', 'limit');
  if (metadata?.deletionTimestamp) return ended('its pod was deleted');
  if (replica.terminated) return ended(`it exited with code ${replica.terminated.exitCode}`);
  if (gate.terminated?.exitCode) {
    return ended(`its pod's gate exited with code ${gate.terminated.exitCode}`);
  }
  if (status.phase === 'Failed' || status.phase === 'Succeeded') {
    return ended(`its pod ended: ${status.reason ?? status.phase}`);
  }
  if (status.podIP && replica.running) return { stage: 'running', ip: status.podIP };
  if (status.podIP && gate.running) return { stage: 'gate', ip: status.podIP };

  const unmet = status.conditions?.find((condition) => condition.status === 'False');
  const reason = (gate.waiting ?? replica.waiting ?? unmet)?.reason ?? 'Pending';
  return HOPELESS.includes(reason)
    ? ended(`its pod cannot start: ${reason}`)
    : { stage: 'pending', reason };
}
