import type { Client } from '@iroha-ts/client';
import type { SoracloudService } from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';

/** Why its latest rollout has not made `version` the active one, and what answers meanwhile. */
function failureOf({ service_name, rollout, active }: SoracloudService, version: string): string {
  const outcome =
    rollout.version === version
      ? `${rollout.status.toLowerCase()}${rollout.reason === null ? '' : `: ${rollout.reason}`}`
      : `gave way to one of ${rollout.version}`;
  const left = active ? `${active.version} still serves` : 'no version serves';
  return `the rollout of ${service_name} ${version} ${outcome}; ${left}`;
}

/** Waits for a rollout to end, and fails with the reason unless `version` is then the active one. */
export async function awaitRollout(
  client: Client,
  name: string,
  version: string,
  timeoutMs: number | undefined,
): Promise<SoracloudService> {
  const service = await client.soracloud.waitForRollout(name, { timeoutMs });
  if (service.active?.version === version) return service;
  throw new CliError('not_applied', failureOf(service, version));
}
