import { setApp } from './apps.js';
import { rewrapSecret, setConfig, setSecret } from './bindings.js';
import { deployService, moveService, rollBackService } from './deploy.js';
import { advertiseHost, dropHost, withdrawHost } from './hosts.js';
import { removeApp, removeService } from './removal.js';
import { reportReplica } from './rollout.js';

export const soracloudHandlers = {
  SetSoracloudApp: setApp,
  RemoveSoracloudApp: removeApp,
  DeploySoracloudService: deployService,
  RollbackSoracloudService: rollBackService,
  MoveSoracloudService: moveService,
  RemoveSoracloudService: removeService,
  SetSoracloudConfig: setConfig,
  SetSoracloudSecret: setSecret,
  DropSoracloudHost: dropHost,
  AdvertiseSoracloudHost: advertiseHost,
  WithdrawSoracloudHost: withdrawHost,
  ReportSoracloudReplica: reportReplica,
  RewrapSoracloudSecret: rewrapSecret,
};
