// The files that the build makes of `apps/explorer`.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { HttpError } from '@iroha-ts/platform';

export interface BuiltFile {
  readonly type: string;
  readonly etag: string;
  readonly plain: Buffer;
  readonly gzipped: Buffer;
}

export const PAGE_FILE = 'index.html';

const TYPES = new Map([
  [PAGE_FILE, 'text/html'],
  ['explorer.js', 'text/javascript'],
  ['explorer.css', 'text/css'],
]);

export function isPageAsset(name: string): boolean {
  return name !== PAGE_FILE && TYPES.has(name);
}

/** Each is read at its first request, and kept. */
export class BuiltFiles {
  private readonly reads = new Map<string, Promise<BuiltFile>>();

  get(name: string): Promise<BuiltFile> {
    let read = this.reads.get(name);
    if (!read) {
      read = readBuilt(name);
      this.reads.set(name, read);
      read.catch(() => this.reads.delete(name));
    }
    return read;
  }
}

async function readBuilt(name: string): Promise<BuiltFile> {
  const folder = new URL('../../public/', import.meta.url);
  const plain = await readFile(new URL(name, folder)).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new HttpError(404, 'file_not_found', 'the explorer is not built; run npm run build');
  });
  return {
    type: `${TYPES.get(name) ?? ''}; charset=utf-8`,
    etag: `W/"${createHash('sha256').update(plain).digest('base64url')}"`,
    plain,
    gzipped: await promisify(gzip)(plain),
  };
}
