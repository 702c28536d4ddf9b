import { checkDashboards } from '../monitoring/dashboards-step.js';
import type { Step } from '../step.js';
import { followNotes, passHelmTest, passProbes } from './first-use.js';
import { joinFromOutside, removeValidator } from './membership.js';
import { usePlanes } from './planes.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { backUpAndRestore } from './restoring.js';
import { addReplicas } from './scaling.js';
import { checkTls } from './tls.js';
import { checkTraffic } from './traffic.js';
import { rotateKey, upgradeAndGrow } from './upgrading.js';

/** They share one network. Each leaves it whole, and works without the steps before it. */
export const REHEARSAL_STEPS: readonly Step<RehearsedNetwork>[] = [
  { name: 'probes', run: passProbes },
  { name: 'notes', run: followNotes },
  { name: 'test', run: passHelmTest },
  { name: 'tls', run: checkTls },
  { name: 'planes', run: usePlanes },
  { name: 'scale', run: addReplicas },
  { name: 'dashboards', run: checkDashboards },
  { name: 'restore', run: backUpAndRestore },
  { name: 'upgrade', run: upgradeAndGrow },
  { name: 'rotate', run: rotateKey },
  { name: 'kept', run: usePlanes },
  { name: 'traffic', run: checkTraffic },
];

/** Each restarts every validator once more, so they run only when they are named. */
export const SLOW_STEPS: readonly Step<RehearsedNetwork>[] = [
  { name: 'remove', run: removeValidator },
  { name: 'join', run: joinFromOutside },
];
