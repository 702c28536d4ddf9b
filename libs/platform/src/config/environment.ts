import { closestWord } from '@iroha-ts/codec';
import { parse } from 'smol-toml';
import type { ConfigSource } from './config-source.js';
import { type KeyNode, pathsUnder } from './key-tree.js';

const PREFIX = 'IROHA_';
const LEVEL_SEPARATOR = '__';

export function variableName(path: readonly string[]): string {
  return PREFIX + path.join(LEVEL_SEPARATOR).toUpperCase();
}

export interface Variable {
  readonly name: string;
  readonly path: readonly string[];
  readonly text: string;
}

/**
 * The variables that set a key. Kubernetes and other tools define `IROHA_` names of their own, so
 * one without a level separator counts only if it is a key or nearly one. An empty one is unset.
 */
export function settingVariables(
  environment: ConfigSource['environment'],
  keys: KeyNode,
): Variable[] {
  const known = pathsUnder(keys).map(variableName);
  return Object.entries(environment).flatMap(([name, text]) => {
    if (!name.startsWith(PREFIX) || text === undefined || text.trim() === '') return [];
    if (!name.includes(LEVEL_SEPARATOR) && closestWord(name, known) === undefined) return [];
    return [{ name, path: name.slice(PREFIX.length).toLowerCase().split(LEVEL_SEPARATOR), text }];
  });
}

/** Pairs of a variable that is a key but for a slip in its prefix, and the name that is meant. */
export function misprefixedVariables(
  environment: ConfigSource['environment'],
  keys: KeyNode,
): [given: string, meant: string][] {
  const known = pathsUnder(keys).map(variableName);
  return Object.keys(environment).flatMap((name): [string, string][] => {
    const isSuspect = !name.startsWith(PREFIX) && name.includes(LEVEL_SEPARATOR);
    const meant = isSuspect ? closestWord(name, known) : undefined;
    return meant === undefined ? [] : [[name, meant]];
  });
}

/** Text as the type that its key wants. Text that does not fit is left for the schema to refuse. */
export function variableValue(text: string, type: string | undefined): unknown {
  const word = text.trim();
  switch (type) {
    case 'integer':
    case 'number':
      return /^[+-]?\d[\d_]*$/.test(word) ? Number(word.replaceAll('_', '')) : word;
    case 'boolean':
      return /^(true|false)$/i.test(word) ? word.toLowerCase() === 'true' : word;
    case 'array':
      return listValue(word);
    default:
      return word;
  }
}

function listValue(text: string): unknown {
  if (!text.startsWith('[')) return text.split(',').filter((item) => item.trim() !== '');
  try {
    return parse(`list = ${text}`).list;
  } catch {
    return text;
  }
}
