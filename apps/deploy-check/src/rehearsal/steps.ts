import { checkDashboards } from '../monitoring/dashboards-step.js';
import type { Step } from '../step.js';
import { followNotes, passHelmTest, passProbes } from './first-use.js';
import { findServiceKept, hostService } from './hosting.js';
import { joinFromOutside, removeValidator } from './membership.js';
import { usePlanes } from './planes.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { backUpAndRestore } from './restoring.js';
import { addReplicas } from './scaling.js';
import { checkTls } from './tls.js';
import { checkTraffic } from './traffic.js';
import { rotateKey, upgradeAndGrow } from './upgrading.js';

type Lane = readonly Step<RehearsedNetwork>[];
/** Its lanes run side by side, since each waits much of the time. */
export type Stage = readonly Lane[];

/** The steps share one network. Each leaves it whole, and works without the steps before it. */
export const REHEARSAL_STAGES: readonly Stage[] = [
  [
    [
      { name: 'probes', run: passProbes },
      { name: 'notes', run: followNotes },
      { name: 'test', run: passHelmTest },
      { name: 'scale', run: addReplicas },
    ],
    [
      { name: 'planes', run: usePlanes },
      { name: 'hosting', run: hostService },
      { name: 'tls', run: checkTls },
    ],
  ],
  [
    [
      { name: 'dashboards', run: checkDashboards },
      { name: 'restore', run: backUpAndRestore },
      { name: 'upgrade', run: upgradeAndGrow },
      { name: 'rotate', run: rotateKey },
    ],
  ],
  [[{ name: 'kept', run: usePlanes }], [{ name: 'hosted', run: findServiceKept }]],
  [[{ name: 'traffic', run: checkTraffic }]],
];

/** Each restarts every validator once more, so they run only when they are named. */
export const SLOW_STEPS: Lane = [
  { name: 'remove', run: removeValidator },
  { name: 'join', run: joinFromOutside },
];
