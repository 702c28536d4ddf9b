import { z } from 'zod';
import { type Address, dialAddress } from './address.js';
import { addressField, choiceField, pathField, secretField, textField } from './fields.js';

/**
 * Every top-level key of a peer's file. A service skips those that its schema lacks, because they
 * belong to the other services that read the same file.
 */
export const PEER_KEYS: readonly string[] = [
  'chain',
  'public_key',
  'private_key',
  'private_key_file',
  'trusted_peers',
  'telemetry_enabled',
  'telemetry_profile',
  'genesis',
  'snapshot',
  'network',
  'internal',
  'nats',
  'postgres',
  'logger',
  'queue',
  'nts',
  'crypto',
  'torii',
  'kura',
  'executor',
  'reader',
  'sumeragi',
  'sorafs',
  'da',
  'soradns',
  'soracloud',
];

function matching(pattern: RegExp): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new Error('no match');
    return text;
  };
}

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error'] as const;
export type LogLevelName = (typeof LOG_LEVELS)[number];

export const loggerSection = z.strictObject({
  level: choiceField(LOG_LEVELS).default('info'),
  format: choiceField(['json']).default('json'),
});
export type LoggerConfig = z.output<typeof loggerSection>;

export const tokenField = secretField(
  'at least 16 printable ASCII characters, without spaces',
  matching(/^[!-~]{16,}$/),
);

export const internalSection = z.strictObject({ token: tokenField });

const passwordField = secretField('text', (text) => text);

export const postgresSection = z.strictObject({
  url: secretField('postgres://user:password@host:port/database', matching(/^postgres(ql)?:\/\//)),
  password: passwordField.optional(),
  ca_file: pathField.optional(),
});
export type PostgresConfig = z.output<typeof postgresSection>;

export const natsSection = z.strictObject({
  url: textField.regex(
    /^((nats|tls):\/\/)?([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?\/?$/i,
    'expected nats://host:port; the credentials go in nats.user and nats.password',
  ),
  user: textField,
  password: passwordField,
  ca_file: pathField.optional(),
});
export type NatsConfig = z.output<typeof natsSection>;

/** The keys that every gRPC service has in its own section. Extend it with `.extend({...})`. */
export const listenerSection = z.strictObject({
  address: addressField,
  endpoint: addressField.optional(),
  admin_address: addressField,
});

/** The section of a service that the peer may lack, read only to learn where it is dialled. */
export const optionalNeighbourSection = z
  .looseObject({ address: addressField.optional(), endpoint: addressField.optional() })
  .transform(({ address, endpoint }): { endpoint?: Address } => ({
    endpoint: endpoint ?? (address && dialAddress(address)),
  }));

/** The same for one that it must have. */
export const neighbourSection = optionalNeighbourSection.transform(
  ({ endpoint }, context): { endpoint: Address } => {
    if (endpoint) return { endpoint };
    context.addIssue({ code: 'custom', message: 'needs endpoint or address, as host:port' });
    return z.NEVER;
  },
);
