import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { CliError, messageOf } from './cli-error.js';
import { streams } from './streams.js';

const MAX_INPUT_MIB = 64;

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
};

/** Why a file could not be read or written, in a few words. */
export function fileFailure(error: unknown): string {
  return READ_FAILURES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

async function readBounded(stream: Readable, what: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > MAX_INPUT_MIB << 20) throw new Error(`it is over ${MAX_INPUT_MIB} MiB`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new CliError('bad_file', `cannot read ${what}: ${fileFailure(error)}`);
  }
  return Buffer.concat(chunks);
}

/** `-` is standard input. */
export function readInputFile(path: string): Promise<Uint8Array> {
  return path === '-' ? readStandardInput() : readBounded(createReadStream(path), path);
}

export function readStandardInput(): Promise<Uint8Array> {
  return readBounded(streams().stdin, 'standard input');
}
