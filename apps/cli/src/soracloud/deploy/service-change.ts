// What one service needs, for the ledger to have it as the files do.
import type { Client } from '@iroha-ts/client';
import { encodeUtf8 } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import * as model from '@iroha-ts/model';
import { bindRevision, isSameRevision } from '@iroha-ts/soracloud';
import { CliError } from '../../terminal/cli-error.js';
import type { LocalService } from '../workspace/local-service.js';
import { type ContractChoice, chooseContract } from './contract-choice.js';

/** `resume` waits for a rollout that has begun, and `cancel` ends that of another version. */
export type ServiceAction = 'deploy' | 'upgrade' | 'resume' | 'cancel' | 'keep';

export interface ServiceChange {
  readonly name: string;
  readonly version: string;
  readonly action: ServiceAction;
  readonly revision: model.RevisionSpec;
  readonly contract: ContractChoice | undefined;
  /** Those that the ledger lacks. A secret whose key no host has is as good as absent. */
  readonly configs: ReadonlyMap<string, model.Json>;
  readonly secrets: ReadonlyMap<string, Uint8Array>;
  readonly warnings: readonly string[];
}

function actionFor(version: string, present: model.SoracloudService | undefined): ServiceAction {
  if (present?.candidate?.version === version) return 'resume';
  if (!present?.active) return 'deploy';
  if (present.active.version !== version) return 'upgrade';
  return present.candidate ? 'cancel' : 'keep';
}

function missing<T>(
  local: ReadonlyMap<string, T>,
  stored: readonly { readonly name: string }[],
): Map<string, T> {
  return new Map([...local].filter(([name]) => !stored.some((entry) => entry.name === name)));
}

function configWarnings(local: LocalService, stored: readonly model.ConfigStatus[]): string[] {
  return stored.flatMap(({ service_name, name, value_hash }) => {
    const value = local.configs.get(name);
    if (value === undefined || value_hash === configHash(value)) return [];
    return `the config ${name} of ${service_name} differs from its file, and stays; use config-set`;
  });
}

function configHash(value: model.Json): string {
  return nativeCrypto.hashFunction('blake2b-256').hash(encodeUtf8(value));
}

function versionTaken({ manifests, code }: LocalService, stored: model.RevisionSpec): CliError {
  const { service_name, service_version } = manifests.pair.service;
  const hasOtherCode = stored.container.bundle_hash !== code.hash;
  const cost =
    hasOtherCode && code.kind === 'contract'
      ? ', and the new contract starts with empty state'
      : '';
  return new CliError(
    'bad_file',
    `${hasOtherCode ? code.source : 'a manifest'} has changed since ${service_name} ${service_version} was deployed; raise service_version in ${manifests.files.service}${cost}`,
  );
}

export async function planService(
  client: Client,
  local: LocalService,
  present: model.SoracloudService | undefined,
): Promise<ServiceChange> {
  const { code, manifests } = local;
  const { service_name: name, service_version: version } = manifests.pair.service;
  const { soracloud } = client;
  const [revisions, configs, secrets] = present
    ? await Promise.all([
        soracloud.revisions(name),
        soracloud.configs(name),
        soracloud.secrets(name),
      ])
    : [[], [], []];
  const active = revisions.find((each) => each.version === present?.active?.version);
  const stored = revisions.find((each) => each.version === version);

  const contract =
    code.kind === 'contract'
      ? await chooseContract(client, name, code, { active, stored })
      : undefined;
  const revision = bindRevision(manifests.pair, {
    bundle_hash: code.hash,
    contract: contract?.address,
  });
  if (stored && !isSameRevision(stored, revision)) throw versionTaken(local, stored);
  return {
    name,
    version,
    action: actionFor(version, present),
    revision,
    contract,
    configs: missing(local.configs, configs),
    secrets: missing(
      local.secrets,
      secrets.filter(({ hosts }) => hosts.length > 0),
    ),
    warnings: [...(contract?.warning ? [contract.warning] : []), ...configWarnings(local, configs)],
  };
}

/** Made just before they are sent, since secrets are sealed to the hosts that have room then. */
export async function instructionsFor(
  client: Client,
  app_name: string,
  change: ServiceChange,
): Promise<model.Instruction[]> {
  const { name: service_name, action, revision, configs, secrets } = change;
  if (action === 'deploy' || action === 'upgrade') {
    const request = { app_name, owner: client.account, revision, configs, secrets };
    const deployment = change.contract?.deployment;
    return [...(deployment ? [deployment] : []), await client.soracloud.deployInstruction(request)];
  }
  const instructions: model.Instruction[] = [];
  if (action === 'cancel') {
    instructions.push(
      model.rollbackSoracloudService({ service_name, target_version: change.version }),
    );
  }
  for (const [name, value] of configs) {
    instructions.push(model.setSoracloudConfig({ service_name, name, value }));
  }
  for (const [name, plaintext] of secrets) {
    instructions.push(await client.soracloud.secretInstruction(service_name, name, plaintext));
  }
  return instructions;
}
