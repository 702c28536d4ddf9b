import { boundedString, checked, named, withText } from '@iroha-ts/codec';
import { invalidText } from '../ids/invalid-text.js';

/** A DNS name in its one form: lower-case ASCII, with no dot at either end. */
export type SoradnsName = string & { readonly __brand: 'SoradnsName' };

/** The ledger holds names under this one alone, so none can pass for a public name or an address. */
export const SORADNS_ZONE = 'sora';

export const MAX_DNS_NAME_LENGTH = 253;
const MAX_LABEL_LENGTH = 63;
/** Leaves room in a host name for a gateway's suffix. */
export const MAX_REGISTERED_NAME_LENGTH = 189;
export const MAX_REGISTERED_LABELS = 8;

const NOUN = 'a SoraDNS name';

/** Why the text is not a name in its one form. */
export function soradnsNameProblem(text: string): string | undefined {
  if (text === '') return 'it is empty';
  if (text.length > MAX_DNS_NAME_LENGTH) return `it is over ${MAX_DNS_NAME_LENGTH} characters`;
  if (!/^[a-z0-9.-]+$/.test(text)) return 'expected only ASCII letters, digits, "-" and "."';
  const labels = text.split('.');
  if (labels.includes('')) return 'it has a leading, trailing or doubled dot';
  const isLong = labels.some((label) => label.length > MAX_LABEL_LENGTH);
  return isLong ? `a label is over ${MAX_LABEL_LENGTH} characters` : undefined;
}

function checkName(text: string): SoradnsName {
  const problem = soradnsNameProblem(text);
  if (problem !== undefined) throw invalidText(text, NOUN, problem);
  return text as SoradnsName;
}

/** `toLowerCase` would turn the Kelvin sign into a plain k. */
export function lowerCaseAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Throws a CodecError. There is no IDNA step: give such a name in its `xn--` form. */
export function normalizeSoradnsName(text: string): SoradnsName {
  return checkName(lowerCaseAscii(text.trim()));
}

export const SoradnsName = named(
  'SoradnsName',
  withText(checked(boundedString(MAX_DNS_NAME_LENGTH), checkName), {
    parse: normalizeSoradnsName,
    format: (name) => name,
    schema: { description: 'Such as docs.sora.' },
  }),
);

/** Throws a CodecError unless the ledger can hold this name. */
export function checkRegistrableName(name: SoradnsName): SoradnsName {
  const refuse = (reason: string): never => {
    throw invalidText(name, 'a name that can be registered', reason);
  };
  if (!name.endsWith(`.${SORADNS_ZONE}`)) refuse(`it must end in .${SORADNS_ZONE}`);
  if (name.length > MAX_REGISTERED_NAME_LENGTH) {
    refuse(`it is over ${MAX_REGISTERED_NAME_LENGTH} characters`);
  }
  if (name.split('.').length > MAX_REGISTERED_LABELS) {
    refuse(`it has over ${MAX_REGISTERED_LABELS} labels`);
  }
  return name;
}

/** The name that a sub-name lies directly under. Null for a name such as `docs.sora`. */
export function parentOfName(name: SoradnsName): SoradnsName | null {
  const parent = name.slice(name.indexOf('.') + 1);
  return parent.includes('.') ? (parent as SoradnsName) : null;
}
