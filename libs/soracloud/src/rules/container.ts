import { quote } from '@iroha-ts/codec';
import type { ContainerManifest } from '@iroha-ts/model';
import type { Findings } from './findings.js';
import { absolutePathProblem, nestedNames, relativePathProblem } from './paths.js';

/** Small enough that all that one host reserves stays an exact integer. */
export const MAX_RESOURCE_BYTES = 2 ** 40;
export const MAX_WAIT_SECS = 3600;
const MAX_CPU_MILLIS = 1_000_000;
const MAX_OPEN_FILES = 2 ** 20;

const LEFT_FOR_LATER = [
  ['allow_wallet_signing', 'wallet signing by a service'],
  ['allow_model_inference', 'model inference'],
  ['allow_model_training', 'model training'],
] as const;

export function checkContainer(container: ContainerManifest, found: Findings): void {
  found.version('container.schema_version', container.schema_version);
  if (container.runtime === 'NativeProcess') {
    found.refuse('container.runtime', 'the NativeProcess runtime; use Inrou');
  }
  for (const [field, feature] of LEFT_FOR_LATER) {
    if (container.capabilities[field]) found.refuse(`container.capabilities.${field}`, feature);
  }
  if (container.capabilities.network.kind === 'Allowlist') {
    found.refuse('container.capabilities.network', 'a network Allowlist; a service is Isolated');
  }
  checkLimits(container, found);
  checkBindings(container, found);
  if (container.runtime === 'Inrou') checkProcess(container, found);
  else if (container.inrou) found.add('container.inrou', 'is only for the Inrou runtime');
}

function checkLimits({ resources, lifecycle }: ContainerManifest, found: Findings): void {
  const limits = [
    ['cpu_millis', MAX_CPU_MILLIS],
    ['memory_bytes', MAX_RESOURCE_BYTES],
    ['ephemeral_storage_bytes', MAX_RESOURCE_BYTES],
    ['max_open_files', MAX_OPEN_FILES],
    ['max_tasks', 0xffff],
  ] as const;
  for (const [field, max] of limits) {
    found.range(`container.resources.${field}`, resources[field], 1, max);
  }
  for (const field of ['start_grace_secs', 'stop_grace_secs'] as const) {
    found.range(`container.lifecycle.${field}`, lifecycle[field], 1, MAX_WAIT_SECS);
  }
  const { healthcheck_path } = lifecycle;
  if (healthcheck_path !== null && !/^\/[!-~]*$/.test(healthcheck_path)) {
    const message = `${quote(healthcheck_path)} must start with "/", and be ASCII with no spaces`;
    found.add('container.lifecycle.healthcheck_path', message);
  }
}

function checkBindings(container: ContainerManifest, found: Findings): void {
  for (const field of ['required_config_names', 'required_secret_names'] as const) {
    found.distinct((at) => `container.${field}[${at}]`, container[field]);
    found.add(`container.${field}`, nestedNames(container[field]));
  }
  const exports = container.config_exports;
  const pathAt = (at: number): string => `container.config_exports[${at}]`;
  exports.forEach(({ config_name, target: { kind, value } }, at) => {
    if (!container.required_config_names.includes(config_name)) {
      found.add(`${pathAt(at)}.config_name`, `${config_name} is not in required_config_names`);
    }
    const path = `${pathAt(at)}.target`;
    if (kind === 'File') found.add(path, relativePathProblem(value));
    else if (container.env.has(value)) found.add(path, `${quote(value)} is also set in env`);
    else found.add(path, variableProblem(value));
  });
  const targets = exports.map(({ target }) => target);
  found.distinct(
    (at) => `${pathAt(at)}.target`,
    targets.map(({ kind, value }) => `${kind} ${value}`),
  );
  const files = targets.filter(({ kind }) => kind === 'File').map(({ value }) => value);
  found.add('container.config_exports', nestedNames(files));
}

function checkProcess({ entrypoint, args, env, inrou }: ContainerManifest, found: Findings): void {
  found.add('container.entrypoint', entrypointProblem(entrypoint));
  args.forEach((arg, at) => {
    found.add(`container.args[${at}]`, nulProblem(arg));
  });
  for (const [name, value] of env) {
    found.add(`container.env[${quote(name)}]`, variableProblem(name) ?? nulProblem(value));
  }
  if (inrou) found.version('container.inrou.schema_version', inrou.schema_version);
}

function entrypointProblem(entrypoint: string): string | undefined {
  if (entrypoint === '' || entrypoint === '/') return 'must name the program to run';
  if (entrypoint.startsWith('/')) return absolutePathProblem(entrypoint);
  if (entrypoint.startsWith('-')) return `${quote(entrypoint)} must not start with "-"`;
  return relativePathProblem(entrypoint.replace(/^\.\//, ''), entrypoint);
}

function variableProblem(name: string): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) return `${quote(name)} is not an environment variable's name`;
  return name === 'PORT' || name.startsWith('SORACLOUD_') ? `the host sets ${name}` : undefined;
}

function nulProblem(text: string): string | undefined {
  return text.includes('\0') ? 'has a NUL character' : undefined;
}
