import type { ToriiClient } from '@iroha-ts/client';
import { expectObject, toJson, vec } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { oneLine, table } from '../terminal/output.js';

/** Enough of a peer's key to find it among `hosts`. */
const shortKey = (key: string): string => `…${key.slice(-12)}`;

function rolloutText({ kind, version, status, reason }: model.Rollout): string {
  return `${kind} of ${version}: ${status}${reason === null ? '' : ` (${reason})`}`;
}

export function summaryTable(services: readonly model.ServiceSummary[]): string[][] {
  return services.map((service) => [
    service.service_name,
    service.current_version ?? '-',
    service.replicas === 0 ? '-' : `${service.healthy_replicas}/${service.replicas} healthy`,
    rolloutText(service.rollout),
  ]);
}

function runRows(role: string, run: model.ServiceRun | null): string[][] {
  if (run === null) return [];
  const { version, wanted, replicas } = run;
  const healthy = replicas.filter(({ status }) => status === 'Healthy').length;
  return [
    [role, wanted === 0 ? version : `${version}, with ${healthy} of ${wanted} replicas healthy`],
    ...replicas.map(({ host, status, detail, restarts }) => {
      const facts = [status, ...(restarts > 0 ? [`restarts: ${restarts}`] : []), detail ?? []];
      return ['  replica', `on ${shortKey(host)}: ${facts.flat().join('; ')}`];
    }),
  ];
}

function secretText({ name, awaiting_hosts }: model.SecretStatus): string {
  if (awaiting_hosts.length === 0) return name;
  return `${name} (its key has not reached ${awaiting_hosts.map(shortKey).join(', ')})`;
}

export async function serviceReport(
  client: ToriiClient,
  service: model.SoracloudService,
): Promise<{ json: object; lines: string[] }> {
  const { service_name, app_name, execution_plane, active } = service;
  const { soracloud, context } = client;
  const [configs, secrets, revision] = await Promise.all([
    soracloud.configs(service_name),
    soracloud.secrets(service_name),
    active &&
      client.find('soracloud_revisions', model.serviceEntryKey(service_name, active.version)),
  ]);
  const contract = revision?.contract ?? null;
  const json = {
    ...expectObject(toJson(model.ServiceSummary, model.summaryOfService(service), context)),
    ...expectObject(toJson(model.SoracloudService, service, context)),
    contract,
    configs: toJson(vec(model.ConfigStatus), configs, context),
    secrets: toJson(vec(model.SecretStatus), secrets, context),
  };
  const rows = [
    ...(active ? runRows('active', active) : [['active', 'none']]),
    ...runRows('candidate', service.candidate),
    ...(contract === null ? [] : [['contract', contract]]),
    ['rollout', rolloutText(service.rollout)],
    ['versions', service.versions.join(', ')],
    ...configs.map(({ name }) => ['config', name]),
    ...secrets.map((secret) => ['secret', secretText(secret)]),
  ];
  const lines = table(rows.map(([label = '', text = '']) => [label, oneLine(text)]));
  const title = `${service_name} (${execution_plane} of ${app_name})`;
  return { json, lines: [title, ...lines.map((line) => `  ${line}`)] };
}
