import { table } from '../../terminal/output.js';
import type { LocalApp } from '../workspace/local-app.js';
import type { Plan } from './plan.js';
import type { ServiceAction, ServiceChange } from './service-change.js';

const OUTCOMES: Readonly<Record<ServiceAction, string>> = {
  deploy: 'new',
  upgrade: 'upgraded',
  resume: 'rolled out',
  cancel: "kept, and another version's rollout cancelled",
  keep: 'unchanged',
};

function changesSomething({ action, configs, secrets }: ServiceChange): boolean {
  return action !== 'keep' || configs.size + secrets.size > 0;
}

function rowOf({ name, version, action, contract, configs, secrets }: ServiceChange): string[] {
  const facts = [
    OUTCOMES[action],
    ...(contract
      ? [`${contract.deployment ? 'new contract' : 'contract'} ${contract.address}`]
      : []),
    ...[...configs.keys()].map((config) => `config ${config} set`),
    ...[...secrets.keys()].map((secret) => `secret ${secret} set`),
  ];
  return [name, version, facts.join('; ')];
}

/** What a deploy has done, or with `isDryRun` what it would do. */
export function reportOf(
  { manifest, site }: LocalApp,
  { uploads, opening, services, closing, warnings }: Plan,
  toriiUrl: string,
  isDryRun: boolean,
): { json: object; lines: string[] } {
  const { app_name, app_version, public_host } = manifest;
  const changed =
    uploads.length + opening.length + closing.length > 0 || services.some(changesSomething);
  const url = `${toriiUrl.replace(/\/+$/, '')}/soradns/${public_host}/`;
  const json = {
    app_name,
    app_version,
    public_host,
    changed,
    dry_run: isDryRun,
    url,
    site: site?.digest ?? null,
    services: services.map(({ name, version, action, contract, configs, secrets }) => ({
      service_name: name,
      service_version: version,
      action,
      contract: contract?.address ?? null,
      configs_set: [...configs.keys()],
      secrets_set: [...secrets.keys()],
    })),
    warnings,
  };

  const app = `${app_name} ${app_version}`;
  const done = `${isDryRun ? 'Would deploy' : 'Deployed'} ${app} at ${public_host}`;
  const hasMoved = closing.some(({ kind }) => kind === 'BindSoradnsName');
  const siteRows = site
    ? [['site', '', hasMoved ? `published as ${site.digest}` : 'unchanged']]
    : [];
  const lines = [
    changed ? done : `${app} is up to date at ${public_host}`,
    ...table([...siteRows, ...services.map(rowOf)]).map((line) => `  ${line}`),
    ...(isDryRun ? [] : [url]),
  ];
  return { json, lines };
}
