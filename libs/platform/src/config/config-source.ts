import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText, separatedTomlNumber } from '@iroha-ts/codec';
import { parse, TomlError } from 'smol-toml';
import { ConfigError } from './config-error.js';

/** Where settings come from. The environment overrides the document. */
export interface ConfigSource {
  /** The parsed TOML file. */
  readonly document: Readonly<Record<string, unknown>>;
  /** What the document's relative paths start from. */
  readonly directory: string;
  readonly environment: Readonly<Record<string, string | undefined>>;
}

/** Reads a peer's file. Without one, everything must come from the environment. */
export function readConfigSource(
  file: string | undefined,
  environment: ConfigSource['environment'],
): ConfigSource {
  if (file === undefined) return { document: {}, directory: process.cwd(), environment };
  const text = readTextFile(file, `the configuration file ${file}`);
  const separated = separatedTomlNumber(text);
  if (separated) throw new ConfigError(`${file}:${separated.line}: ${separated.hint}`);
  try {
    return { document: parse(text), directory: dirname(resolve(file)), environment };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The lines after the first quote the file, which may hold secrets.
    const reason = error.message.split('\n', 1).join('');
    throw new ConfigError(`${file}:${error.line}:${error.column}: ${reason}`);
  }
}

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a directory',
};

/** `what` names the file in an error. */
export function readTextFile(path: string, what: string): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? 'unknown error';
    throw new ConfigError(`cannot read ${what}: ${READ_FAILURES[code] ?? code}`);
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new ConfigError(`cannot read ${what}: ${(error as Error).message}`);
  }
}
