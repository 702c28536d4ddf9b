// A service's config entries and secrets.
import * as model from '@iroha-ts/model';
import { readConfigValue, sealSecret } from '@iroha-ts/soracloud';
import { required } from '../ledger/flags.js';
import type { Session } from '../ledger/session.js';
import { write } from '../ledger/write.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { print } from '../terminal/output.js';
import { readPlainSecret, readSecretFile } from './secret-input.js';
import { readServiceName, type ServiceFlags } from './services.js';

interface ConfigFlags extends ServiceFlags {
  readonly configName: string;
  readonly valueFile?: string;
  readonly valueJson?: string;
}

interface SecretFlags extends ServiceFlags {
  readonly secretName: string;
  readonly secretFile: string;
}

type Entry = Readonly<Record<'service_name' | 'name', string>>;

async function configEntry(session: Session, flags: ConfigFlags): Promise<Entry> {
  const name = await session.read('--config-name', model.BindingName, flags.configName);
  return { service_name: await readServiceName(session, flags), name };
}

async function secretEntry(session: Session, flags: SecretFlags): Promise<Entry> {
  const name = await session.read('--secret-name', model.BindingName, flags.secretName);
  return { service_name: await readServiceName(session, flags), name };
}

export async function setConfig(session: Session, flags: ConfigFlags): Promise<void> {
  const { valueFile, valueJson } = flags;
  const entry = await configEntry(session, flags);
  const content =
    valueJson ?? (await readInputFile(required(valueFile, 'give --value-file or --value-json')));
  const value = reading(valueFile ?? '--value-json', () => readConfigValue(content));
  // In an instruction's JSON a null value is a deletion.
  if (value === 'null') throw new CliError('bad_argument', 'null is no value; use config-delete');
  await write(session, model.setSoracloudConfig({ ...entry, value }));
}

export async function deleteConfig(session: Session, flags: ConfigFlags): Promise<void> {
  const entry = await configEntry(session, flags);
  await write(session, model.setSoracloudConfig({ ...entry, value: null }));
}

export async function setSecret(session: Session, flags: SecretFlags): Promise<void> {
  const entry = await secretEntry(session, flags);
  const secret = await readSecretFile(flags.secretFile);
  const instruction =
    'ciphertext' in secret
      ? model.setSoracloudSecret({ ...entry, envelope: secret })
      : await session.client.soracloud.secretInstruction(entry.service_name, entry.name, secret);
  await write(session, instruction);
}

export async function deleteSecret(session: Session, flags: SecretFlags): Promise<void> {
  const entry = await secretEntry(session, flags);
  await write(session, model.setSoracloudSecret({ ...entry, envelope: null }));
}

export async function seal(session: Session, flags: SecretFlags): Promise<void> {
  const { service_name, name } = await secretEntry(session, flags);
  const plaintext = await readPlainSecret(flags.secretFile);
  const { owner, recipients } = await session.client.soracloud.recipients(service_name);
  const { chain } = session.config.client;
  const envelope = sealSecret(plaintext, { chain, owner, service_name, name }, recipients);
  print('json', session.toJson(model.SecretEnvelope, envelope), []);
}
