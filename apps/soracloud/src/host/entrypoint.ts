import { open } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { ifThere } from '@iroha-ts/planes';
import { BUNDLE_DIR } from '../driver.js';
import { BadBundle } from './bundles.js';
import type { Recipe } from './recipe.js';

/** Names the mistakes that would otherwise show only as an exit status. */
export async function checkEntrypoint({ entrypoint, spec }: Recipe, bundle: string): Promise<void> {
  const inBundle = posix.relative(BUNDLE_DIR, entrypoint);
  if (inBundle.startsWith('../')) return;
  const file = await ifThere(open(join(bundle, inBundle)));
  try {
    if (!file || !(await file.stat()).isFile()) {
      throw new BadBundle(`its bundle has no file ${inBundle}, which is its entrypoint`);
    }
    if (spec.command[0] !== entrypoint) return;
    const { buffer } = await file.read(Buffer.alloc(256));
    if (/^(\xef\xbb\xbf#!|#![^\n]*\r\n)/.test(buffer.toString('latin1'))) {
      throw new BadBundle(`its entrypoint ${inBundle} must be saved with LF endings and no BOM`);
    }
  } finally {
    await file?.close();
  }
}
