import { appendFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plan } from '@iroha-ts/sorafs';
import { CliError } from '../../terminal/cli-error.js';
import { staged, stagedFile, writing } from './staged-output.js';

/** Is handed a function, and calls it with each of a plan's chunks in order, already checked. */
export type ChunkFeed = (take: (bytes: Uint8Array) => void) => Promise<unknown>;

/** Writes a plan's files at `target`, all of them or none. */
export async function writeFiles(plan: Plan, target: string, feed: ChunkFeed): Promise<void> {
  if (plan.files[0]?.path.length === 0) {
    await stagedFile(target, feed);
    return;
  }
  if (existsSync(target) && writing(target, () => readdirSync(target)).length > 0) {
    throw new CliError('bad_file', `${target} is not empty; unpack into a new folder`);
  }
  const steps = plan.files.flatMap(({ path, chunkCount }) =>
    Array.from({ length: chunkCount }, (_, index) => ({ path, isFirst: index === 0 })),
  );
  let taken = 0;
  await staged(target, (draft) =>
    feed((bytes) => {
      const step = steps[taken++];
      if (!step) throw new RangeError('there are more chunks than the plan has');
      const file = join(draft, ...step.path);
      writing(join(target, ...step.path), () => {
        if (step.isFirst) mkdirSync(dirname(file), { recursive: true });
        // Where names that differ in case are one file, the second must not join the first.
        appendFileSync(file, bytes, { flag: step.isFirst ? 'wx' : 'a' });
      });
    }),
  );
}
