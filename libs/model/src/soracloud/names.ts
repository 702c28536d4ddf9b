import { boundedString, checked, fixedHex, named, type Type, withText } from '@iroha-ts/codec';
import { invalidText } from '../ids/invalid-text.js';

interface Pattern {
  readonly noun: string;
  readonly maxBytes: number;
  readonly pattern: RegExp;
  readonly expected: string;
}

function patterned(name: string, { noun, maxBytes, pattern, expected }: Pattern): Type<string> {
  const check = (text: string): string => {
    if (text.length <= maxBytes && pattern.test(text)) return text;
    throw invalidText(text, noun, `expected ${expected}, and at most ${maxBytes} characters`);
  };
  return named(
    name,
    withText(checked(boundedString(maxBytes), check), {
      parse: (text) => check(text.trim()),
      format: (text) => text,
      schema: { pattern: pattern.source, maxLength: maxBytes },
    }),
  );
}

/** Of an app, a service, a volume or a handler. */
export const SoracloudName = patterned('SoracloudName', {
  noun: 'a Soracloud name',
  maxBytes: 63,
  pattern: /^[a-z0-9][a-z0-9_-]*$/,
  expected: 'lower-case letters, digits, "_" and "-", starting with a letter or digit',
});

export const ServiceVersion = patterned('ServiceVersion', {
  noun: 'a version',
  maxBytes: 64,
  pattern: /^[A-Za-z0-9][\w.+-]*$/,
  expected: 'letters, digits, ".", "_", "+" and "-", starting with a letter or digit',
});

/** Of a config entry or a secret. It is safe as a relative file path. */
export const BindingName = patterned('BindingName', {
  noun: 'a config or secret name',
  maxBytes: 128,
  pattern: /^[\w-][\w.-]*(\/[\w-][\w.-]*)*$/,
  expected: 'parts of letters, digits, "_", "-" and "." joined by "/", none starting with "."',
});

/** An X25519 public key. */
export const EncryptionKey = fixedHex(32);

/** The key in the state, and the id in queries, of a revision, a config entry or a secret. */
export function serviceEntryKey(serviceName: string, versionOrName: string): string {
  return `${serviceName}/${versionOrName}`;
}
