import { randomBytes } from 'node:crypto';
import { errorMessage, type Logger, RpcError } from '@iroha-ts/platform';
import type { Driver } from '../driver.js';
import { BadBundle, type Bundles } from './bundles.js';
import { checkEntrypoint } from './entrypoint.js';
import { type Fault, Instance } from './instance.js';
import type { OutputLogs } from './output-logs.js';
import type { Recipe } from './recipe.js';

export interface LauncherParts {
  readonly driver: Pick<Driver, 'start'>;
  readonly bundles: Pick<Bundles, 'folderOf'>;
  readonly logs: Pick<OutputLogs, 'write' | 'note'>;
  readonly log: Logger;
  readonly healthIntervalMs: number;
}

/** Turns recipes into processes, and knows all that are alive. */
export class Launcher {
  readonly instances = new Set<Instance>();

  constructor(private readonly parts: LauncherParts) {}

  /**
   * Text says what it has to wait for, through no fault of the service. Both that and a fault go to
   * the ledger, so the host's own errors, which may name its paths, stay in its log.
   */
  async launch(recipe: Recipe, signal: AbortSignal): Promise<Instance | Fault | string> {
    const { bundles, log } = this.parts;
    const complain = (error: unknown, what: string): void => {
      if (!signal.aborted)
        log.warn({ hosted: recipe.spec.service, cause: errorMessage(error) }, what);
    };
    let dir: string;
    try {
      dir = await bundles.folderOf(recipe.bundleDigest);
      await checkEntrypoint(recipe, dir);
    } catch (error) {
      if (error instanceof BadBundle) {
        return { reason: 'start_failed', message: error.message, isFinal: true };
      }
      complain(error, 'a bundle cannot be fetched');
      return `its bundle cannot be fetched yet${error instanceof RpcError ? ` (${error.code})` : ''}`;
    }
    try {
      signal.throwIfAborted();
      return await this.start(recipe, dir, signal);
    } catch (error) {
      complain(error, 'a replica cannot be started');
      return {
        reason: 'start_failed',
        message: "it could not be started; the host's log says why",
      };
    }
  }

  private async start(recipe: Recipe, dir: string, signal: AbortSignal): Promise<Instance> {
    const { driver, logs, healthIntervalMs } = this.parts;
    const { service, version } = recipe.spec;
    logs.note(service, `${version} starts`);
    const spec = {
      ...recipe.spec,
      id: randomBytes(8).toString('hex'),
      bundle: { digest: recipe.bundleDigest, dir },
      output: (bytes: Uint8Array): void => logs.write(service, bytes),
    };
    const instance = new Instance(await driver.start(spec, signal), recipe, healthIntervalMs);
    this.instances.add(instance);
    void instance.ended.then(({ message }) => {
      this.instances.delete(instance);
      logs.note(service, `${version} ended: ${message}`);
    });
    return instance;
  }
}
